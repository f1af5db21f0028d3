"""The exact test for 2×2 layers: the distribution of the sum of their top left cells."""

import math

import numpy as np

from ..model.binomial import NEGLIGIBLE, Draw
from ..model.budget import Meter
from ..model.terms import NEVER, Floats, Ints, log_sum

_LAYER_WORK, _PRODUCT_WORK, _LOG_PRODUCT_WORK = 3e5, 0.5, 30
# Above this log probability, plain products cannot underflow.
_PLAIN_FLOOR = -690
# Sums whose probabilities agree this closely are tied, as in R's mantelhaen.test.
_TIE = 1e-7


def layer_sum_log_p(layers: Ints, statistic: float, meter: Meter) -> float:
    """Adds the sums that are no likelier than the observed one. No layer has an empty line.

    The χ² ``statistic`` suggests how far into the tails to go. Where that proves too little, the
    chance of the observed layers themselves is a floor that cannot fail.
    """
    meter.spend(_LAYER_WORK * len(layers))
    log_floor = _log_observed(layers)
    if (hoped := -0.7 * statistic - 20) > log_floor:
        logs, log_own = _sums(layers, hoped - NEGLIGIBLE, meter)
        if log_own >= hoped:
            return log_sum(logs[logs <= log_own + _TIE])
    logs, log_own = _sums(layers, log_floor - NEGLIGIBLE, meter)
    return log_sum(logs[logs <= log_own + _TIE])


def _log_observed(layers: Ints) -> float:
    return math.fsum(
        float(_log_terms(a, a + b, c + d, a + c)) for (a, b), (c, d) in layers.tolist()
    )


def _log_terms(hits: Ints | int, first: int, second: int, taken: int) -> Floats:
    draw = Draw(taken, first + second)
    return draw.log_binomial(hits, first) + draw.log_binomial(taken - hits, second) - draw.log_total


def _sums(layers: Ints, log_floor: float, meter: Meter) -> tuple[Floats, float]:
    """The log probabilities of the sums above the floor, and that of the observed sum."""
    logs, own = np.zeros(1), 0
    for (a, b), (c, d) in layers.tolist():
        meter.spend(_LAYER_WORK)
        hits = Draw(a + c, a + b + c + d).likely_hits(a + b, log_floor, meter)
        logs = _convolved(logs, _log_terms(hits, a + b, c + d, a + c), log_floor, meter)
        kept = np.flatnonzero(logs >= log_floor)
        logs, own = logs[kept[0] : kept[-1] + 1], own + a - int(hits[0] + kept[0])
    return logs, float(logs[own]) if 0 <= own < len(logs) else NEVER


def _convolved(first: Floats, second: Floats, log_floor: float, meter: Meter) -> Floats:
    if log_floor > _PLAIN_FLOOR:
        meter.spend(_PRODUCT_WORK * len(first) * len(second))
        return np.log(np.maximum(np.convolve(np.exp(first), np.exp(second)), 1e-305))
    short, long = sorted((first, second), key=len)
    meter.require(_LOG_PRODUCT_WORK * len(short) * len(long))
    logs = np.full(len(short) + len(long) - 1, NEVER)
    for start, term in enumerate(short):
        meter.spend(_LOG_PRODUCT_WORK * len(long))
        part = logs[start : start + len(long)]
        np.logaddexp(part, long + term, out=part)
    return logs
