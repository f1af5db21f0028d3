"""The tab that says which cells, and which rows, differ."""

import numpy as np
import pandas as pd
import streamlit as st

from core.effects import PairwiseRows, ResidualTests, cell_tests, pairwise_rows, percentages

from ..display.charts import show_chart
from ..display.formats import number, p_in_full, p_value, probability, statistic
from ..display.tables import show_table
from ..display.text import note, say
from ..inference.standouts import standouts_sentence
from ..session.widgets import buttons, folded, setting
from ..work.jobs import computed
from .answer import Analysis
from .charts import mosaic_chart

_MOST_LISTED = 100


def cells_tab(analysis: Analysis) -> None:
    state, result = analysis.state, analysis.result
    tests = cell_tests(result, state["alpha"])
    say(cells_sentence(analysis, tests))
    show_chart(mosaic_chart(result, tests, analysis.names), "mosaic")
    _residuals(analysis, tests)
    if section := folded("Percentages", "percentages"):
        with section:
            base = setting(state, "percentages", buttons)
            show_table(analysis.labelled(percentages(result, base)), digits=3)
    if len(result.rows) > 2 and (section := folded("Which rows differ from which?", "pairs")):
        with section:
            pairwise = computed(result.observed.size, pairwise_rows, result, state["alpha"])
            table = pairs_table(pairwise)
            table["X²"] = [statistic(pair.statistic) for pair in pairwise.pairs]
            table["p"] = [p_value(pair.p) for pair in pairwise.pairs]
            table["Holm p"] = [p_value(pair.holm_p, state["alpha"]) for pair in pairwise.pairs]
            show_table(table, most_rows=len(table))
            note("Each pair of rows gets its own χ² test.", *pairwise.notes)


def cells_sentence(analysis: Analysis, tests: ResidualTests) -> str:
    rows, columns = analysis.result.rows, analysis.result.columns
    return standouts_sentence(tests, lambda i, j: f"“{rows[i]} · {columns[j]}”", "cell")


def pairs_table(pairwise: PairwiseRows) -> pd.DataFrame:
    return pd.DataFrame(
        [
            (
                pair.statistic,
                pair.df,
                p_in_full(pair.p),
                p_in_full(pair.holm_p),
                ("Yes" if pair.differs else "Not shown") + " (small counts)" * pair.small_expected,
            )
            for pair in pairwise.pairs
        ],
        index=pd.MultiIndex.from_tuples(
            [(pair.first, pair.second) for pair in pairwise.pairs], names=["Row", "Against"]
        ),
        columns=["X²", "df", "p", "Holm p", "Differ?"],
    )


def _residuals(analysis: Analysis, tests: ResidualTests) -> None:
    result, alpha = analysis.result, analysis.state["alpha"]
    order = np.argsort(-np.abs(tests.residuals).round(9), axis=None, kind="stable")[:_MOST_LISTED]
    cells = list(zip(*np.unravel_index(order, tests.residuals.shape), strict=True))
    table = pd.DataFrame(
        [
            (
                result.observed[cell],
                result.expected[cell],
                number(tests.residuals[cell], 3),
                probability(tests.holm_log10[cell], alpha),
            )
            for cell in cells
        ],
        index=pd.MultiIndex.from_tuples(
            [(result.rows[i], result.columns[j]) for i, j in cells], names=analysis.names
        ),
        columns=["Count", "Expected", "Adjusted residual", "Holm p"],
    )
    st.subheader("Cells, furthest from expected first", anchor=False)
    show_table(table, marked=np.outer(tests.stands_out.flat[order], [False, False, True, True]))
    cut = [f"Of {result.observed.size:,} cells, the first {len(cells)} are listed."]
    note(
        *cut * (len(cells) < result.observed.size),
        "A residual is how many standard errors a count lies from expected. Holm's correction "
        "allows for looking at many cells; the shaded ones have Holm p ≤ α.",
        *tests.notes,
    )
