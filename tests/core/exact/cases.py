"""Seeded inputs for either test, each able to give its p-value in several ways."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core import exact_goodness_of_fit, exact_independence
from core.exact.model.budget import BUDGETS, Meter
from core.exact.model.problem import fit_problem, table_problem
from tests.core.exact.brute_force import Outcomes


@dataclass
class Case:
    """A table, or with ``weights`` the counts of a test of goodness of fit."""

    counts: list
    weights: list | None = None

    def p(self, statistic, **options):
        if self.weights is None:
            return exact_independence(self.counts, statistic, **options)
        return exact_goodness_of_fit(self.counts, self.weights, statistic, **options)

    def problem(self, statistic):
        if self.weights is None:
            return table_problem(np.array(self.counts), statistic)
        return fit_problem(np.array(self.counts), np.array(self.weights, dtype=float), statistic)

    @cached_property
    def outcomes(self):
        if self.weights is None:
            return Outcomes.of_table(self.counts)
        return Outcomes.of_counts(self.counts, self.weights)

    def shuffled(self, generator):
        counts = np.array(self.counts)
        order = generator.permutation(len(counts))
        if self.weights is None:
            return Case(generator.permutation(counts[order], axis=1).T.tolist())
        return Case(counts[order].tolist(), np.array(self.weights)[order].tolist())


def new_meter():
    return Meter(BUDGETS["default"])


def random_table(generator, shape, cases, evenness=20):
    """No row or column is empty."""
    shares = generator.dirichlet(np.full(np.prod(shape), evenness))
    counts = generator.multinomial(cases, shares).reshape(shape)
    counts[~counts.any(axis=1), 0] = 1
    counts[0, ~counts.any(axis=0)] = 1
    return Case(counts.tolist())


def small_case(seed):
    """Few enough outcomes to list, and more than one free cell."""
    generator = np.random.default_rng(seed)
    evenness = generator.choice([0.2, 1, 20])
    if seed % 2:
        sizes = [((2, 3), 40), ((2, 5), 20), ((3, 3), 18), ((4, 3), 12), ((4, 4), 8), ((3, 5), 9)]
        shape, most = sizes[generator.integers(len(sizes))]
        return random_table(generator, shape, generator.integers(most // 2, most), evenness)
    length, most = [(3, 30), (4, 14), (5, 9), (7, 6)][generator.integers(4)]
    counts = generator.multinomial(
        generator.integers(2, most), generator.dirichlet(np.full(length, evenness))
    )
    weights = generator.integers(1, generator.choice([2, 4, 100]), length) / 10
    return Case(counts.tolist(), weights.tolist())
