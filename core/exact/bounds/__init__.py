"""Guaranteed bounds on p, for inputs too large to enumerate."""
