"""A table split by a third factor.

``analysis`` tests it, and ``answer``, ``forest``, ``tabs`` and ``report`` show that. ``pooling``
warns on a table that is not split but should be.
"""
