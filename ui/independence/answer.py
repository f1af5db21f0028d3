"""The first screen: the verdict, and the formulas side by side."""

import math

import streamlit as st

from core import PValue
from core.advice import disagreement, significant, size_word
from core.advice.contrasts import SMALL_GROUP
from core.effects import TwoByTwo
from core.independence import IndependenceResult
from core.independence.forms import forms_for

from ..display.answer import Answer
from ..display.formats import number, p_equals, p_kind, span, statistic
from ..inference.verdict import (
    TOO_FEW,
    Wording,
    borderline,
    conclusion,
    effect_sentence,
    percents_apart,
    second_opinion,
)
from .analysis import Analysis, contrast_names

_ONE_NUMBER = (
    "These are one number. Each is computed by its own formula, but the formulas are "
    "rearrangements of each other, so none is more accurate."
)


def answer(analysis: Analysis, exact: PValue | None) -> Answer:
    """``exact`` is None until it has been worked out."""
    result, alpha = analysis.result, analysis.state["alpha"]
    chi2 = f"X² = {statistic(result.pearson)}, df = {result.df:,},"
    by_chi2 = f"{chi2} {p_equals(result.p, alpha)}"
    p, figures = result.p, chi2
    notes: list[str] = []
    warnings: list[str] = []
    if analysis.exact_leads:
        if exact is None:
            rest = f"Meanwhile χ² gives {by_chi2}."
            return Answer("The exact test will decide.", rest, result.notes, (f"{result.warning}",))
        p, figures = exact, f"{analysis.exact_name},"
        warnings.append(
            f"{result.warning} So the answer uses the exact p, and not that of χ² ({by_chi2})."
        )
        notes += [f"This p is {p_kind(exact)}."] * (exact.method != "exact")
    elif exact:
        notes.append(second_opinion(analysis.exact_name, exact, alpha))
        warnings += borderline(p, exact, alpha)

    lead, figures, meaning = conclusion(related(analysis.subject), p, alpha, figures, exact)
    effect, doubt = _effect(analysis, significant(p, alpha))
    return Answer(
        lead,
        f"{figures} {relation_sentence(analysis)} {effect}",
        (*result.notes, meaning, *notes, *filter(None, [doubt])),
        tuple(warnings),
    )


def related(subject: str, where: str = "") -> Wording:
    return Wording(
        found=f"There is evidence that {subject} are related{where}",
        not_found=f"These data do not show that {subject} are related{where}",
        undecided=f"Whether {subject} are related{where} is too close to call",
        if_true=f"If they were unrelated{where}, counts at least this uneven would turn up in",
    )


def relation_sentence(analysis: Analysis) -> str:
    result, chosen = analysis.result, analysis.contrast
    event, group, reference = contrast_names(chosen, analysis.table)
    first, second = percents_apart(*chosen.shares(result.observed))
    shares = f"{event} makes up {first} of {group}, against {second} of {reference}."
    if result.pearson == 0 and result.df > 1:
        return f"With N = {result.n:,}, every group has exactly the same shares."
    if result.df == 1:
        return f"With N = {result.n:,}, {shares}"
    among = f" between groups of {SMALL_GROUP} or more" * chosen.skips_small
    return f"With N = {result.n:,}, the largest difference{among} is that {shares}"


def side_by_side(result: IndependenceResult) -> None:
    with st.container(horizontal=True, key="forms", gap="small"):
        for key, form in forms_for(result.observed.shape).items():
            value = getattr(result, key)
            # The strip has no room for thirteen digits and their commas.
            shown = number(value, 7) if value < 1e7 else f"{value:.6e}"
            st.metric(form.name, shown, width="content")
        st.caption("One number, by rearranged formulas.", help=_ONE_NUMBER, width="content")


def _effect(analysis: Analysis, verdict: bool | None) -> tuple[str, str | None]:
    """The effect's size or what is ruled out, and why its interval disagrees, if it does."""
    size, groups = analysis.size, analysis.two_groups
    if groups is None:
        word = size_word(analysis.result, size, verdict)
        sentence = effect_sentence("The association", "Cramér's V", size, verdict, word)
        name, excludes_none = "V", size.low > 0
    elif verdict:
        sentence, ratio = _risk_ratio_sentence(groups), groups.risk_ratio
        name, excludes_none = "the risk ratio", not ratio.low <= 1 <= ratio.high
    else:
        return _ruled_out_sentence(groups), None
    alpha, exact = analysis.state["alpha"], analysis.exact_leads
    # After a null result the sentence gives no interval.
    return sentence, disagreement(name, excludes_none, verdict or None, alpha, exact=exact)


def _risk_ratio_sentence(groups: TwoByTwo) -> str:
    ratio = groups.risk_ratio
    value = "infinite" if math.isinf(ratio.value) else number(ratio.value, 3)
    return (
        f"The risk ratio is {value} (95% interval {span(ratio.low, ratio.high)}); it does not "
        "hold for a case-control study."
    )


def _ruled_out_sentence(groups: TwoByTwo) -> str:
    difference = groups.risk_difference
    most = 100 * max(abs(difference.low), abs(difference.high))
    if most > 90:
        return TOO_FEW
    return (
        f"With 95% confidence the data rule out a true difference above {number(most, 2)} "
        "percentage points; a smaller one is still possible."
    )
