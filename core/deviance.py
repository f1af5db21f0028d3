"""What both χ² tests derive from observed minus expected counts."""

from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

# Enough digits that no formula loses a visible one on counts up to the limit.
DECIMAL_DIGITS = 100


def g_statistic(
    observed: NDArray[Any], expected: NDArray[np.float64], deviations: NDArray[np.float64]
) -> float:
    """2 Σ o ln(o/e), summed as terms that are never negative so that nothing cancels."""
    x = deviations / expected
    near = np.abs(x) < 1e-3
    x = np.where(near, x, 0)
    series = expected * x**2 * (1 / 2 - x / 6 + x**2 / 12 - x**3 / 20)
    direct = scipy.special.xlogy(observed, observed / expected) - deviations
    return 2 * float(np.where(near, series, direct).sum())


def too_small_for_chi2(expected: NDArray[np.float64]) -> bool:
    """Cochran's rule: χ² needs no expected count below 1, and at most a fifth below 5."""
    return bool(expected.min() < 1 or 5 * (expected < 5).sum() > expected.size)


def small_expected_warning(expected: NDArray[np.float64]) -> str | None:
    if not too_small_for_chi2(expected):
        return None
    small = int((expected < 5).sum())
    return (
        f"{small:,} of {expected.size:,} expected counts {'is' if small == 1 else 'are'} below 5 "
        f"(the smallest is {expected.min():.3g}), too small for the χ² approximation."
    )
