"""Exact p-values for both tests, with bounds or a simulation where exactness costs too much."""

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
