"""The report on a table of pairs."""

import math

from core import PValue
from core.advice import significant
from core.advice.paired import exact_leads, has_interval, leading_p
from core.effects import Estimate
from core.writing import Table

from ..inference.apa import FINDINGS, apa_chi2, apa_effect, apa_method, apa_p
from ..inference.exact import OnDemand
from ..inference.working import hypothesis_lines
from ..reports.apa_table import ApaTable
from ..reports.downloads import report_tab
from ..reports.report import Report
from .analysis import Analysis
from .answer import answer
from .charts import shares_chart
from .snippets import paired_snippets
from .tabs import agreement_table, all_tests, change_table, odds_sentences
from .working import decision, hypotheses


def paired_report_tab(analysis: Analysis, exact: OnDemand) -> None:
    snippets = paired_snippets(analysis.result, exact_leads(analysis.result))
    exact.show(lambda p: report_tab(analysis.state, paired_report(analysis, p), snippets))


def paired_report(analysis: Analysis, exact: PValue) -> Report:
    result, apa = analysis.result, _apa(analysis, exact)
    findings = {"Hypotheses": list(hypothesis_lines(*hypotheses(analysis)))}
    if result.changed:
        findings["Decision"] = list(decision(analysis, exact).sentences)
    if odds := odds_sentences(analysis):
        findings["Odds ratio"] = odds
    shares = Table(analysis.counts, totals="both", percent_of="total")
    return Report(
        "Paired test of change and agreement",
        answer(analysis, exact),
        shares_chart(analysis),
        {
            "Counts": Table(analysis.counts, totals="both"),
            "Tests": all_tests(analysis, exact),
            "Changes": change_table(analysis, exact),
            "Agreement": agreement_table(analysis),
        },
        apa,
        ApaTable(" by ".join(analysis.sides), shares, apa),
        findings,
    ).with_cautions((), result.warnings)


def _apa(analysis: Analysis, exact: PValue) -> str:
    result, alpha, kappa = analysis.result, analysis.state["alpha"], analysis.kappa
    p = leading_p(result, exact) or exact
    figures = f"N = {result.n:,} pairs"
    if not analysis.is_2x2 and result.changed:
        figures = apa_chi2(result.statistic, result.df, result.n)
    sentence = (
        f"The {analysis.test_name}{apa_method(p)} showed {FINDINGS[significant(p, alpha)]} "
        f"difference between {' and '.join(analysis.quoted_sides)}, {figures}, {apa_p(p, alpha)}."
    )
    if math.isnan(kappa.value):
        return sentence
    value = round(kappa.value, 12)
    limits = (kappa.low, kappa.high) if has_interval(kappa) else (value, value)
    size = apa_effect("κ", Estimate(value, *limits, kappa.method), at_most_one=True)
    return f"{sentence} Agreement was {size}."
