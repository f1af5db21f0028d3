"""The tab that says how strong the association is."""

import math

import pandas as pd

from core import PValue
from core.advice import significant
from core.advice.follow_ups import disagreements
from core.effects import Estimate

from ..display.formats import number, percent, span
from ..display.tables import show_table
from ..display.text import note, say
from .analysis import Analysis, contrast_names
from .answer import relation_sentence
from .roles import role_controls

_CASE_CONTROL = (
    "Risks, their ratio and their difference do not hold for a case-control study, where the "
    "numbers with and without the event were chosen. The odds ratio does."
)


def strength_tab(analysis: Analysis, lead: PValue) -> None:
    role_controls(analysis.state, analysis.contrast)
    say(direction_sentence(analysis))
    table = strength_table(analysis)
    intervals = [_interval(*ends) for ends in zip(table.low, table.high, strict=True)]
    table.insert(1, "95% interval", intervals)
    show_table(table.drop(columns=["low", "high"]), digits=3)
    for text in interval_doubts(analysis, lead):
        say(text)
    note(
        "V runs from 0, no association, to 1. Chance alone makes it too large in small samples, "
        "which the corrected V allows for.",
        *["Words for its size follow Cohen's rule of thumb; what matters depends on your field."]
        * (analysis.two_groups is None),
        *strength_notes(analysis),
    )


def direction_sentence(analysis: Analysis) -> str:
    if (groups := analysis.two_groups) is None:
        return relation_sentence(analysis)
    event, first, second = contrast_names(analysis.contrast, analysis.table)
    sentence = (
        f"In this sample, {event} makes up {percent(groups.risks[0])} of {first} and "
        f"{percent(groups.risks[1])} of {second}."
    )
    ratio, odds = groups.risk_ratio.value, groups.odds_ratio.value
    if 0 < odds < math.inf:
        sentence += (
            f" So {event} is {number(ratio, 3)} times as likely in {first} as in {second}, "
            f"and its odds are {number(odds, 3)} times as high."
        )
    return f"{sentence} The ratios and the difference set {first} against {second}."


def strength_table(analysis: Analysis) -> pd.DataFrame:
    size = analysis.size
    lines: dict[str, tuple[float | None, float | None, float | None, str]] = {
        name: (x.value, x.low, x.high, x.method) for name, (x, _) in _measures(analysis).items()
    }
    # An interval that has shrunk to nothing would say that the effect is known to be 0.
    low, high = (size.low, size.high) if size.high else (None, None)
    lines |= {
        "Cramér's V": (size.value, low, high, "noncentral χ²" if high else ""),
        "Bias-corrected V": (size.corrected, None, None, ""),
    }
    columns = ["Estimate", "low", "high", "Interval's method"]
    table = pd.DataFrame.from_dict(lines, orient="index", columns=columns)
    return table.astype(dict.fromkeys(columns[:3], float)).rename_axis("Measure")


def strength_notes(analysis: Analysis) -> tuple[str, ...]:
    groups = analysis.two_groups
    return (*analysis.size.notes, *((_CASE_CONTROL, *groups.notes) if groups else ()))


def interval_doubts(analysis: Analysis, lead: PValue) -> list[str]:
    """Why any of the table's intervals says otherwise than the verdict."""
    alpha = analysis.state["alpha"]
    excludes = {
        name if len(name) == 1 else f"the {name.lower()}": not x.low <= none <= x.high
        for name, (x, none) in _measures(analysis).items()
    }
    excludes["V"] = analysis.size.low > 0
    return disagreements(excludes, significant(lead, alpha), alpha, exact=analysis.exact_leads)


def _measures(analysis: Analysis) -> dict[str, tuple[Estimate, int]]:
    """The measures of a 2×2 table, each with the value that means no effect."""
    if (groups := analysis.two_groups) is None:
        return {}
    return {
        "Risk difference": (groups.risk_difference, 0),
        "Risk ratio": (groups.risk_ratio, 1),
        "Odds ratio": (groups.odds_ratio, 1),
        "φ": (groups.phi, 0),
    }


def _interval(low: float, high: float) -> str:
    return "" if math.isnan(low) else span(low, high)
