"""The last resort: a seeded estimate of p, or an upper bound where p is too small for one."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from ...pvalue import PValue, from_simulation
from ..model.budget import Meter
from ..model.problem import Problem
from .samplers import cheapest_sampler

_FEWEST_DRAWS = 20


def simulated_p(problem: Problem, seed: int, meter: Meter) -> PValue:
    sampler = cheapest_sampler(problem)

    def hits(size: int, generator: Generator) -> int:
        return int((sampler.costs(size, generator) >= problem.threshold).sum())

    return simulated_share(hits, sampler.work, sampler.batch, seed, meter)


def simulated_share(
    hits: Callable[[int, Generator], int], work: float, batch: int, seed: int, meter: Meter
) -> PValue:
    """``hits`` counts the extreme samples in a batch, and ``work`` is the price of one sample."""
    affordable = max(meter.budget.work - meter.spent, meter.budget.work / 4) / work
    draws = min(meter.budget.draws, max(int(affordable), _FEWEST_DRAWS))
    meter.finish_in(draws * work)
    generator = np.random.default_rng(seed)
    found = 0
    for start in range(0, draws, batch):
        size = min(batch, draws - start)
        found += hits(size, generator)
        meter.spend(size * work)
    return from_simulation(found, draws)
