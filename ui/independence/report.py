"""The report on a test of independence."""

from dataclasses import replace

import pandas as pd

from core import PValue
from core.advice import significant
from core.writing import Table

from ..inference.apa import FINDINGS, apa_chi2, apa_effect, apa_method, apa_p
from ..inference.exact import ExactJob, tests_table
from ..inference.working import hypothesis_lines
from ..reports.apa_table import ApaTable
from ..reports.downloads import report_tab
from ..reports.report import Report
from .analysis import Analysis, contrast_names, table_title
from .answer import answer
from .cells import cells_sentence, compared_lines, pairs_table, tested_cells, tested_pairs
from .charts import shares_chart
from .snippets import independence_snippets
from .strength import direction_sentence, interval_doubts, strength_notes, strength_table
from .tests import test_lines
from .working import decision, hypotheses


def independence_report_tab(analysis: Analysis, exact: ExactJob, doubts: list[str]) -> None:
    """``doubts`` are what the page said above its answer."""

    def draw(p: PValue) -> None:
        ordering = analysis.state["ordering"] if analysis.exact_leads else None
        snippets = independence_snippets(analysis.result, ordering, exact.budget)
        report = independence_report(analysis, p).with_cautions([], doubts)
        report_tab(analysis.state, report, snippets)

    exact.show(draw)


def independence_report(analysis: Analysis, exact: PValue) -> Report:
    result, lead = analysis.result, analysis.lead(exact)
    cells = tested_cells(analysis, lead)
    counts = Table(analysis.labelled(result.observed), totals="both")
    shares = replace(counts, percent_of=analysis.contrast.side.removesuffix("s"))
    tables: dict[str, Table | pd.DataFrame] = {
        "Counts": counts,
        "Percentages": shares,
        "Tests": tests_table(test_lines(analysis, exact), result.df, analysis.state["alpha"]),
        "Effect sizes": Table(
            strength_table(analysis).rename(columns={"low": "95% from", "high": "95% to"}), digits=3
        ),
        "Expected counts": Table(analysis.labelled(result.expected), totals="both", decimals=2),
        "Adjusted residuals": Table(
            analysis.labelled(cells.residuals),
            decimals=2,
            marked=cells.stands_out,
            note="Shaded cells stand out, by Holm's correction.",
        ),
    }
    where = [cells_sentence(analysis, cells), *cells.notes]
    for line in compared_lines(analysis):
        pairwise = tested_pairs(analysis, lead, line)
        tables[f"Pairs of {line}s"] = pairs_table(pairwise, line)
        where += pairwise.notes
    test, figures = _apa_test(analysis, exact)
    return Report(
        "Test of independence",
        answer(analysis, exact),
        shares_chart(counts.frame, analysis.contrast.side),
        tables,
        f"{test} showed {FINDINGS[significant(lead, analysis.state['alpha'])]} association "
        f"between {analysis.subject}, {figures}.",
        ApaTable(table_title(analysis.table), shares, f"{test}: {figures}."),
        {
            "Hypotheses": hypothesis_lines(*hypotheses(analysis)),
            "Decision": decision(analysis, exact).sentences,
            "How strong": [
                direction_sentence(analysis),
                *interval_doubts(analysis, lead),
                *strength_notes(analysis),
            ],
            "Which cells differ": list(dict.fromkeys(where)),
        },
    )


def _apa_test(analysis: Analysis, exact: PValue) -> tuple[str, str]:
    """The test's name, and its figures."""
    result = analysis.result
    test = "A chi-square test of independence"
    figures = [apa_chi2(result.pearson, result.df, result.n)]
    if analysis.exact_leads:
        test, figures = f"The {analysis.exact_name}{apa_method(exact)}", [f"N = {result.n:,}"]
    figures += [
        apa_p(analysis.lead(exact), analysis.state["alpha"]),
        apa_effect("Cramér's V", analysis.size, at_most_one=True),
    ]
    text = ", ".join(figures)
    if groups := analysis.two_groups:
        event, group, reference = contrast_names(analysis.contrast, analysis.table)
        odds = apa_effect("OR", groups.odds_ratio, at_most_one=False)
        text += f"; for {event} in {group} against {reference}, {odds}"
    return test, text
