"""The tabs under the goodness-of-fit answer."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import streamlit as st

from core import PValue, table_bracket
from core.effects import ResidualTests, category_tests, share_intervals
from core.exact import goodness_of_fit_null
from core.fitting import FAMILIES, p_by_bins
from core.goodness.printed_table import CRITICAL_VALUES, UPPER_TAILS
from core.wording import quoted

from ..display.charts import show_chart
from ..display.formats import number, percent, probability, span, statistic
from ..display.tables import show_table
from ..display.text import note, say
from ..inference.curves import tail_chart
from ..inference.exact import TestLine, show_null, show_tests
from ..inference.standouts import standouts_sentence
from ..inference.verdict import effect_sentence
from ..session.widgets import buttons, setting
from ..work.jobs import Job, computed
from .answer import bracket_text
from .charts import bins_chart
from .hypothesis import Analysis, fit_arguments

_MOST_LISTED = 100


def working_tab(analysis: Analysis) -> None:
    result = analysis.result
    if analysis.fit and FAMILIES[analysis.fit.family].continuous:
        _bins(analysis)
    st.latex(
        r"X^2=\sum\frac{(\text{observed}-\text{expected})^2}{\text{expected}}", width="content"
    )
    shown = _most_telling(analysis)
    table = _by_category(
        analysis,
        shown,
        {
            "Observed": result.observed[shown],
            "Expected": result.expected[shown],
            "Contribution to X²": result.contributions[shown],
        },
    )
    show_table(table)
    start = f"The contributions add up to X² = {statistic(result.pearson)}."
    if bracket := table_bracket(result.pearson, result.df):
        say(f"{start} In the printed row for df = {result.df}, that puts p {_within(bracket)}.")
        _printed_row(result.pearson, result.df, bracket)
    else:
        say(f"{start} The printed table has no row for df = {result.df:,}; the curve has any df.")
    show_chart(tail_chart(result.pearson, result.df), "tail")


def categories_tab(analysis: Analysis) -> None:
    result, alpha = analysis.result, analysis.state["alpha"]
    tests = category_tests(result, alpha=alpha)
    say(categories_sentence(analysis, tests))
    shown = _most_telling(analysis)
    columns = {
        "Observed": result.observed[shown],
        "Expected": result.expected[shown],
        "Adjusted residual": [number(x, 3) for x in tests.residuals[shown]],
        "Holm p": [probability(x, alpha) for x in tests.holm_log10[shown]],
    }
    marked = np.outer(tests.stands_out[shown], [False, False, True, True])
    show_table(_by_category(analysis, shown, columns), marked=marked)
    note(
        "A residual is how many standard errors a count lies from expected. Holm's correction "
        "allows for looking at many categories; any with Holm p ≤ α are shaded.",
        *tests.notes,
    )


def categories_sentence(analysis: Analysis, tests: ResidualTests) -> str:
    return standouts_sentence(tests, lambda i: quoted(analysis.result.labels[i]), "category")


def strength_tab(analysis: Analysis) -> None:
    result = analysis.result
    say(effect_sentence("The departure", "Cohen's w", analysis.size))
    note("By Cohen's rule of thumb, 0.1 is small, 0.3 medium and 0.5 large.", *analysis.size.notes)
    shares, shown = computed(len(result.labels), share_intervals, result), _most_telling(analysis)
    columns = {
        "Share": [percent(x) for x in shares.shares[shown]],
        "95% interval": [f"{span(100 * shares.low[i], 100 * shares.high[i])}%" for i in shown],
        "Expected share": [percent(x / result.n) for x in result.expected[shown]],
    }
    show_table(_by_category(analysis, shown, columns))
    note(f"In at least 95% of samples all these intervals hold at once ({shares.method}).")


def tests_tab(analysis: Analysis, reference: Job[PValue]) -> None:
    state, result = analysis.state, analysis.result
    if analysis.bootstrapped:
        reason = "χ² is only roughly right when parameters are estimated from unbinned values"
    elif analysis.uses_reference:
        reason = "the expected counts are too small for the others"
    elif analysis.estimated:
        reason = "its degrees of freedom allow for the estimated parameters; the exact p does not"
    else:
        reason = "the expected counts are large enough for it, and readers know it best"
    name = f"the {analysis.reference_name}" if analysis.uses_reference else "Pearson's test"
    say(f"Report {name}: {reason}.")
    reference.show_early(lambda p: show_tests(test_lines(analysis, p), result.df, state["alpha"]))
    note("All these tests need independent observations, each counted once.")
    if analysis.bootstrapped:
        return
    setting(state, "ordering", width=280)
    if not analysis.estimated:
        null = computed(len(result.labels), goodness_of_fit_null, result.observed, analysis.weights)
        show_null(null, result.pearson, result.df)


def test_lines(analysis: Analysis, reference: PValue | None) -> list[TestLine]:
    result = analysis.result
    lines: list[TestLine] = [
        ("Pearson's X²", result.pearson, result.p),
        ("G, the likelihood ratio", result.g, result.g_p),
    ]
    if reference:
        ranking = {"pearson": "X²", "g": "G"}.get(analysis.state["ordering"], "probability")
        name = "Parametric bootstrap" if analysis.bootstrapped else f"Exact, ranked by {ranking}"
        lines.append((name, None, reference))
    return lines


def _bins(analysis: Analysis) -> None:
    state = analysis.state
    with st.container(horizontal=True):
        setting(state, "bins", placeholder="Automatic", width=180)
        setting(state, "binning", buttons)
    arguments = fit_arguments(state, analysis.table)
    p_values = computed(len(analysis.table), p_by_bins, **arguments)
    if len(p_values):
        show_chart(bins_chart(p_values, state["alpha"]), "bins")


def _most_telling(analysis: Analysis) -> list[int]:
    order = np.argsort(-analysis.result.contributions, kind="stable")
    if len(order) > _MOST_LISTED:
        note(f"Of {len(order):,} categories, these {_MOST_LISTED} add most to X².")
    return sorted(order[:_MOST_LISTED].tolist())


def _by_category(
    analysis: Analysis, shown: list[int], columns: Mapping[str, object]
) -> pd.DataFrame:
    labels = [analysis.result.labels[i] for i in shown]
    return pd.DataFrame(columns, index=pd.Index(labels, name=analysis.category_name))


def _within(bracket: tuple[float, float]) -> str:
    text = bracket_text(bracket)
    return f"between {text.replace('to', 'and')}" if text[0].isdigit() else text


def _printed_row(value: float, df: int, bracket: tuple[float, float]) -> None:
    row = pd.DataFrame(
        [CRITICAL_VALUES[df]], pd.Index(["X²"], name="p"), [f"{p:g}" for p in UPPER_TAILS]
    )
    place = (*UPPER_TAILS, 0.0).index(bracket[0])
    row.insert(place, "Yours", value)
    show_table(row, marked=np.array([row.columns == "Yours"]))
