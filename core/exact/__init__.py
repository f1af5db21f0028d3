"""Exact p-values for both tests, with bounds or a simulation where exactness costs too much.

``p_values`` checks the input and describes it as a ``model``. ``routes`` then tries the methods
from the best answer to the roughest: ``direct`` sums, ``network``, ``bounds`` and ``simulation``.
``sums`` does the same for the tests of trend and of layers.
"""

from .null_distribution import NullDistribution
from .p_values import (
    STATISTICS,
    exact_goodness_of_fit,
    exact_independence,
    goodness_of_fit_null,
    independence_null,
)

__all__ = [
    "STATISTICS",
    "NullDistribution",
    "exact_goodness_of_fit",
    "exact_independence",
    "goodness_of_fit_null",
    "independence_null",
]
