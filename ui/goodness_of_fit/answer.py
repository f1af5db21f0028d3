"""The first screen: the verdict, and the three p-values side by side."""

import streamlit as st

from core import PValue, table_bracket
from core.advice import significant
from core.wording import counted

from ..display.answer import Answer
from ..display.formats import number, p_equals, p_kind, p_value, statistic
from ..display.text import note, plain
from ..inference.verdict import Wording, conclusion, effect_sentence
from .hypothesis import Analysis

_SAYS = {True: "is significant", False: "is not significant", None: "cannot tell"}


def answer(analysis: Analysis, reference: PValue | None) -> Answer:
    """``reference`` is the exact or bootstrap p, or None while it is being worked out."""
    result, alpha, hypothesis = analysis.result, analysis.state["alpha"], analysis.hypothesis
    data = "values" if analysis.fit else "counts"
    wording = Wording(
        found=f"There is evidence that the {data} depart from {hypothesis}",
        not_found=f"The {data} show no clear departure from {hypothesis}",
        undecided=f"Whether the {data} depart from {hypothesis} is too close to call",
        if_true="If the hypothesis held, counts at least this far off would turn up in",
    )
    chi2 = f"X² = {statistic(result.pearson)}, df = {result.df:,},"
    notes, warnings = _assumptions(analysis), [result.warning] if result.warning else []
    p, figures = result.p, chi2
    if analysis.uses_reference:
        if reference is None:
            rest = f"Meanwhile χ² gives {chi2} {p_equals(result.p, alpha)}."
            return Answer(f"The {analysis.reference_name} will decide.", rest, notes, (*warnings,))
        p, figures = reference, f"{chi2} {analysis.reference_name}"
        warnings = [f"{text} So the answer uses the exact p." for text in warnings]
    elif warnings:
        warnings = [f"{warnings[0]} Merge rare categories, or read p as a rough guide."]
    lead, figures, meaning = conclusion(wording, p, alpha, figures)
    effect = effect_sentence("The departure", "Cohen's w", analysis.size)
    return Answer(lead, f"{figures} {effect}", (*notes, meaning), (*warnings,))


def side_by_side(analysis: Analysis, reference: PValue | None) -> None:
    result, alpha = analysis.result, analysis.state["alpha"]
    bracket = table_bracket(result.pearson, result.df)
    name = "Bootstrap" if analysis.bootstrapped else "Exact"
    cards = [
        (
            "p from the printed table",
            bracket_text(bracket),
            "a range, as in a textbook" if bracket else "the table stops at df = 20",
        ),
        ("p from the χ² curve", p_value(result.p, alpha), "an approximation"),
        (
            f"{name} p",
            p_value(reference, alpha) if reference else "…",
            _reference_kind(analysis, reference) if reference else "being worked out",
        ),
    ]
    for column, (label, value, kind) in zip(st.columns(3, border=True), cards, strict=True):
        with column.container(gap=None):
            st.metric(label, plain(value))
            note(kind)

    verdicts = {"the χ² p": significant(result.p, alpha)}
    if bracket:
        below, above = bracket[1] <= alpha, bracket[0] >= alpha
        verdicts = {"the table": True if below else False if above else None} | verdicts
    if reference:
        verdicts[f"the {name.lower()} p"] = significant(reference, alpha)
    if len(set(verdicts.values())) > 1:
        says = ", ".join(f"{source} {_SAYS[verdict]}" for source, verdict in verdicts.items())
        used = name.lower() if analysis.uses_reference else "χ²"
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


def _reference_kind(analysis: Analysis, p: PValue) -> str:
    if analysis.estimated and not analysis.bootstrapped:
        return f"{p_kind(p)}; it does not allow for the estimated parameters"
    return "exact, over every possible outcome" if p.method == "exact" else p_kind(p)


def _assumptions(analysis: Analysis) -> tuple[str, ...]:
    if fit := analysis.fit:
        parameters = ", ".join(
            f"{analysis.state.spec.settings[name].label.lower()} {number(value, 5)} "
            f"({'estimated' if name in fit.estimated else 'given'})"
            for name, value in fit.parameters.items()
        )
        return (f"Fitted with {parameters}.", *fit.notes)
    if analysis.estimated:
        lost = counted(analysis.estimated, "estimated parameter")
        return (*analysis.result.notes, f"The degrees of freedom allow for {lost}.")
    return analysis.result.notes
