"""The verdict within layers, and each layer's line."""

import math

import pandas as pd

from core import PValue
from core.advice import disagreement, significant
from core.advice.contrasts import contrast
from core.advice.design import effects_cancel, exact_leads_layers, reverses, too_sparse
from core.counts import CountTable, without_empty_lines
from core.effects import Estimate
from core.layered.each import TableSummary

from ...display.answer import Answer
from ...display.formats import MISSING, number, p_equals, p_in_full, p_value, span, statistic
from ...display.labels import quoted_apart
from ...inference.verdict import borderline, conclusion, percents_apart, second_opinion
from ..analysis import contrast_names, subject
from ..answer import related
from .analysis import Split

ADDED_UP = "All added up"


def split_answer(split: Split, exact: PValue | None) -> Answer:
    """``exact`` is None until it has been worked out, and beyond 2×2."""
    result, alpha = split.result, split.state["alpha"]
    chi2 = f"Cochran–Mantel–Haenszel χ² = {statistic(result.statistic)}, df = {result.df:,},"
    if exact is None and exact_leads_layers(result):
        return Answer("The exact test will decide.", "", result.notes)
    p = split.lead(exact)
    wording = related(subject(split.table), " on average" * _layers_differ(split) + split.within)
    lead, figures, meaning = conclusion(
        wording, p, alpha, "exact test within layers," if p is exact else chi2, exact
    )
    verdict = significant(p, alpha)
    notes = [*result.notes, meaning]
    if exact and p is not exact:
        notes.append(second_opinion("exact test", exact, alpha))
    if ratio := split.turned.odds_ratio:
        excludes_none = not ratio.low <= 1 <= ratio.high
        doubt = disagreement("the odds ratio", excludes_none, verdict, alpha, exact=p is exact)
        notes += filter(None, [doubt, _agreement_note(split)])
    return Answer(
        lead, f"{figures} {_effect(split, verdict)}", tuple(notes), tuple(_warnings(split, exact))
    )


def layers_table(split: Split, *, in_full: bool = False) -> pd.DataFrame:
    """``in_full`` keeps all digits, for a download."""
    alpha = split.state["alpha"]

    def line(layer: TableSummary) -> dict[str, object]:
        x, p = layer.effect, layer.p
        if x is None or p is None:
            return {"N": layer.n}
        if in_full:
            ends = {"95% from": x.low, "95% to": x.high, "p": p_in_full(p)}
        else:
            ends = {"95% interval": span(x.low, x.high), "p": p_value(p, alpha)}
        kind = "exact" if p.method == "exact" else "χ², rough" if layer.rough else "χ²"
        return {"N": layer.n, split.measure: x.value, **ends, "Test": kind}

    lines = [line(layer) for layer in (*split.each.values(), split.pooled)]
    table = pd.DataFrame(lines, pd.Index([*split.each, ADDED_UP], name=split.factor), dtype=object)
    return table.fillna(MISSING)


def _layers_differ(split: Split) -> bool:
    agree, alpha = split.result.homogeneity_p, split.state["alpha"]
    return bool(significant(agree, alpha)) if agree else effects_cancel(split.result, alpha)


def _effect(split: Split, verdict: bool | None) -> str:
    event, group, reference = contrast_names(split.contrast, split.table)
    start, ratio = f"With N = {split.result.n:,},", split.turned.odds_ratio
    if ratio is None:
        return f"{start} {_clearest_layer(split)}"
    sentence = (
        f"{start} the common odds ratio for {event} in {group} against {reference} is "
        f"{_with_interval(ratio)}."
    )
    if verdict is False and ratio.low <= 1 <= ratio.high:
        sentence += " The data rule out a common ratio outside that interval."
    return sentence


def _clearest_layer(split: Split) -> str:
    tested = {name: layer.p.log10 for name, layer in split.each.items() if layer.p}
    if not tested:
        return "the layers are too small to describe one by one."
    name = min(tested, key=tested.__getitem__)
    k = split.result.layers.index(name)
    result = split.result
    layer = without_empty_lines(CountTable(result.observed[k], result.rows, result.columns, ()))
    chosen = contrast(layer.counts, layer.rows, layer.columns, split.contrast.side)
    event, group, reference = contrast_names(chosen, split.table)
    first, second = percents_apart(*chosen.shares(layer.counts))
    return (
        f"the clearest difference is in {quoted_apart(split.result.layers)[k]}, where {event} "
        f"makes up {first} of {group}, against {second} of {reference}."
    )


def _with_interval(ratio: Estimate) -> str:
    value = "infinite" if math.isinf(ratio.value) else number(ratio.value, 3)
    return f"{value} (95% interval {span(ratio.low, ratio.high)})"


def _agreement_note(split: Split) -> str | None:
    agree = split.result.homogeneity_p
    if agree is None or _layers_differ(split):
        return None
    figure = p_equals(agree, split.state["alpha"])
    return f"The layers' odds ratios do not clearly differ (Breslow–Day–Tarone, {figure})."


def _warnings(split: Split, exact: PValue | None) -> list[str]:
    result, alpha = split.result, split.state["alpha"]
    warnings = []
    if reverses(result, split.contrast, alpha):
        warnings.append(
            "Adding the layers up reverses the effect (Simpson's paradox). "
            f"{reversal_sentence(split)} The answer here compares like with like."
        )
    if _layers_differ(split):
        finding = "Some layers show a relation of their own"
        if agree := result.homogeneity_p:
            finding = (
                f"The layers' odds ratios differ (Breslow–Day–Tarone, {p_equals(agree, alpha)})"
            )
        warnings.append(
            f"{finding}. One average can hide effects that are stronger, or opposite, in some "
            "layers, so report each."
        )
    if exact_leads_layers(result):
        warnings.append("The counts are too small for χ², so the answer uses the exact p.")
    elif too_sparse(result):
        warnings.append("The counts are small, so p is only a rough guide. Merge rare categories.")
    return [*warnings, *borderline(split.lead(exact), exact, alpha)]


def reversal_sentence(split: Split) -> str:
    event, group, reference = contrast_names(split.contrast, split.table)
    first, second = split.contrast.shares(split.result.observed.sum(axis=0))
    pooled, within = ("more", "less") if first > second else ("less", "more")
    sentence = (
        f"Added up, {event} is {pooled} common in {group} than in {reference}, but{split.within} "
        f"it is on balance {within} common"
    )
    if split.turned.odds_ratio and split.pooled.effect:
        ratios = (number(x.value, 3) for x in (split.pooled.effect, split.turned.odds_ratio))
        sentence += f" (odds ratio {' against '.join(ratios)})"
    return f"{sentence}."
