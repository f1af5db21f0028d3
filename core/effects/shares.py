"""Counts as shares: a table's percentages, and simultaneous intervals for categories."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from ..counts import frequencies
from ..goodness import GoodnessOfFitResult
from ..validation import check_choice
from .bisection import first_true
from .inputs import as_table, one_tail

_SUMMED_AXIS = {"row": 1, "column": 0, "total": None}
# From this count on, an expansion about the normal gives the limits to 8 digits.
_NEARLY_NORMAL = 2_000


@dataclass(frozen=True, eq=False)
class ShareIntervals:
    """Fractions of 1. The confidence level is the chance that all the intervals hold at once."""

    shares: NDArray[np.float64]
    low: NDArray[np.float64]
    high: NDArray[np.float64]
    labels: tuple[str, ...]
    method: str


def percentages(table: Any, of: str = "row") -> NDArray[np.float64]:
    """Each count from 0 to 100, of its ``"row"``, its ``"column"`` or the ``"total"``."""
    check_choice(of, "The base of the percentages", _SUMMED_AXIS)
    counts = as_table(table).counts
    return 100 * counts / counts.sum(axis=_SUMMED_AXIS[of], keepdims=True)


def share_intervals(observed: Any, confidence: float = 0.95) -> ShareIntervals:
    """Exact binomial intervals with Bonferroni's correction, which hold for rare categories too."""
    tail = one_tail(confidence)
    if isinstance(observed, GoodnessOfFitResult):
        counts, labels = observed.observed, observed.labels
    else:
        checked = frequencies(observed)
        counts, labels = checked.counts, checked.labels
    method = "Clopper–Pearson"
    # Of two shares, each fixes the other, so there is only one interval to pay for.
    if len(counts) > 2:
        tail, method = tail / len(counts), "Clopper–Pearson with Bonferroni's correction"

    n = int(counts.sum())
    hits, position = np.unique(counts, return_inverse=True)
    misses = n - hits
    low, high = np.zeros(len(hits)), np.ones(len(hits))
    low[hits > 0] = _beta_quantile(hits[hits > 0], misses[hits > 0] + 1, tail, upper=False)
    high[hits < n] = _beta_quantile(hits[hits < n] + 1, misses[hits < n], tail, upper=True)
    return ShareIntervals(counts / n, low[position], high[position], labels, method)


def _beta_quantile(
    a: NDArray[np.int64], b: NDArray[np.int64], tail: float, *, upper: bool
) -> NDArray[np.float64]:
    """SciPy 1.17's own inverse is far off for a = 1000 and b in the billions."""
    total = (a + b).astype(float)
    mean, rest = a / total, b / total
    sd = np.sqrt(mean * rest / (total + 1))
    skew = 2 * (rest - mean) / ((total + 2) * sd)
    kurtosis = (1.5 * skew**2 * (total + 2) - 6) / (total + 3)
    z = scipy.special.ndtri(tail) * (-1 if upper else 1)
    cornish_fisher = (
        z
        + (z**2 - 1) * skew / 6
        + (z**3 - 3 * z) * kurtosis / 24
        - (2 * z**3 - 5 * z) * skew**2 / 36
    )
    quantiles = mean + sd * cornish_fisher

    rare = np.minimum(a, b) < _NEARLY_NORMAL

    def reached(log_share: NDArray[np.float64]) -> NDArray[np.bool_]:
        if upper:
            return scipy.special.betaincc(a[rare], b[rare], np.exp(log_share)) <= tail
        return scipy.special.betainc(a[rare], b[rare], np.exp(log_share)) >= tail

    quantiles[rare] = np.exp(first_true(reached, -100, 0))
    return quantiles
