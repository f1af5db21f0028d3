"""The test of change, step by step."""

import numpy as np
import pandas as pd
import streamlit as st

from core import PValue
from core.advice.paired import exact_leads
from core.paired.moves import departures_and_arrivals
from core.writing import Table

from ..display.formats import statistic
from ..display.tables import show_table
from ..inference.exact import OnDemand
from ..inference.working import Decision, Leading, Steps, show_critical
from .analysis import Analysis


def hypotheses(analysis: Analysis) -> tuple[str, str]:
    sides = " as in ".join(analysis.quoted_sides)
    return f"each category has the same share in {sides}", "the shares differ"


def decision(analysis: Analysis, exact: PValue | None) -> Decision:
    result, leading = analysis.result, None
    if analysis.is_2x2:
        leading = Leading(analysis.test_name, result.mid_p)
    elif exact_leads(result):
        leading = Leading(analysis.test_name, exact, "Too few pairs differ for the χ² curve.")
    return Decision(result.statistic, result.df, analysis.state["alpha"], leading)


def working_tab(analysis: Analysis, exact: OnDemand) -> None:
    result, steps = analysis.result, Steps()
    steps.hypotheses(*hypotheses(analysis))
    differing = "none does, so there is nothing to test"
    if result.changed:
        differing = f"here {result.changed:,} of {result.n:,}, shaded"
    steps.step("The pairs", f"Only those that differ say anything about change: {differing}.")
    off_diagonal = ~np.eye(len(result.labels), dtype=bool)
    show_table(Table(analysis.counts, totals="both", marked=off_diagonal))
    if not result.changed:
        return
    if analysis.is_2x2:
        _mcnemar(analysis, steps)
    else:
        _stuart_maxwell(analysis, steps)
    exact.show_early(lambda p: steps.decision(decision(analysis, p)))
    show_critical(decision(analysis, None))


def _mcnemar(analysis: Analysis, steps: Steps) -> None:
    result, (first, second) = analysis.result, analysis.quoted_labels
    (_, b), (c, _) = result.observed.tolist()
    steps.step(
        "McNemar's statistic",
        f"b = {b:,} went from {first} to {second}, and c = {c:,} the other way. Under H₀, half of "
        f"the {b + c:,} are expected each way.",
    )
    value = statistic(result.statistic).replace(",", "{,}")
    st.latex(rf"X^2=\frac{{(b-c)^2}}{{b+c}}=\frac{{({b}-{c})^2}}{{{b}+{c}}}=\text{{{value}}}")
    steps.degrees_of_freedom("categories − 1 = 2 − 1", 1)


def _stuart_maxwell(analysis: Analysis, steps: Steps) -> None:
    result, size = analysis.result, len(analysis.result.labels)
    left, joined = departures_and_arrivals(result.observed)
    steps.step("Moves out of and into each category", "Under H₀ each difference d is about 0.")
    moves = {"Left": left, "Joined": joined, "d": left - joined}
    show_table(Table(pd.DataFrame(moves, analysis.shares.index), totals="below"))
    steps.step(
        "The Stuart–Maxwell statistic",
        "The covariance V has each category's moves, out and in, on its diagonal, and minus the "
        f"moves between two categories off it. X² = dᵀV⁻d = {statistic(result.statistic)}.",
    )
    groups = size - result.df
    lost = "1" if groups == 1 else "groups of categories with no moves between them"
    steps.degrees_of_freedom(f"categories − {lost} = {size:,} − {groups:,}", result.df)
