"""The report on a goodness-of-fit test."""

import pandas as pd

from core import PValue, table_bracket
from core.advice import disagreement, significant
from core.advice.fit import categories_after
from core.effects import share_intervals
from core.writing import Table

from ..inference.apa import FINDINGS, apa_chi2, apa_effect, apa_method, apa_p
from ..inference.exact import ExactJob, OnDemand, tests_table
from ..inference.working import hypothesis_lines
from ..reports.apa_table import ApaTable
from ..reports.downloads import report_tab
from ..reports.report import Report
from ..work.jobs import computed
from .analysis import Analysis
from .answer import answer, bracket_text
from .charts import categories_chart
from .snippets import goodness_snippets
from .tabs import categories_sentence, test_lines
from .working import decision, hypotheses, terms


def goodness_report_tab(analysis: Analysis, job: OnDemand) -> None:
    snippets = goodness_snippets(analysis, job.budget if isinstance(job, ExactJob) else "default")
    job.show(lambda p: report_tab(analysis.state, goodness_report(analysis, p), snippets))


def goodness_report(analysis: Analysis, second: PValue) -> Report:
    result, alpha = analysis.result, analysis.state["alpha"]
    lead = analysis.lead(second) or second
    tests = categories_after(result, lead, alpha)
    shares = computed(len(result.labels), share_intervals, result)
    counts = terms(analysis)[["Observed", "Expected"]]
    categories = {
        "Contribution to X²": result.contributions,
        "Adjusted residual": tests.residuals,
        "Share": shares.shares,
        "95% from": shares.low,
        "95% to": shares.high,
    }
    tables: dict[str, Table | pd.DataFrame] = {
        "Counts": Table(counts.rename(columns=str.lower), totals="below", decimals=2),
        "Tests": tests_table(test_lines(analysis, second), result.df, alpha),
        "Categories": pd.DataFrame(categories, counts.index),
    }
    if analysis.fit:
        values = pd.to_numeric(analysis.table["observed"]).astype("int64")
        tables = {"Values": values.rename("count").rename_axis("value").to_frame(), **tables}
    bracket = bracket_text(table_bracket(result.pearson, result.df))
    parting = disagreement("Cohen's w", analysis.size.low > 0, significant(lead, alpha), alpha)
    findings = {
        "Hypotheses": hypothesis_lines(*hypotheses(analysis)),
        "Decision": (
            *decision(analysis, second).sentences,
            f"The printed table's p: {bracket.lower()}.",
        ),
        "Categories and size": (
            categories_sentence(analysis, tests),
            *tests.notes,
            *analysis.size.notes,
            *filter(None, [parting]),
        ),
    }
    apa, title = _apa(analysis, lead), f"Observed and expected counts by {analysis.category_name}"
    return Report(
        "Goodness-of-fit test",
        answer(analysis, second),
        categories_chart(result, analysis.category_name),
        tables,
        apa,
        ApaTable(title, Table(counts, totals="below", percent_of="column", decimals=1), apa),
        findings,
    ).with_cautions((), analysis.doubts)


def _apa(analysis: Analysis, lead: PValue) -> str:
    result, alpha = analysis.result, analysis.state["alpha"]
    source = f" by the {analysis.second_name}{apa_method(lead)}" * analysis.plan.leads
    effect = apa_effect("Cohen's w", analysis.size, at_most_one=False)
    return (
        f"A chi-square goodness-of-fit test showed {FINDINGS[significant(lead, alpha)]} departure "
        f"from {analysis.hypothesis}, {apa_chi2(result.pearson, result.df, result.n)}, "
        f"{apa_p(lead, alpha)}{source}, {effect}."
    )
