"""Results in APA style."""

import math

from core import PValue
from core.effects import EffectSize, Estimate

from ..display.formats import number, p_value

FINDINGS = {True: "a significant", False: "no significant", None: "a borderline"}
_MOST_DECIMALS = 9


def apa_p(p: PValue, alpha: float) -> str:
    """Three decimals, or more where rounding would carry p across α."""
    if p.value < 0.001 <= alpha:
        return "p < .001"
    if p.value > 0.999:
        return "p > .999"
    shown = f"{p.value:.3f}"
    if p.is_upper_bound or p.value < 0.001 or (float(shown) - alpha) * (p.value - alpha) <= 0:
        shown = p_value(p, alpha)
    shown = shown.replace("< 0.", "< .").removeprefix("0")
    return f"p {shown}" if shown.startswith("<") else f"p = {shown}"


def apa_chi2(statistic: float, df: int, n: int) -> str:
    return f"χ²({df}, N = {n:,}) = {statistic:,.2f}"


def apa_effect(symbol: str, size: EffectSize | Estimate, *, at_most_one: bool) -> str:
    """APA drops the leading zero of a figure that cannot exceed 1.

    An interval that chance has left beside its estimate would need explaining, so it is left out.
    """
    holds_estimate = size.low <= size.value <= size.high and size.low < size.high
    figures = (size.value, size.low, size.high) if holds_estimate else (size.value,)
    decimals = 2
    while decimals < _MOST_DECIMALS and _rounding_hides(figures, decimals):
        decimals += 1
    value, *ends = (_apa_number(x, decimals, at_most_one) for x in figures)
    return f"{symbol} = {value}" + (f", 95% CI [{', '.join(ends)}]" if ends else "")


def apa_method(p: PValue) -> str:
    return f" (Monte Carlo, {p.draws:,} samples)" if p.draws else ""


def _rounding_hides(figures: tuple[float, ...], decimals: int) -> bool:
    """Whether the estimate would read as 0, or the interval as a point."""
    value, *ends = (round(x, decimals) for x in figures)
    return (value == 0 != figures[0]) or len(set(ends)) == 1


def _apa_number(value: float, decimals: int, at_most_one: bool) -> str:
    if math.isinf(value):
        return number(value)
    text = f"{value:z,.{decimals}f}"
    return text.replace("0.", ".", 1) if at_most_one else text
