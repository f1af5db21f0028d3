"""The first screen: whether the shares changed, by how much, and how well the two sides agree."""

import math

import streamlit as st

from core import PValue
from core.advice import disagreement, significant
from core.advice.paired import (
    clear_of_zero,
    exact_leads,
    has_interval,
    largest_change_left_open,
    leading_p,
    telling_category,
)
from core.wording import counted

from ..display.answer import Answer
from ..display.formats import number, p_equals, p_value, percent, span, statistic
from ..display.text import plain
from ..inference.verdict import Wording, conclusion, percents_apart
from .analysis import Analysis


def answer(analysis: Analysis, exact: PValue | None) -> Answer:
    result, alpha = analysis.result, analysis.state["alpha"]
    notes = tuple(text for text in result.notes if text not in result.warnings)
    chi2 = f"X² = {statistic(result.statistic)}, df = {result.df:,},"
    p = leading_p(result, exact)
    if p is None:
        rest = f"Meanwhile χ² gives {chi2} {p_equals(result.p, alpha)}."
        return Answer("The exact test will decide.", rest, notes)
    if not result.changed:
        rest = f"All N = {counted(result.n, 'pair')} agree, so there is no change to test (p = 1)."
        notes = (*notes, agreement_sentence(analysis))
        return Answer("No subject changed.", f"{rest} {_ruled_out(analysis)}", notes)

    between = " and ".join(analysis.quoted_sides)
    wording = Wording(
        found=f"There is evidence that the shares differ between {between}",
        not_found=f"These data do not show that the shares differ between {between}",
        undecided=f"Whether the shares differ between {between} is too close to call",
        if_true="With no real change, moves at least this one-sided would turn up in",
    )
    figures = f"{analysis.test_name}," + ("" if analysis.is_2x2 else f" {chi2}")
    lead, figures, meaning = conclusion(wording, p, alpha, figures, result.exact_p or exact)
    verdict = significant(p, alpha)
    rest = f"{figures} {change_sentence(analysis)} {'' if verdict else _ruled_out(analysis)}"
    notes = (*notes, agreement_sentence(analysis), meaning, *_reconciling(analysis, p))
    return Answer(lead, rest.strip(), notes, _borderline(analysis, p, exact))


def change_sentence(analysis: Analysis) -> str:
    result = analysis.result
    i = telling_category(result)
    change, (first, second) = result.differences[i], analysis.quoted_sides
    before, after = percents_apart(*analysis.shares.iloc[i])
    size = f"{_moved(change.value)} percentage points" if change.value else "no change"
    least, most = sorted(100 * abs(end) for end in (change.low, change.high))
    interval = span(least, most)
    if change.low < 0 < change.high:
        interval = f"{_moved(change.high)} to {_moved(change.low)}"
    largest = ", the largest change" * (not analysis.is_2x2 and change.value != 0)
    return (
        f"Of N = {counted(result.n, 'pair')}, {before} are {analysis.quoted_labels[i]} in {first} "
        f"and {after} in {second}: {size}{largest} (95% interval {interval})."
    )


def agreement_sentence(analysis: Analysis) -> str:
    kappa = analysis.kappa
    if math.isnan(kappa.value):
        return "Kappa is undefined, because every pair is in one category."
    interval = f", 95% interval {span(kappa.low, kappa.high, 2)}" if has_interval(kappa) else ""
    return (
        f"The two agree in {percent(kappa.observed)} of pairs, where chance alone would give "
        f"{percent(kappa.chance)} (Cohen's κ = {number(round(kappa.value, 12), 3)}{interval})."
    )


def side_by_side(analysis: Analysis) -> None:
    result, alpha = analysis.result, analysis.state["alpha"]
    if not result.changed:
        return
    tests = {"Stuart–Maxwell χ² p": result.p, "Bowker's symmetry p": result.symmetry_p}
    if result.mid_p and result.exact_p:
        tests = {"Mid-p": result.mid_p, "Exact p": result.exact_p, "χ² p": result.p}
    with st.container(horizontal=True, key="forms"):
        for name, p in tests.items():
            st.metric(name, plain(p_value(p, alpha)), border=True)
        st.metric("Cohen's κ", plain(number(round(analysis.kappa.value, 12), 3)), border=True)


def _moved(first_minus_second: float) -> str:
    way = "down" if first_minus_second > 0 else "up"
    return f"{way} {number(100 * abs(first_minus_second), 3)}"


def _ruled_out(analysis: Analysis) -> str:
    most = largest_change_left_open(analysis.result)
    if most >= 0.5:
        return "These pairs are too few to rule out even a large change."
    return f"The data rule out a change of over {number(100 * most, 3)} points in any share."


def _borderline(analysis: Analysis, lead: PValue, exact: PValue | None) -> tuple[str, ...]:
    """Other p-values for the same question that fall on the other side of α."""
    result, alpha = analysis.result, analysis.state["alpha"]
    others = {"the exact test": result.exact_p or exact, "the χ² approximation": result.p}
    parting = [
        f"{name} gives {p_equals(p, alpha)}"
        for name, p in others.items()
        if p and {significant(p, alpha), significant(lead, alpha)} == {True, False}
    ]
    if not parting:
        return ()
    return (
        f"The verdict is borderline: {' and '.join(parting)}, on the other side of α. The answer "
        f"uses the {analysis.test_name}.",
    )


def _reconciling(analysis: Analysis, lead: PValue) -> list[str]:
    """Why the figures beside the verdict may seem to say otherwise."""
    result, alpha = analysis.result, analysis.state["alpha"]
    verdict, any_clear = significant(lead, alpha), bool(clear_of_zero(result).any())
    notes = [disagreement("the change", any_clear, verdict, alpha)]
    if analysis.is_2x2:
        return list(filter(None, notes))
    if verdict and not any_clear:
        notes = ["No one category's change is clear on its own; the test weighs them together."]
    if exact_leads(result):
        notes.append("Few pairs differ, too few for the χ² curve, so the answer uses the exact p.")
    if significant(result.symmetry_p, alpha) != verdict:
        notes.append(
            "Bowker's test asks another question: whether the moves between each two categories "
            "balance."
        )
    return list(filter(None, notes))
