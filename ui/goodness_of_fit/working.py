"""The test of fit, step by step, and the printed table's row."""

import numpy as np
import pandas as pd
import streamlit as st

from core import PValue, table_bracket
from core.fitting import DistributionFit, p_by_bins
from core.goodness import HardyWeinbergResult
from core.goodness.printed_table import CRITICAL_VALUES, UPPER_TAILS
from core.wording import quoted

from ..display.charts import show_chart
from ..display.formats import number, statistic
from ..display.tables import show_table
from ..display.text import say
from ..inference.exact import OnDemand
from ..inference.working import Decision, Leading, Steps, show_critical
from ..session.widgets import buttons, setting
from ..work.jobs import computed
from .analysis import Analysis, fit_arguments
from .answer import REASONS, bracket_text
from .charts import bins_chart


def hypotheses(analysis: Analysis) -> tuple[str, str]:
    name = analysis.table.index.name if analysis.state["fit"] == "shares" else None
    subject = f"the categories of {quoted(name)}" if name else f"the {analysis.data_name}"
    return f"in the population, {subject} follow {analysis.hypothesis}", "they do not"


def decision(analysis: Analysis, second: PValue | None) -> Decision:
    result, plan, leading = analysis.result, analysis.plan, None
    if plan.leads:
        leading = Leading(analysis.second_name, second, f"But {REASONS[plan.reason]}.")
    return Decision(result.pearson, result.df, analysis.state["alpha"], leading)


def terms(analysis: Analysis) -> pd.DataFrame:
    result = analysis.result
    return pd.DataFrame(
        {"Observed": result.observed, "Expected": result.expected, "Term": result.contributions},
        pd.Index(result.labels, name=analysis.category_name),
    )


def working_tab(analysis: Analysis, job: OnDemand) -> None:
    result, steps = analysis.result, Steps()
    steps.hypotheses(*hypotheses(analysis))
    steps.categories(
        terms(analysis),
        f"{_expected_rule(analysis)} Each term is (observed − expected)² / expected, and they add "
        f"up to X² = {statistic(result.pearson)}.",
    )
    rule = f"categories − 1 = {len(result.labels):,} − 1"
    if analysis.estimated:
        rule = rule.replace("=", "− parameters estimated =") + f" − {analysis.estimated:,}"
    steps.degrees_of_freedom(rule, result.df)
    job.show_early(lambda p: steps.decision(decision(analysis, p)))
    show_critical(decision(analysis, None))
    _printed_row(result.pearson, result.df)
    if isinstance(analysis.fit, DistributionFit) and analysis.fit.bins:
        _bins(analysis)


def _expected_rule(analysis: Analysis) -> str:
    n, source = f"{analysis.result.n:,}", analysis.source
    if isinstance(source, HardyWeinbergResult):
        p, q = number(source.allele_share), number(1 - source.allele_share)
        return f"With allele shares p = {p} and q = {q}, expected = {n} × p², 2pq and q²."
    if analysis.state["fit"] == "benford":
        return f"For the digit d, expected = {n} × log₁₀(1 + 1/d)."
    return f"Expected = {n} × the {'chance of the class' if analysis.fit else 'expected share'}."


def _printed_row(value: float, df: int) -> None:
    bracket = table_bracket(value, df)
    if bracket is None:
        say(f"The printed table has no row for df = {df:,}; the curve has any df.")
        return
    within = bracket_text(bracket)
    if within[0].isdigit():
        within = f"between {within.replace('to', 'and')}"
    say(f"In the printed row for df = {df}, your X² puts p {within}.")
    row = pd.DataFrame(
        [CRITICAL_VALUES[df]], pd.Index(["X²"], name="p"), [f"{p:g}" for p in UPPER_TAILS]
    )
    row.insert((*UPPER_TAILS, 0.0).index(bracket[0]), "Yours", value)
    show_table(row, marked=np.array([row.columns == "Yours"]))


def _bins(analysis: Analysis) -> None:
    state = analysis.state
    with st.container(horizontal=True):
        setting(state, "bins", placeholder="Automatic", width=180)
        setting(state, "binning", buttons)
    p_values = computed(len(analysis.table), p_by_bins, **fit_arguments(state, analysis.table))
    if len(p_values):
        show_chart(bins_chart(p_values, state["alpha"]), "bins")
