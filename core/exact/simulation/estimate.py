"""The last resort: a seeded estimate of p, or an upper bound where p is too small for one."""

import numpy as np

from ...pvalue import PValue, from_simulation
from ..model.budget import Meter
from ..model.problem import Problem
from .samplers import cheapest_sampler

_FEWEST_DRAWS = 20


def simulated_p(problem: Problem, seed: int, meter: Meter) -> PValue:
    sampler = cheapest_sampler(problem)
    affordable = max(meter.budget.work - meter.spent, meter.budget.work / 4) / sampler.work
    draws = min(meter.budget.draws, max(int(affordable), _FEWEST_DRAWS))
    meter.finish_in(draws * sampler.work)
    generator = np.random.default_rng(seed)
    hits = 0
    for start in range(0, draws, sampler.batch):
        size = min(sampler.batch, draws - start)
        hits += int((sampler.costs(size, generator) >= problem.threshold).sum())
        meter.spend(size * sampler.work)
    return from_simulation(hits, draws)
