"""How far X² really varies from sample to sample, beside what the noncentral χ² assumes.

The noncentral χ² is exact only near the hypothesis. Where a large effect lies in a few cells, X²
varies much more, and an interval built on it is too narrow. The delta method measures this.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ..goodness import GoodnessOfFitResult
from ..independence import IndependenceResult

# At this ratio of standard deviations a 95% interval covers 90% of the time.
TOO_NARROW = 1.2


def table_spread(test: IndependenceResult) -> float:
    counts = test.observed.astype(float)
    rows, columns = counts.sum(axis=1, keepdims=True), counts.sum(axis=0, keepdims=True)
    ratios = counts / test.expected
    terms = counts * ratios
    slopes = 2 * ratios - terms.sum(axis=1, keepdims=True) / rows - terms.sum(axis=0) / columns
    return _ratio(counts, slopes, test.pearson, test.df)


def category_spread(test: GoodnessOfFitResult) -> float:
    counts = test.observed.astype(float)
    return _ratio(counts, 2 * counts / test.expected, test.pearson, test.df)


def _ratio(
    counts: NDArray[np.float64], slopes: NDArray[np.float64], statistic: float, df: int
) -> float:
    """``slopes`` are the changes in X² for one more count in each cell, up to a constant."""
    variance = float((counts * (slopes - np.average(slopes, weights=counts)) ** 2).sum())
    # Near the hypothesis the variance is 4 X², so the ratio is 1.
    return math.sqrt((variance + 2 * df) / (4 * statistic + 2 * df))
