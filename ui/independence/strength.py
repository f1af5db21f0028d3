"""The tab that says how strong the association is."""

import math

import pandas as pd

from core.effects import TwoByTwo, two_by_two
from core.wording import quoted

from ..display.formats import number, percent, span
from ..display.tables import show_table
from ..display.text import note, say
from .answer import Analysis


def strength_tab(analysis: Analysis) -> None:
    groups = two_groups(analysis)
    if groups:
        say(direction_sentence(groups))
    table = strength_table(analysis, groups)
    table.insert(
        1, "95% interval", [_interval(*x) for x in zip(table.low, table.high, strict=True)]
    )
    show_table(table.drop(columns=["low", "high"]), digits=3)
    note(
        "V runs from 0, no association, to 1. Chance alone makes it too large in small samples, "
        "which the corrected V allows for. Words such as “small” follow Cohen's rule of thumb; "
        "what matters depends on your field.",
        *analysis.size.notes,
        *(groups.notes if groups else ()),
    )


def two_groups(analysis: Analysis) -> TwoByTwo | None:
    return two_by_two(analysis.result) if analysis.result.df == 1 else None


def direction_sentence(groups: TwoByTwo) -> str:
    (first, second), outcome = map(quoted, groups.rows), quoted(groups.columns[0])
    sentence = (
        f"{outcome} makes up {percent(groups.risks[0])} of {first} and "
        f"{percent(groups.risks[1])} of {second}."
    )
    ratio, odds = groups.risk_ratio.value, groups.odds_ratio.value
    if 0 < odds < math.inf:
        sentence += (
            f" So {outcome} is {number(ratio, 3)} times as likely in {first} as in {second}, "
            f"and its odds are {number(odds, 3)} times as high."
        )
    return f"{sentence} Ratios and differences below set {first} against {second}."


def strength_table(analysis: Analysis, groups: TwoByTwo | None) -> pd.DataFrame:
    size = analysis.size
    lines = {
        "Cramér's V": (size.value, size.low, size.high, "noncentral χ²"),
        "Bias-corrected V": (size.corrected, None, None, ""),
    }
    if groups:
        estimates = {
            "φ": groups.phi,
            "Odds ratio": groups.odds_ratio,
            "Risk ratio": groups.risk_ratio,
            "Risk difference": groups.risk_difference,
        }
        lines |= {name: (x.value, x.low, x.high, x.method) for name, x in estimates.items()}
    columns = ["Estimate", "low", "high", "Interval's method"]
    return pd.DataFrame.from_dict(lines, orient="index", columns=columns).rename_axis("Measure")


def _interval(low: float, high: float) -> str:
    return "" if math.isnan(low) else span(low, high)
