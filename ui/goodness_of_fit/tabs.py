"""The tabs that follow the working: the categories, the size and the other tests."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from core import PValue
from core.advice import disagreement
from core.advice.fit import categories_after
from core.effects import ResidualTests, share_intervals
from core.exact import goodness_of_fit_null

from ..display.formats import number, percent, probability, span
from ..display.tables import show_table
from ..display.text import note, say
from ..inference.exact import OnDemand, TestLine, show_null, show_tests
from ..inference.standouts import standouts_sentence
from ..session.widgets import setting
from ..work.jobs import computed
from .analysis import Analysis
from .answer import REASONS, size_sentence

_MOST_LISTED = 100
_ONE_BY_ONE = (
    "They judge each share alone at that level, while the test weighs them together at your α, so "
    "the two can part, as here. Go by the test."
)


def categories_tab(analysis: Analysis, job: OnDemand) -> None:
    result, alpha = analysis.result, analysis.state["alpha"]

    def draw(second: PValue | None) -> None:
        if (lead := analysis.lead(second)) is None:
            return
        tests = categories_after(result, lead, alpha)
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
            "allows for looking at many categories; any that stand out are shaded.",
            *tests.notes,
        )

    job.show_early(draw)


def categories_sentence(analysis: Analysis, tests: ResidualTests) -> str:
    return standouts_sentence(tests, lambda i: analysis.quoted_labels[i], "category")


def strength_tab(analysis: Analysis, job: OnDemand) -> None:
    result = analysis.result
    shares = computed(len(result.labels), share_intervals, result)
    expected = result.expected / result.n

    def draw(second: PValue | None) -> None:
        if analysis.lead(second) is None:
            return
        verdict = analysis.verdict(second)
        say(size_sentence(analysis, verdict))
        scale = "By Cohen's rule of thumb, 0.1 is small, 0.3 medium and 0.5 large."
        note(scale, *analysis.size.notes)
        shown = _most_telling(analysis)
        columns = {
            "Share": [percent(x) for x in shares.shares[shown]],
            "95% interval": [f"{span(100 * shares.low[i], 100 * shares.high[i])}%" for i in shown],
            "Expected share": [percent(x) for x in expected[shown]],
        }
        show_table(_by_category(analysis, shown, columns))
        clear = bool(((expected < shares.low) | (expected > shares.high)).any())
        parting = disagreement("each share", clear, verdict, analysis.state["alpha"])
        note(
            f"In at least 95% of samples all these intervals hold at once ({shares.method}).",
            *[_ONE_BY_ONE] * bool(parting),
        )

    job.show_early(draw)


def tests_tab(analysis: Analysis, job: OnDemand) -> None:
    state, result, plan = analysis.state, analysis.result, analysis.plan
    name = f"the {analysis.second_name}" if plan.leads else "Pearson's test"
    say(f"Report {name}: {REASONS[plan.reason]}.")
    job.show_early(lambda p: show_tests(test_lines(analysis, p), result.df, state["alpha"]))
    note("All these tests need independent observations, each counted once.")
    if plan.second != "exact":
        return
    setting(state, "ordering", width=280)
    if plan.second_applies:
        null = computed(len(result.labels), goodness_of_fit_null, result.observed, analysis.weights)
        show_null(null, result.pearson, result.df)


def test_lines(analysis: Analysis, second: PValue | None) -> list[TestLine]:
    result = analysis.result
    lines: list[TestLine] = [
        ("Pearson's X²", result.pearson, result.p),
        ("G, the likelihood ratio", result.g, result.g_p),
    ]
    if second:
        ranking = {"pearson": "X²", "g": "G"}.get(analysis.state["ordering"], "probability")
        names = {
            "exact": f"Exact, ranked by {ranking}",
            "bootstrap": "Parametric bootstrap",
            "genotypes": "Exact, given the alleles' counts",
        }
        lines.append((names[analysis.plan.second], None, second))
    return lines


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
