"""The test for trend, in words."""

from dataclasses import dataclass

import numpy as np

from core import PValue, trend_test
from core.advice import significant
from core.advice.contrasts import contrast
from core.advice.design import exact_leads_trend, trend_p
from core.advice.follow_ups import disagreements
from core.deviance import too_small_for_chi2
from core.ordering import level_values
from core.trend import TrendResult

from ...display.answer import Answer
from ...display.formats import number, p_equals, statistic
from ...inference.exact import TestLine
from ...inference.verdict import Wording, borderline, conclusion, percents_apart
from ...work.jobs import computed
from ..analysis import Analysis, spoken_labels
from .scores import table_scores

_WORDING = Wording(
    found="There is evidence of a trend",
    not_found="These data do not show a trend",
    undecided="Whether there is a trend is too close to call",
    if_true="With no relation, a trend at least this strong either way would turn up in",
)


@dataclass(frozen=True, eq=False)
class Trend:
    analysis: Analysis
    result: TrendResult

    @property
    def name(self) -> str:
        return "Linear-by-linear" if self.result.armitage is None else "Cochran–Armitage"

    @property
    def statistic(self) -> float:
        return self.result.statistic if self.result.armitage is None else self.result.armitage

    def lead(self, exact: PValue | None) -> PValue:
        return exact if exact and exact_leads_trend(self.result) else trend_p(self.result)

    def test_lines(self, exact: PValue | None) -> list[TestLine]:
        result = self.result
        lines: list[TestLine] = [("Linear by linear", result.statistic, result.p)]
        if result.armitage_p:
            lines.insert(0, ("Cochran–Armitage", result.armitage, result.armitage_p))
        return [*lines, ("Exact test for trend", None, exact)] if exact else lines


def analyse_trend(analysis: Analysis) -> Trend:
    table = analysis.table
    scores = table_scores(analysis.state, table)
    return Trend(analysis, computed(table.size, trend_test, table, *scores))


def trend_answer(trend: Trend, exact: PValue | None, overall: PValue) -> Answer:
    """``overall`` is the p of the page's own verdict, which ignores the order."""
    result, alpha = trend.result, trend.analysis.state["alpha"]
    p = trend.lead(exact)
    figures = f"{trend.name} χ² = {statistic(trend.statistic)}, df = 1,"
    lead, figures, meaning = conclusion(
        _WORDING, p, alpha, "exact test for trend," if p is exact else figures, exact
    )
    verdict = significant(p, alpha)
    warnings = [*_order_warnings(result), *borderline(p, exact, alpha)]
    if result.armitage is None and too_small_for_chi2(result.expected):
        warnings.append("Many expected counts are small, so p is only a rough guide.")
    sentences = [figures, _direction(trend), _beside_overall(trend, verdict, overall)]
    measures = {"gamma": result.gamma, "tau-b": result.tau_b}
    excludes = {name: not x.low <= 0 <= x.high for name, x in measures.items() if x.low < x.high}
    notes = (*result.notes, meaning, *disagreements(excludes, verdict, alpha, exact=p is exact))
    return Answer(lead, " ".join(filter(None, sentences)), notes, tuple(warnings))


def _order_warnings(result: TrendResult) -> list[str]:
    return [
        f"The {line}' labels show no order. The test means something only if their scores do."
        for line, labels in (("rows", result.rows), ("columns", result.columns))
        if len(labels) > 2 and level_values(labels) is None
    ]


def _direction(trend: Trend) -> str:
    """The shares at the two ends of the scale, or else which way the scores go together."""
    result = trend.result
    start = f"With N = {result.n:,},"
    if result.armitage is None:
        by_rows = contrast(result.observed, result.rows, result.columns, "rows")
        rows, columns = spoken_labels(by_rows, trend.analysis.table)
        r = number(result.correlation, 2)
        if not result.correlation:
            return f"{start} the scores' correlation is 0."
        end = (result.correlation * result.column_scores).argmax()
        return (
            f"{start} cases nearer {rows[result.row_scores.argmax()]} lean towards {columns[end]} "
            f"in this sample (the scores' correlation is {r})."
        )
    side = "rows" if len(result.columns) == 2 else "columns"
    event = trend.analysis.state["event"]
    chosen = contrast(result.observed, result.rows, result.columns, side, event)
    counts = result.observed if chosen.by_rows else result.observed.T
    scores = result.row_scores if chosen.by_rows else result.column_scores
    ends = np.array([scores.argmin(), scores.argmax()])
    low, high = percents_apart(*counts[ends, chosen.event] / counts[ends].sum(axis=1))
    groups, outcomes = spoken_labels(chosen, trend.analysis.table)
    first, last = (groups[i] for i in ends)
    return f"{start} {outcomes[chosen.event]} goes from {low} of {first} to {high} of {last}."


def _beside_overall(trend: Trend, verdict: bool | None, overall: PValue) -> str:
    """Why the two tests part, or that a line does not tell the whole story."""
    alpha, departure = trend.analysis.state["alpha"], trend.result.departure_p
    related = significant(overall, alpha)
    if verdict and related is False:
        return (
            "The test at the top ignores the order and looks for any pattern, so it can miss a "
            "steady one. Report the trend if that was your question from the start."
        )
    if verdict is False and related:
        return "The relation found at the top is not a steady rise or fall with these scores."
    if verdict and departure and significant(departure, alpha) and not trend.analysis.exact_leads:
        return f"The counts also depart from a straight trend ({p_equals(departure, alpha)})."
    return ""
