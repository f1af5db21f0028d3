"""Terms of G and of −ln probability in decimals, for outcomes that doubles cannot tell apart."""

import math
from collections.abc import Callable
from contextlib import AbstractContextManager
from decimal import Context, Decimal, localcontext
from fractions import Fraction

from .terms import Statistic

# Sums of terms this close are equal. Distinct outcomes of 10¹⁶ cases can be as close as 1e-32.
TIE = Decimal("1e-33")
_DIGITS = 56
_STIRLING_FROM = 300
_STIRLING_COEFFICIENTS = (
    (1, 12),
    (-1, 360),
    (1, 1260),
    (-1, 1680),
    (1, 1188),
    (-691, 360360),
    (1, 156),
)


def precise_arithmetic() -> AbstractContextManager[Context]:
    """The context in which to call everything here."""
    return localcontext(Context(prec=_DIGITS))


def precise_log(ratio: Fraction) -> Decimal:
    return (Decimal(ratio.numerator) / ratio.denominator).ln()


def count_term(statistic: Statistic) -> Callable[[int], Decimal]:
    """A cell's cost, less a constant and a part linear in the count. It never falls."""
    return _x_log_x if statistic == "g" else _log_factorial


def _x_log_x(count: int) -> Decimal:
    return count * Decimal(max(count, 1)).ln()


def _log_factorial(count: int) -> Decimal:
    """ln x! − ln √(2π), to 38 decimals."""
    x = Decimal(max(count, _STIRLING_FROM))
    series = sum(a / (b * x ** (2 * k + 1)) for k, (a, b) in enumerate(_STIRLING_COEFFICIENTS))
    stirling = (x + Decimal("0.5")) * x.ln() - x + series
    if count >= _STIRLING_FROM:
        return stirling
    return stirling - (+Decimal(math.perm(_STIRLING_FROM, _STIRLING_FROM - count))).ln()
