"""The report on a goodness-of-fit test."""

from dataclasses import replace

import pandas as pd

from core import PValue, table_bracket
from core.advice import significant
from core.effects import category_tests, share_intervals

from ..inference.apa import FINDINGS, apa_chi2, apa_effect, apa_method, apa_p
from ..inference.exact import ExactJob, tests_table
from ..reports.document import Report
from ..reports.downloads import report_tab
from ..work.jobs import Job, computed
from .answer import answer, bracket_text
from .charts import categories_chart
from .hypothesis import Analysis
from .snippets import goodness_snippets
from .tabs import categories_sentence, test_lines


def goodness_report_tab(analysis: Analysis, reference: Job[PValue]) -> None:
    def draw(p: PValue) -> None:
        ordering, budget = None, "default"
        if analysis.uses_reference and isinstance(reference, ExactJob):
            ordering, budget = analysis.state["ordering"], reference.budget
        snippets = goodness_snippets(analysis.result, ordering, budget, analysis.bootstrapped)
        report_tab("goodness_of_fit", goodness_report(analysis, p), snippets)

    reference.show(draw)


def goodness_report(analysis: Analysis, reference: PValue) -> Report:
    state, result = analysis.state, analysis.result
    tests = category_tests(result, alpha=state["alpha"])
    shares = computed(len(result.labels), share_intervals, result)
    labels = pd.Index(result.labels, name=analysis.category_name)
    tables = {
        "Counts": pd.DataFrame({"observed": result.observed, "expected": result.expected}, labels),
        "Tests": tests_table(test_lines(analysis, reference), result.df, state["alpha"]),
        "Categories": pd.DataFrame(
            {
                "Contribution to X²": result.contributions,
                "Adjusted residual": tests.residuals,
                "Share": shares.shares,
                "95% from": shares.low,
                "95% to": shares.high,
            },
            labels,
        ),
    }
    if analysis.fit:
        values = pd.to_numeric(analysis.table["observed"]).astype("int64")
        tables = {"Values": values.rename("count").rename_axis("value").to_frame(), **tables}
    bracket = bracket_text(table_bracket(result.pearson, result.df))
    verdict = answer(analysis, reference)
    verdict = replace(
        verdict,
        notes=(
            *state.data_notes,
            *verdict.notes,
            f"The printed table's p: {bracket.lower()}.",
            categories_sentence(analysis, tests),
            *tests.notes,
            *analysis.size.notes,
        ),
        warnings=(*state.data_warnings, *verdict.warnings),
    )
    chart = categories_chart(result, analysis.category_name)
    return Report("Goodness-of-fit test", verdict, chart, tables, _apa(analysis, reference))


def _apa(analysis: Analysis, reference: PValue) -> str:
    result, alpha = analysis.result, analysis.state["alpha"]
    p, source = result.p, ""
    if analysis.uses_reference:
        p, source = reference, f" by the {analysis.reference_name}{apa_method(reference)}"
    effect = apa_effect("Cohen's w", analysis.size, at_most_one=False)
    return (
        f"A chi-square goodness-of-fit test showed {FINDINGS[significant(p, alpha)]} departure "
        f"from {analysis.hypothesis}, {apa_chi2(result.pearson, result.df, result.n)}, "
        f"{apa_p(p, alpha)}{source}, {effect}."
    )
