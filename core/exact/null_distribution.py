"""The whole null distribution of Pearson's X², for inputs small enough to plot it."""

import math
from dataclasses import dataclass

import numpy as np

from .model.budget import Budget, Meter, OverBudgetError
from .model.problem import Problem
from .model.terms import NEVER, Floats
from .network.graph import build_network
from .network.partial_sums import WORK_PER_ENTRY, PartialSums, Transfer, gather

_BUDGET = Budget(work=6e7, stored=1_000_000, draws=0)
_LOG_NEGLIGIBLE = math.log(1e-10)
# The budget has room for under two million entries, so those below this add up to under 1e-9.
_LOG_FLOOR = math.log(5e-16)


@dataclass(frozen=True, eq=False)
class NullDistribution:
    """Ascending values of X² and their probabilities. Under 1e-9 in all is left out."""

    values: Floats
    probabilities: Floats


def null_distribution(problem: Problem) -> NullDistribution | None:
    meter = Meter(_BUDGET)
    sums = PartialSums.at_end()
    try:
        layers = build_network(problem, math.inf, _LOG_NEGLIGIBLE, meter)
        for layer in layers:
            first = sums.starts[layer.source]
            lengths = sums.starts[layer.source + 1] - first - 1
            transfer = Transfer(
                sums, layer.target, layer.cost, layer.log_probability, first, lengths
            )
            meter.require(WORK_PER_ENTRY * transfer.size)
            sums = gather(transfer, np.full(layer.target.max() + 1, NEVER), meter, _LOG_FLOOR)
    except OverBudgetError:
        return None
    values = 2 * sums.values[:-1]
    # Two roundings of one value can fall on either side of a boundary between keys.
    distinct = np.flatnonzero(np.diff(values, prepend=-1) > 1e-12 * (1 + values))
    return NullDistribution(values[distinct], np.add.reduceat(np.exp(sums.log_mass[:-1]), distinct))
