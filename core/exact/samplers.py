"""Draws outcomes under the null hypothesis and returns their costs."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from .problem import Problem
from .small_tables import small_table_costs, small_table_work
from .terms import Floats, Ints, cell_cost

# NumPy's hypergeometric sampler refuses 10⁹ cases of a kind.
_NUMPY_MOST_CASES = 10**9
_NUMBERS_AT_ONCE = 200_000


@dataclass(frozen=True)
class Sampler:
    """``costs(size, generator)`` draws up to ``batch`` outcomes, at ``work`` for each."""

    costs: Callable[[int, Generator], Floats]
    work: float
    batch: int


def cheapest_sampler(problem: Problem) -> Sampler:
    cells, cases = problem.expected.size, problem.total
    batch = max(_NUMBERS_AT_ONCE // cells, 1)
    if problem.is_table:
        per_cell = 150 if cases < _NUMPY_MOST_CASES else 1200
        work = per_cell * problem.df + 25 * cells
        samplers = [Sampler(partial(_table_costs, problem), work, batch)]
        if small := small_table_work(problem):
            samplers.append(Sampler(partial(small_table_costs, problem), *small))
    else:
        samplers = [Sampler(partial(_multinomial_costs, problem), 110 * cells, batch)]
    if cases < 2 * cells:
        batch = max(_NUMBERS_AT_ONCE // cases, 1)
        samplers.append(Sampler(_CaseByCase(problem).costs, 110 * cases, batch))
    return min(samplers, key=lambda sampler: sampler.work)


def hypergeometric(good: Ints, bad: Ints, taken: Ints, generator: Generator) -> Ints:
    """How many good cases are among those taken, at any size.

    Past NumPy's limit, each case is taken by the toss of a coin. That takes a few too many or too
    few, and choosing those at random is the same problem at about the square root of the size.
    """
    if max(good.max(), bad.max()) < _NUMPY_MOST_CASES:
        return generator.hypergeometric(good, bad, taken)
    shape = good.shape
    good, bad, taken = good.ravel(), bad.ravel(), taken.ravel()
    result = np.zeros(len(good), dtype=np.int64)
    places, sign = np.arange(len(good)), np.ones(len(good), dtype=np.int64)
    while len(places):
        # Choosing those left behind keeps the coin's chance at most ½, where it has all its digits.
        most = 2 * taken > good + bad
        result[places] += sign * good * most
        sign, taken = np.where(most, -sign, sign), np.where(most, good + bad - taken, taken)
        chance = taken / np.maximum(good + bad, 1)
        good_taken, bad_taken = generator.binomial(good, chance), generator.binomial(bad, chance)
        result[places] += sign * good_taken
        surplus = good_taken + bad_taken - taken
        good = np.where(surplus > 0, good_taken, good - good_taken)
        bad = np.where(surplus > 0, bad_taken, bad - bad_taken)
        sign, taken = np.where(surplus > 0, -sign, sign), np.abs(surplus)
        places, good, bad, taken, sign = (a[taken > 0] for a in (places, good, bad, taken, sign))
    return result.reshape(shape)


def _multinomial_costs(problem: Problem, size: int, generator: Generator) -> Floats:
    # Rarest first, so that the shares NumPy subtracts from 1 never cancel.
    expected = np.sort(problem.expected[0])
    counts = generator.multinomial(problem.total, expected / expected.sum(), size)
    return cell_cost(problem.statistic, counts, expected).sum(axis=1)


def _table_costs(problem: Problem, size: int, generator: Generator) -> Floats:
    """Halves every block of columns at once, so that a wide table needs few NumPy calls."""
    blocks = np.tile(problem.rows[:, None, None], (1, 1, size))
    for totals in _pair_sums(problem.sizes)[-2::-1]:
        pairs = len(totals) // 2
        taken = np.repeat(totals[: 2 * pairs : 2, None], size, axis=1)
        left = _take_from_rows(blocks[:, :pairs], taken, generator)
        blocks = _unpaired(blocks.swapaxes(0, 1), left.swapaxes(0, 1)).swapaxes(0, 1)
    return cell_cost(problem.statistic, blocks, problem.expected[..., None]).sum(axis=(0, 1))


def _take_from_rows(rows: Ints, taken: Ints, generator: Generator) -> Ints:
    """A multivariate hypergeometric draw along the first axis, by halving it likewise."""
    taken = taken[None]
    for totals in _pair_sums(rows)[-2::-1]:
        pairs = len(totals) // 2
        first = hypergeometric(totals[: 2 * pairs : 2], totals[1::2], taken[:pairs], generator)
        taken = _unpaired(taken, first)
    return taken


def _pair_sums(items: Ints) -> list[Ints]:
    """The items, the sums of neighbouring pairs of them, and so on up to the one total."""
    levels = [items]
    while len(levels[-1]) > 1:
        sums = levels[-1][::2].copy()
        sums[: len(levels[-1]) // 2] += levels[-1][1::2]
        levels.append(sums)
    return levels


def _unpaired(sums: Ints, firsts: Ints) -> Ints:
    """Undoes one level of ``_pair_sums``, given the first item of each pair."""
    pairs = len(firsts)
    items = np.empty((len(sums) + pairs, *sums.shape[1:]), dtype=np.int64)
    items[: 2 * pairs : 2] = firsts
    items[1 : 2 * pairs : 2] = sums[:pairs] - firsts
    items[2 * pairs :] = sums[pairs:]
    return items


class _CaseByCase:
    """For fewer cases than cells: places each case, and visits only the cells that get one."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.expected = problem.expected.ravel()
        self.empty_costs = cell_cost(problem.statistic, 0, self.expected)
        self.all_empty = self.empty_costs.sum()
        self.bounds = np.cumsum(self.expected)

    def costs(self, size: int, generator: Generator) -> Floats:
        problem, cases = self.problem, self.problem.total
        if problem.is_table:
            width = len(problem.sizes)
            columns = np.tile(np.repeat(np.arange(width), problem.sizes), (size, 1))
            row_starts = np.repeat(np.arange(len(problem.rows)) * width, problem.rows)
            cells = np.sort(row_starts + generator.permuted(columns, axis=1), axis=1)
        else:
            # Running sums of exponential gaps are uniform draws that are already in order.
            points = generator.standard_exponential((size, cases + 1)).cumsum(axis=1)
            points *= self.bounds[-1] / points[:, -1:]
            cells = np.searchsorted(self.bounds[:-1], points[:, :-1])
        firsts = np.flatnonzero(np.diff(cells, axis=1, prepend=-1))
        counts, filled = np.diff(firsts, append=cells.size), cells.take(firsts)
        added = cell_cost(problem.statistic, counts, self.expected[filled])
        added -= self.empty_costs[filled]
        draw_starts = np.searchsorted(firsts, np.arange(size) * cases)
        return self.all_empty + np.add.reduceat(added, draw_starts)
