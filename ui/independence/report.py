"""The report on a test of independence."""

from dataclasses import replace

from core import PValue
from core.advice import significant
from core.effects import cell_tests, pairwise_rows

from ..inference.apa import FINDINGS, apa_chi2, apa_effect, apa_method, apa_p
from ..inference.exact import ExactJob, tests_table
from ..reports.document import Report
from ..reports.downloads import report_tab
from .answer import Analysis, answer
from .cells import cells_sentence, pairs_table
from .charts import cells_chart
from .snippets import independence_snippets
from .strength import direction_sentence, strength_table, two_groups
from .tests import test_lines


def independence_report_tab(analysis: Analysis, exact: ExactJob) -> None:
    def draw(p: PValue) -> None:
        ordering = analysis.state["ordering"] if analysis.result.warning else None
        snippets = independence_snippets(analysis.result, ordering, exact.budget)
        report_tab(analysis.state, independence_report(analysis, p), snippets)

    exact.show(draw)


def independence_report(analysis: Analysis, exact: PValue) -> Report:
    state, result = analysis.state, analysis.result
    tests, groups = cell_tests(result, state["alpha"]), two_groups(analysis)
    tables = {
        "Counts": analysis.labelled(result.observed),
        "Tests": tests_table(test_lines(analysis, exact), result.df, state["alpha"]),
        "Effect sizes": strength_table(analysis, groups).rename(
            columns={"low": "95% from", "high": "95% to"}
        ),
        "Expected counts": analysis.labelled(result.expected),
        "Adjusted residuals": analysis.labelled(tests.residuals),
    }
    notes = [cells_sentence(analysis, tests), *tests.notes, *analysis.size.notes]
    if groups:
        notes += [direction_sentence(groups), *groups.notes]
    if len(result.rows) > 2:
        pairwise = pairwise_rows(result, state["alpha"])
        tables["Pairs of rows"] = pairs_table(pairwise)
        notes += pairwise.notes
    verdict = answer(analysis, exact)
    verdict = replace(
        verdict,
        notes=(*state.data_notes, *verdict.notes, *notes),
        warnings=(*state.data_warnings, *verdict.warnings),
    )
    return Report(
        "Test of independence", verdict, cells_chart(result), tables, _apa(analysis, exact)
    )


def _apa(analysis: Analysis, exact: PValue) -> str:
    result, alpha = analysis.result, analysis.state["alpha"]
    p, test = result.p, "A chi-square test of independence"
    figures = apa_chi2(result.pearson, result.df, result.n)
    if result.warning:
        p, test = exact, f"The {analysis.exact_name}{apa_method(exact)}"
        figures = f"N = {result.n:,}"
    effect = apa_effect("Cramér's V", analysis.size, at_most_one=True)
    return (
        f"{test} showed {FINDINGS[significant(p, alpha)]} association between "
        f"{analysis.subject}, {figures}, {apa_p(p, alpha)}, {effect}."
    )
