"""The noncentral χ² distribution, at any noncentrality."""

import math

import scipy

from .bisection import first_true

# SciPy's series slows down and then gives NaN as this grows; Sankaran's formula gets better.
_SERIES_LIMIT = 1e6


def noncentral_cdf(x: float, df: int, noncentrality: float) -> float:
    mean, half_variance = df + noncentrality, df + 2 * noncentrality
    if noncentrality <= _SERIES_LIMIT:
        # The root of the variable has a standard deviation of at most 1, so this far out the
        # answer is 0 or 1 to every digit, and the series need not be trusted.
        if abs(math.sqrt(x) - math.sqrt(mean)) > 12:
            return float(x > mean)
        return float(scipy.special.chndtr(x, df, noncentrality))
    # M. Sankaran, "Approximations to the non-central chi-square distribution", 1963.
    h = 1 - 2 / 3 * mean * (df + 3 * noncentrality) / half_variance**2
    p = half_variance / mean**2
    m = (h - 1) * (1 - 3 * h)
    excess = float(scipy.special.boxcox1p((x - mean) / mean, h))
    centre = p * (h - 1 - (2 - h) * m * p / 2)
    return float(scipy.special.ndtr((excess - centre) / (math.sqrt(2 * p) * (1 + m * p / 2))))


def noncentrality_interval(statistic: float, df: int, tail: float) -> tuple[float, float]:
    """The noncentralities that leave ``tail`` above and below the statistic; 0 where none does."""

    def limit(below: float) -> float:
        def reached(root: float) -> bool:
            return noncentral_cdf(statistic, df, float(root) ** 2) <= below

        return 0.0 if reached(0) else float(first_true(reached, 0, math.sqrt(statistic) + 12)) ** 2

    return limit(1 - tail), limit(tail)
