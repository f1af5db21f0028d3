"""The test of independence within the layers of a third factor.

``table`` checks the layers, ``analysis`` gives Cochran–Mantel–Haenszel's test, and ``odds`` the
common odds ratio of 2×2 layers and whether they agree on it. ``each`` looks at one alone.
"""

from .analysis import LayeredResult, exact_layered, layered_test

__all__ = ["LayeredResult", "exact_layered", "layered_test"]
