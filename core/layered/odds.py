"""The odds ratio that 2×2 layers have in common. No layer here has an empty row or column."""

import math

import numpy as np
import scipy
from numpy.typing import NDArray

from ..effects import Estimate
from ..effects.zero_cells import EXACT_LIMIT, extreme_odds_ratio


def common_odds_ratio(layers: NDArray[np.int64], tail: float) -> Estimate:
    """Mantel and Haenszel's estimate. Nothing is added to zeros."""
    a, b, c, d = layers.reshape(-1, 4).T.astype(float)
    n = a + b + c + d
    above, below = a * d / n, b * c / n
    if not above.any() or not below.any():
        return Estimate(*extreme_odds_ratio(layers, tail), EXACT_LIMIT)
    top, bottom = float(above.sum()), float(below.sum())
    variance = ((a + d) / top + (b + c) / bottom) / n @ (above / top + below / bottom) / 2
    value, factor = top / bottom, math.exp(-scipy.special.ndtri(tail) * math.sqrt(variance))
    return Estimate(value, value / factor, value * factor, "Robins–Breslow–Greenland")


def tarone_statistic(layers: NDArray[np.int64], ratio: float) -> float:
    """Breslow and Day's χ² about the common ``ratio``, with Tarone's correction."""
    a, b, c, d = layers.reshape(-1, 4).T.astype(float)
    # How far a lies above its fitted value: the root of (a − x)(d − x) = ratio (b + x)(c + x),
    # in the form that subtracts no large numbers.
    mixed = (a + d) * (b + c) + 2 * (a * d + b * c)
    root = np.sqrt((a - d) ** 2 + (ratio * (b - c)) ** 2 + 2 * ratio * mixed)
    excess = 2 * (a * d - ratio * b * c) / (a + d + ratio * (b + c) + root)
    fitted = np.maximum([a - excess, b + excess, c + excess, d - excess], 1e-300)
    variances = 1 / (1 / fitted).sum(axis=0)
    return max(float((excess**2 / variances).sum() - excess.sum() ** 2 / variances.sum()), 0.0)
