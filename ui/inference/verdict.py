"""The answer to a test, in words."""

from dataclasses import dataclass

from core import PValue
from core.advice import significant
from core.effects import EffectSize, strength

from ..display.formats import how_often, number, p_equals, span


@dataclass(frozen=True)
class Wording:
    """How one test's outcomes read. ``if_true`` ends just before a frequency."""

    found: str
    not_found: str
    undecided: str
    if_true: str


def conclusion(wording: Wording, p: PValue, alpha: float, figures: str) -> tuple[str, str, str]:
    """The claim, the figures that complete its sentence, and what p means here."""
    verdict = significant(p, alpha)
    lead = {True: wording.found, False: wording.not_found, None: wording.undecided}[verdict]
    meaning = f"{wording.if_true} {how_often(p)}."
    if verdict is False:
        meaning += " That leaves the question open; it proves nothing."
    kind = ""
    if p.method in ("bounded", "simulated"):
        kind = ", an upper bound" if p.is_upper_bound else f", {p.method}"
    return lead, f"at α = {alpha:g} ({figures} {p_equals(p, alpha)}{kind}).", meaning


def effect_sentence(subject: str, symbol: str, size: EffectSize) -> str:
    """A size that chance could have produced gets no word such as "large"."""
    value, interval = number(size.value, 2), f"95% interval {span(size.low, size.high, 2)}"
    if size.high == 0:
        return f"{symbol} is {value}, which is less than chance alone usually gives."
    if size.high < size.value:
        return f"{symbol} is {value}, but chance inflates it here ({interval})."
    if size.low == 0:
        return f"{symbol} is {value} ({interval})."
    return f"{subject} is {strength(size.w)} in this sample ({symbol} = {value}, {interval})."
