"""The first screen: doubts, the verdict, and the three p-values side by side."""

import streamlit as st

from core import PValue, table_bracket
from core.advice import disagreement, exact_leads, merging_can_help, significant, size_word
from core.advice.fit import furthest_category, suggested_family, suggests_hardy_weinberg
from core.effects import share_intervals
from core.fitting import FAMILIES
from core.goodness import HardyWeinbergResult
from core.wording import counted

from ..display.answer import Answer
from ..display.formats import number, p_equals, p_kind, p_value, span, statistic
from ..display.text import note, plain, warn
from ..inference.exact import OnDemand
from ..inference.question import ask
from ..inference.verdict import Wording, borderline, conclusion, effect_sentence, percents_apart
from .analysis import Analysis

# Why the leading test leads, by the plan's reason.
REASONS = {
    "large": "the expected counts are large enough for it, and readers know it best",
    "small": "the expected counts are too small for the χ² curve",
    "two": "with two categories the χ² curve is at its roughest",
    "typed": "its degrees of freedom allow for the estimated parameters; the exact p does not",
    "unbinned": "χ² is only roughly right when parameters are estimated from unbinned values",
    "far": "estimates from unbinned values make its p a little too small, but it is far from α",
    "bounds": "χ² is only roughly right when the ends of a uniform are estimated",
}
_SAYS = {True: "is significant", False: "is not significant", None: "cannot tell"}
_VALUES = (
    "Did you mean to fit a distribution? These labels are values, and the test below asks only "
    "whether every class is equally common. “Compare with” has the choices."
)
_GENOTYPES = (
    "Are these genotypes from a population? Then Hardy–Weinberg proportions are the usual test, "
    "with 1 degree of freedom, and the answer below is to another question."
)


def show_doubts(analysis: Analysis) -> None:
    state = analysis.state
    warn(analysis.doubts)
    if state["fit"] != "shares":
        return
    if suggests_hardy_weinberg(analysis.result, analysis.weights):
        fit, question, yes = "hardy_weinberg", _GENOTYPES, "Test Hardy–Weinberg"
    elif family := suggested_family(analysis.result, analysis.weights):
        fit, question, yes = family, _VALUES, f"Fit a {FAMILIES[family].name} distribution"
    else:
        return
    if ask(state.key("hypothesis"), analysis.table, question, yes):
        state.settings["fit"] = fit
        st.rerun()


def answer(analysis: Analysis, second: PValue | None) -> Answer:
    """``second`` is the exact or bootstrap p, or None while it is not known."""
    result, alpha, plan = analysis.result, analysis.state["alpha"], analysis.plan
    data, hypothesis = analysis.data_name, analysis.hypothesis
    wording = Wording(
        found=f"There is evidence that the {data} depart from {hypothesis}",
        not_found=f"The {data} show no clear departure from {hypothesis}",
        undecided=f"Whether the {data} depart from {hypothesis} is too close to call",
        if_true="If the hypothesis held, counts at least this far off would turn up in",
    )
    figures = f"X² = {statistic(result.pearson)}, df = {result.df:,},"
    notes, warnings = _assumptions(analysis), _small_counts(analysis)
    p = analysis.lead(second)
    if p is None:
        rest = f"Meanwhile χ² gives {figures} {p_equals(result.p, alpha)}."
        return Answer(f"The {analysis.second_name} will decide.", rest, notes, warnings)
    if plan.leads:
        figures += f" {analysis.second_name}"
    exact = second if plan.second != "bootstrap" and plan.second_applies else None
    lead, figures, meaning = conclusion(wording, p, alpha, figures, exact)
    warnings += tuple(borderline(p, exact, alpha))
    verdict = significant(p, alpha)
    rest = f"{figures} {_what_differs(analysis, verdict)}"
    return Answer(lead, rest, (*notes, meaning, *_reconciling(analysis, verdict)), warnings)


def size_sentence(analysis: Analysis, verdict: bool | None) -> str:
    word = size_word(analysis.result, analysis.size, verdict)
    return effect_sentence("The departure", "Cohen's w", analysis.size, verdict, word)


def side_by_side(analysis: Analysis, job: OnDemand, second: PValue | None) -> None:
    result, alpha, plan = analysis.result, analysis.state["alpha"], analysis.plan
    bracket = table_bracket(result.pearson, result.df)
    name = "Bootstrap" if plan.second == "bootstrap" else "Exact"
    cards = [
        (
            "p from the printed table",
            bracket_text(bracket),
            "a range, as in a textbook" if bracket else "the table stops at df = 20",
        ),
        ("p from the χ² curve", p_value(result.p, alpha), "an approximation"),
        (f"{name} p", p_value(second, alpha) if second else "…", _second_kind(analysis, second)),
    ]
    for column, (label, value, kind) in zip(st.columns(3, border=True), cards, strict=True):
        with column.container(gap=None):
            if value == "…" and not job.wanted:
                st.metric(label, "Not needed")
                job.offer()
            else:
                st.metric(label, plain(value))
                note(kind)

    verdicts = {"the χ² p": significant(result.p, alpha)}
    if bracket:
        below, above = bracket[1] <= alpha, bracket[0] >= alpha
        verdicts = {"the table": True if below else False if above else None} | verdicts
    if second:
        verdicts[f"the {name.lower()} p"] = significant(second, alpha)
    if len(set(verdicts.values())) > 1:
        says = ", ".join(f"{source} {_SAYS[verdict]}" for source, verdict in verdicts.items())
        used = name.lower() if plan.leads else "χ²"
        st.info(
            f"The verdicts differ at α = {alpha:g}: {says}. The answer above uses the {used} p."
        )


def bracket_text(bracket: tuple[float, float] | None) -> str:
    if bracket is None:
        return "No answer"
    low, high = bracket
    return (
        f"below {high:g}" if low == 0 else f"above {low:g}" if high == 1 else f"{low:g} to {high:g}"
    )


def _what_differs(analysis: Analysis, verdict: bool | None) -> str:
    result = analysis.result
    i = furthest_category(analysis.source, result)
    seen, expected = percents_apart(result.observed[i] / result.n, result.expected[i] / result.n)
    start = (
        f"Of N = {result.n:,}, {seen} are {analysis.quoted_labels[i]}, against {expected} expected"
    )
    if len(result.labels) == 2:
        shares = share_intervals(result)
        interval = f"{span(100 * shares.low[i], 100 * shares.high[i])}%"
        return f"{start}. With 95% confidence the data rule out a true share outside {interval}."
    chosen = seen != expected and not isinstance(analysis.source, HardyWeinbergResult)
    return f"{size_sentence(analysis, verdict)} {start}{', the gap that adds most to X²' * chosen}."


def _reconciling(analysis: Analysis, verdict: bool | None) -> list[str]:
    """Why the answer's interval and its verdict disagree, if they do."""
    result, alpha = analysis.result, analysis.state["alpha"]
    if len(result.labels) == 2:
        shares, expected = share_intervals(result), result.expected[0] / result.n
        name, clear = "the share", not shares.low[0] <= expected <= shares.high[0]
    elif verdict:
        name, clear = "Cohen's w", analysis.size.low > 0
    else:
        return []
    reason = disagreement(name, clear, verdict, alpha, exact=analysis.plan.reason == "small")
    return [reason] if reason else []


def _small_counts(analysis: Analysis) -> tuple[str, ...]:
    result = analysis.result
    if not exact_leads(result) or not result.warning:
        return ()
    remedy = "Read p as a rough guide."
    if analysis.plan.leads:
        remedy = f"So the answer uses the {analysis.second_name}."
    elif merging_can_help(result):
        remedy = "Merge rare categories, or read p as a rough guide."
    return (f"{result.warning} {remedy}",)


def _second_kind(analysis: Analysis, p: PValue | None) -> str:
    if p is None:
        return "being worked out"
    if not analysis.plan.second_applies:
        return f"{p_kind(p)}; it does not allow for the estimated parameters"
    return "exact, over every possible outcome" if p.method == "exact" else p_kind(p)


def _assumptions(analysis: Analysis) -> tuple[str, ...]:
    source = analysis.source
    notes = [text for text in source.notes if text not in analysis.doubts]
    if fit := analysis.fit:
        parameters = ", ".join(
            f"{analysis.state.spec.settings[name].label.lower()} {number(value, 5)} "
            f"({'estimated' if name in fit.estimated else 'given'})"
            for name, value in fit.parameters.items()
        )
        way = " to the classes" * (fit is analysis.result)
        return (f"Fitted{way} with {parameters}.", *notes)
    if isinstance(source, HardyWeinbergResult):
        return (
            f"The allele of {analysis.quoted_labels[0]} has a share of "
            f"{number(source.allele_share)} (estimated), and the inbreeding coefficient is "
            f"F = {number(source.inbreeding, 3)}.",
            *notes,
        )
    if analysis.estimated:
        lost = counted(analysis.estimated, "estimated parameter")
        notes.append(f"The degrees of freedom allow for {lost}.")
    return tuple(notes)
