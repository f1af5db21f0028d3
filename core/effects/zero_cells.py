"""The one finite limit of an odds ratio that zero cells make 0 or infinite."""

import math

import numpy as np
from numpy.typing import NDArray

from .bisection import first_true

EXACT_LIMIT = "exact conditional"
# At the exact limit a zero cell's mean is below 40, so larger counts there have no weight.
_TERMS = 300


def extreme_odds_ratio(layers: NDArray[np.int64], tail: float) -> tuple[float, float, float]:
    """The value and limits for 2×2 layers that all have a zero on the same diagonal."""
    if not (layers[:, 0, 0].astype(float) * layers[:, 1, 1]).any():
        return 0.0, 0.0, _upper_limit(layers, tail)
    return math.inf, 1 / _upper_limit(layers[:, ::-1], tail), math.inf


def _upper_limit(layers: NDArray[np.int64], tail: float) -> float:
    """The odds ratio at which, given the margins, all the zeros come with probability ``tail``."""
    cells, repeats = np.unique(layers.reshape(-1, 4), axis=0, return_counts=True)
    a, b, c, d = cells.T.astype(float)[:, :, None]
    k = np.arange(min(np.minimum(b, c).max(), _TERMS))
    with np.errstate(divide="ignore"):
        steps = np.log(np.maximum(b - k, 0) * np.maximum(c - k, 0) / ((k + 1) * (a + d + k + 1)))
    log_ways = steps.cumsum(axis=1)

    def reached(log_ratio: float) -> bool:
        others = np.logaddexp.reduce(log_ways + (k + 1) * log_ratio, axis=1)
        return repeats @ np.logaddexp(0, others) >= -math.log(tail)

    return math.exp(first_true(reached, -150, 150))
