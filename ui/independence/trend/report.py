"""The trend's tables, its report, and the Python and R that reproduce it."""

from dataclasses import replace

import pandas as pd

from core import PValue
from core.advice import significant
from core.trend import TrendResult
from core.writing import Table

from ...display.answer import Answer
from ...inference.apa import FINDINGS, apa_chi2, apa_effect, apa_method, apa_p
from ...inference.exact import tests_table
from ...inference.snippets import DOWNLOADED, MOST_TYPED, both_languages, r_numbers
from ...reports.apa_table import ApaTable
from ...reports.report import Report
from ..analysis import table_title
from ..charts import shares_chart
from .answer import Trend


def scores_table(trend: Trend) -> pd.DataFrame:
    result = trend.result
    sides = zip(
        trend.analysis.names,
        (result.rows, result.columns),
        (result.row_scores, result.column_scores),
        strict=True,
    )
    lines = [(name, *pair) for name, *side in sides for pair in zip(*side, strict=True)]
    return pd.DataFrame(lines, columns=["Factor", "Category", "Score"]).set_index(
        ["Factor", "Category"]
    )


def measures_table(result: TrendResult) -> pd.DataFrame:
    """A perfectly ordered table gives an interval of no width, which is left out."""
    lines = {
        name: (x.value, *((x.low, x.high) if x.low < x.high else (None, None)))
        for name, x in (("Gamma", result.gamma), ("Kendall's tau-b", result.tau_b))
    }
    lines["Correlation of the scores"] = (result.correlation, None, None)
    columns = ["Estimate", "95% from", "95% to"]
    table = pd.DataFrame.from_dict(lines, orient="index", columns=columns, dtype=float)
    return table.rename_axis("Measure")


def trend_report(trend: Trend, exact: PValue | None, answer: Answer) -> Report:
    analysis, result = trend.analysis, trend.result
    alpha, p = analysis.state["alpha"], trend.lead(exact)
    side = "columns" if len(result.rows) == 2 < len(result.columns) else "rows"
    counts = Table(analysis.labelled(result.observed), totals="both")
    shares = replace(counts, percent_of=side.removesuffix("s"))
    test, size = f"A {trend.name} test", apa_chi2(trend.statistic, 1, result.n)
    if p is exact:
        test, size = f"An exact {trend.name} test{apa_method(p)}", f"N = {result.n:,}"
    figures = f"{size}, {apa_p(p, alpha)}, {apa_effect('γ', result.gamma, at_most_one=True)}"
    return Report(
        "Test for trend",
        answer,
        shares_chart(counts.frame, side),
        {
            "Counts": counts,
            "Percentages": shares,
            "Scores": Table(scores_table(trend), digits=10),
            "Tests": tests_table(trend.test_lines(exact), 1, alpha),
            "Effect sizes": Table(measures_table(result), digits=3),
        },
        f"{test} showed {FINDINGS[significant(p, alpha)]} linear trend between "
        f"{analysis.subject}, {figures}.",
        ApaTable(table_title(analysis.table), shares, f"{test} for trend: {figures}."),
    )


def trend_snippets(result: TrendResult) -> dict[str, str]:
    counts, u, v = result.observed, result.row_scores.tolist(), result.column_scores.tolist()
    if counts.size > MOST_TYPED:
        python = [f"# {DOWNLOADED}", 'table = pd.read_csv("counts.csv", index_col=0).to_numpy()']
        r = [f"# {DOWNLOADED}", 'table <- as.matrix(read.csv("counts.csv")[-1])']
    else:
        python = [f"table = np.array({counts.tolist()!r})"]
        cells = r_numbers(counts.ravel().tolist())
        r = [f"table <- matrix({cells}, nrow = {len(counts)}, byrow = TRUE)"]
    cases = "(n - 1)" if result.armitage is None else "n"
    python += [
        f"u, v = np.meshgrid({u!r}, {v!r}, indexing='ij')",
        "n = table.sum()",
        "spread = np.cov(u.ravel(), v.ravel(), aweights=table.ravel() / n, ddof=0)",
        f"statistic = {cases} * spread[0, 1] ** 2 / (spread[0, 0] * spread[1, 1])",
        "print(statistic, stats.chi2.sf(statistic, 1))",
    ]
    r += [
        f"scores <- expand.grid(u = {r_numbers(u)},\n  v = {r_numbers(v)})",
        "n <- sum(as.numeric(table))",
        "r <- cov.wt(scores, as.numeric(table) / n, cor = TRUE, method = 'ML')$cor[1, 2]",
        f"statistic <- {cases} * r^2",
        "print(c(statistic, pchisq(statistic, 1, lower.tail = FALSE)))",
    ]
    return both_languages(["import numpy as np", "", *python], r)
