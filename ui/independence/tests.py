"""The tab that compares the tests and says which to report."""

from core import PValue, exact_independence
from core.exact import independence_null

from ..display.formats import p_equals, p_kind
from ..display.text import note, say
from ..inference.exact import ExactJob, TestLine, show_null, show_tests
from ..session.widgets import setting
from ..work.jobs import Job, computed
from .analysis import Analysis, contrast_names


def tests_tab(analysis: Analysis, exact: ExactJob) -> None:
    state, result = analysis.state, analysis.result
    if analysis.exact_leads:
        say(f"Report the {analysis.exact_name}: the expected counts are too small for the others.")
    else:
        say(
            "If each case is counted once, report Pearson's test: the expected counts are large "
            "enough for it, and readers know it best. Do not choose a test by its p."
        )
    exact.show_early(lambda p: show_tests(test_lines(analysis, p), result.df, state["alpha"]))
    if result.df == 1:
        _one_sided(analysis)
    note(
        *["Yates's correction errs towards a large p, and is used nowhere else on this page."]
        * (result.df == 1),
        "All these tests need each case counted once. For the same subjects before and after, use "
        "the Paired page.",
    )
    setting(state, "ordering", width=280)
    null = computed(result.observed.size, independence_null, result.observed)
    show_null(null, result.pearson, result.df)


def test_lines(analysis: Analysis, exact: PValue | None) -> list[TestLine]:
    result, name = analysis.result, analysis.exact_name
    lines: list[TestLine] = [("Pearson's X²", result.pearson, result.p)]
    if result.yates_p:
        lines.append(("With Yates's correction", result.yates, result.yates_p))
    lines.append(("G, the likelihood ratio", result.g, result.g_p))
    if exact:
        lines.append((name[0].upper() + name[1:], None, exact))
    return lines


def _one_sided(analysis: Analysis) -> None:
    counts = analysis.contrast.two_by_two(analysis.result.observed)
    event, group, reference = contrast_names(analysis.contrast, analysis.table)
    more, less = (
        Job("One-sided test…", exact_independence, counts, alternative=side).finish()
        for side in ("greater", "less")
    )
    say(
        f"One-sided, if you named the direction beforehand: that {event} is more common in "
        f"{group} than in {reference}, {p_equals(more)} ({p_kind(more)}); that it is less common, "
        f"{p_equals(less)} ({p_kind(less)})."
    )
