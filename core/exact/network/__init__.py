"""Exact p by a network: ``graph`` builds it from ``layers``, and ``paths`` sums over it."""
