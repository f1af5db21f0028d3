"""Exact p-values for the tests that rest on one sum: trend, and 2×2 layers."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from ..progress import Progress
from ..pvalue import PValue, from_log
from ..validation import check_choice
from .direct.layer_sums import layer_sum_log_p
from .direct.score_sums import ScoredRows, score_sum_log_p
from .model.budget import BUDGETS, Meter, OverBudgetError
from .model.terms import Floats, Ints
from .simulation.estimate import simulated_share
from .simulation.samplers import hypergeometric

_DRAW_WORK = 250
_DRAWS_AT_ONCE = 20_000
_NUMBERS_AT_ONCE = 1_000_000
_SEED = 0


def score_sum_p(counts: Ints, scores: Floats, budget: str, progress: Progress | None) -> PValue:
    """For a table of two columns whose rows have ``scores``."""
    meter, rows = _meter(budget, progress), ScoredRows.of(counts, scores)
    try:
        return from_log(score_sum_log_p(rows, meter), "exact")
    except OverBudgetError:
        draw = rows.draw
    means = rows.sizes * (draw.taken / draw.cases)

    def deviations(size: int, generator: Generator) -> Floats:
        total, taken, left = np.zeros(size), np.full(size, draw.taken), draw.cases
        for cases, mean, score in zip(rows.sizes.tolist(), means, rows.scores, strict=True):
            left -= cases
            hits = hypergeometric(np.full(size, cases), np.full(size, left), taken, generator)
            total, taken = total + score * (hits - mean), taken - hits
        return total

    observed = float(rows.scores @ (rows.hits - means))
    return _by_distance(deviations, observed, len(means), _DRAWS_AT_ONCE, meter)


def layer_sum_p(layers: Ints, statistic: float, budget: str, progress: Progress | None) -> PValue:
    """For 2×2 layers without an empty line, whose χ² is ``statistic``."""
    meter = _meter(budget, progress)
    try:
        return from_log(layer_sum_log_p(layers, statistic, meter), "exact")
    except OverBudgetError:
        (first, second), taken = layers.sum(axis=2).T, layers[:, :, 0].sum(axis=1)
    means = first * (taken / (first + second))

    def deviations(size: int, generator: Generator) -> Floats:
        good, bad, drawn = (np.tile(x, (size, 1)) for x in (first, second, taken))
        return (hypergeometric(good, bad, drawn, generator) - means).sum(axis=1)

    # A sum too wide to work out is all but symmetric, so distance ranks it as probability would.
    observed, batch = (layers[:, 0, 0] - means).sum(), _NUMBERS_AT_ONCE // len(layers)
    return _by_distance(deviations, observed, len(layers), min(batch, _DRAWS_AT_ONCE), meter)


def _meter(budget: str, progress: Progress | None) -> Meter:
    check_choice(budget, "The budget", BUDGETS)
    return Meter(BUDGETS[budget], progress)


def _by_distance(
    deviations: Callable[[int, Generator], Floats],
    observed: float,
    terms: int,
    batch: int,
    meter: Meter,
) -> PValue:
    least = abs(observed) * (1 - 1e-9) - 1e-9

    def hits(size: int, generator: Generator) -> int:
        return int((np.abs(deviations(size, generator)) >= least).sum())

    return simulated_share(hits, _DRAW_WORK * terms, batch, _SEED, meter)
