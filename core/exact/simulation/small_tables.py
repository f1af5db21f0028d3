"""Draws tables with few rows and modest counts from look-up tables.

Given its total, a column is a binomial draw from what each row has left. All rows but the largest
are drawn freely, the largest takes the rest, and the column is kept with a chance proportional to
that row's binomial probability. A binomial has one varying parameter where a hypergeometric count
has three, so its quantiles fit in a table.
"""

import math

import numpy as np
from numpy.random import Generator

from ..model.problem import Problem
from ..model.terms import Floats, Ints, cell_cost, log_poisson

_MOST_CASES = 20_000
_MOST_BATCH = 100_000
_MOST_BATCH_WORK = 1e8
_QUANTILES = 1024


def small_table_work(problem: Problem) -> tuple[float, int] | None:
    """The work for one table and the size of a batch, or None where the method does not suit."""
    if problem.total > _MOST_CASES:
        return None
    tries = math.sqrt(problem.total / problem.rows[-1])
    drawing = (len(problem.sizes) - 1) * len(problem.rows) * (10 * tries + 6)
    batch = int(min(_MOST_BATCH, _MOST_BATCH_WORK / drawing)) + 1
    lines, widths = 4 * np.sqrt(problem.rows[:, None]), 24 + 17 * np.sqrt(problem.expected)
    tabulating = float((4e5 + lines * (3 * _QUANTILES + 30 * widths)).sum())
    return drawing + tabulating / batch, batch


def small_table_costs(problem: Problem, size: int, generator: Generator) -> Floats:
    remaining = [np.full(size, total) for total in problem.rows]
    costs = np.zeros(size)
    last = len(problem.sizes) - 1
    for column, total in enumerate(problem.sizes):
        counts = remaining
        if column < last:
            counts = _column(remaining, total, total / problem.sizes[column:].sum(), generator)
        for row, expected in enumerate(problem.expected[:, column]):
            possible = np.arange(counts[row].max() + 1)
            costs += cell_cost(problem.statistic, possible, expected).take(counts[row])
            remaining[row] -= counts[row]
    return costs


class _Binomials:
    """Binomial distributions with one chance, for the range of ``trials``."""

    def __init__(self, trials: Ints, chance: float) -> None:
        fewest, most = int(trials.min()), int(trials.max())
        self.lines = trials - fewest
        # By Bernstein's bound, under 1e-15 of the probability lies further from the mean.
        reach = 12 + math.sqrt(144 + 72 * most * chance * (1 - chance))
        self.lowest = max(int(fewest * chance - reach), 0)
        counts = np.arange(self.lowest, min(int(most * chance + reach), most) + 1)
        failures = np.arange(fewest, most + 1)[:, None] - counts
        low = max(int(failures.min()), 0)
        log_failures = log_poisson(np.arange(low, failures.max() + 1), (most + 1) * (1 - chance))
        logs = log_poisson(counts, (most + 1) * chance) + log_failures.take(
            failures - low, mode="clip"
        )
        logs[failures < 0] = -np.inf
        self.relative = np.exp(logs - logs.max(axis=1, keepdims=True))
        self.width = len(counts)

        cumulative = self.relative.cumsum(axis=1)
        cumulative /= cumulative[:, -1:]
        self.steps = (_QUANTILES * (cumulative + np.arange(len(logs))[:, None])).ravel()
        # The count for each slice of probability, or −1 where a step of the CDF falls inside it.
        slices = np.diff(np.ceil(self.steps).astype(np.intp), prepend=0)
        self.quantiles = np.repeat(np.tile(counts.astype(np.int16), len(logs)), slices)
        self.quantiles[self.steps[self.steps % 1 > 0].astype(np.intp)] = -1

    def draw(self, which: Ints | slice, generator: Generator) -> Ints:
        lines = self.lines[which]
        slices = lines * _QUANTILES + _random_slices(len(lines), generator)
        counts = self.quantiles.take(slices)
        split = np.flatnonzero(counts < 0)
        points = slices[split] + generator.random(len(split)) * (1 - 1e-9)
        found = np.searchsorted(self.steps, points, side="right")
        counts[split] = found - lines[split] * self.width + self.lowest
        return counts

    def accepts(self, which: Ints | slice, counts: Ints, generator: Generator) -> Ints:
        offsets = counts - self.lowest
        chances = self.relative.take(self.lines[which] * self.width + offsets, mode="clip")
        return (generator.random(len(counts)) < chances) & (offsets >= 0) & (offsets < self.width)


def _random_slices(size: int, generator: Generator) -> Ints:
    """Four uniform slice numbers from each 64 random bits."""
    bits = generator.bit_generator.random_raw(-(-size // 4)).astype("<u8", copy=False)
    return bits.view("<u2")[:size] & (_QUANTILES - 1)


def _column(remaining: list[Ints], total: int, chance: float, generator: Generator) -> list[Ints]:
    *free, largest = (_Binomials(trials, chance) for trials in remaining)
    counts = [np.empty(len(trials), dtype=np.intp) for trials in remaining]
    pending = np.arange(len(remaining[0]))
    while len(pending):
        # The last few get several tries at once; any accepted one will do.
        tries = np.tile(pending, 8) if len(pending) < 500 else pending
        drawn = [row.draw(tries, generator) for row in free]
        drawn.append(total - sum(drawn[1:], drawn[0]))
        accepted = np.flatnonzero(largest.accepts(tries, drawn[-1], generator))
        if tries is not pending:
            accepted = accepted[np.unique(tries[accepted], return_index=True)[1]]
        done = tries.take(accepted)
        for row_counts, row_drawn in zip(counts, drawn, strict=True):
            row_counts[done] = row_drawn.take(accepted)
        waiting = np.ones(len(pending), dtype=bool)
        waiting[accepted % len(pending)] = False
        pending = pending.take(np.flatnonzero(waiting))
    return counts
