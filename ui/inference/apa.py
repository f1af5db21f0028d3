"""Results in APA style."""

from core import PValue
from core.effects import EffectSize

from ..display.formats import p_value

FINDINGS = {True: "a significant", False: "no significant", None: "a borderline"}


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


def apa_effect(symbol: str, size: EffectSize, *, at_most_one: bool) -> str:
    """APA drops the leading zero of a figure that cannot exceed 1."""
    value, low, high = (
        f"{x:.2f}".removeprefix("0" if at_most_one else "")
        for x in (size.value, size.low, size.high)
    )
    return f"{symbol} = {value}, 95% CI [{low}, {high}]"


def apa_method(p: PValue) -> str:
    return f" (Monte Carlo, {p.draws:,} samples)" if p.draws else ""
