"""Which cells or categories stand out: adjusted residuals with Holm-corrected p-values."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from ..pvalue import LN10
from ..validation import check_fraction
from .holm import holm_log10
from .inputs import as_goodness, as_independence


@dataclass(frozen=True, eq=False)
class ResidualTests:
    """Arrays shaped like the counts. ``log10`` and ``holm_log10`` are right where p underflows.

    ``tests`` is how many distinct tests the correction allows for. ``small_expected`` marks
    where an expected count below 5 makes p unreliable.
    """

    residuals: NDArray[np.float64]
    p: NDArray[np.float64]
    log10: NDArray[np.float64]
    holm_p: NDArray[np.float64]
    holm_log10: NDArray[np.float64]
    stands_out: NDArray[np.bool_]
    small_expected: NDArray[np.bool_]
    tests: int
    notes: tuple[str, ...]


def cell_tests(table: Any, alpha: float = 0.05) -> ResidualTests:
    """A test for each cell of a table or its ``IndependenceResult``, less any empty lines."""
    test = as_independence(table)
    notes = []
    if test.df == 1:
        notes.append("In a 2×2 table all four cells make the same test, so none is corrected.")
    elif 2 in test.observed.shape:
        lines = "rows" if len(test.rows) == 2 else "columns"
        notes.append(
            f"The two {lines} mirror each other, so the correction counts "
            f"{test.observed.size // 2:,} tests, not {test.observed.size:,}."
        )
    return _residual_tests(test.adjusted_residuals, test.expected, alpha, notes)


def category_tests(observed: Any, expected: Any = None, alpha: float = 0.05) -> ResidualTests:
    """A test for each category of some counts or their ``GoodnessOfFitResult``."""
    test = as_goodness(observed, expected)
    means = test.expected
    # Subtracting from n would lose every digit for a category with nearly the whole share.
    largest = int(means.argmax())
    others = test.n - means
    others[largest] = np.delete(means, largest).sum()
    deviations = test.observed - means
    deviations[largest] = -np.delete(deviations, largest).sum()
    residuals = np.sign(deviations) * np.sqrt(test.contributions * test.n / others)

    notes = []
    if len(means) == 2:
        notes.append("Two categories make the same test, so neither is corrected.")
    if test.df < len(means) - 1:
        notes.append(
            "Estimating parameters pulls the expected counts towards the data, so these p-values "
            "err on the large side."
        )
    return _residual_tests(residuals, means, alpha, notes)


def _residual_tests(
    residuals: NDArray[np.float64], expected: NDArray[np.float64], alpha: float, notes: list[str]
) -> ResidualTests:
    alpha = check_fraction(alpha, "α")
    log10 = np.minimum((scipy.special.log_ndtr(-np.abs(residuals)) + math.log(2)) / LN10, 0)
    # Along an axis of length 2 the second residual is minus the first: one test, counted once.
    distinct = log10[tuple(slice(1 if length == 2 else None) for length in log10.shape)]
    corrected = np.broadcast_to(holm_log10(distinct), log10.shape).copy()
    stands_out = corrected <= math.log10(alpha)
    small = expected < 5
    if doubtful := int((stands_out & small).sum()):
        notes.append(
            f"The expected count is below 5 for {doubtful:,} of the {int(stands_out.sum()):,} "
            "marked as standing out. There p can be far too small, so take the mark as a hint only."
        )
    return ResidualTests(
        residuals=residuals,
        p=10**log10,
        log10=log10,
        holm_p=10**corrected,
        holm_log10=corrected,
        stands_out=stands_out,
        small_expected=small,
        tests=distinct.size,
        notes=tuple(notes),
    )
