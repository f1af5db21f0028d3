"""Lists the ways to fill a column that can matter to p."""

import math
from dataclasses import dataclass

import numpy as np

from .budget import Meter, OverBudgetError
from .problem import Problem
from .terms import Floats, Ints, cell_cost, log_poisson, stirling_remainder

# A cell allowed a cost beyond this has a window too wide for any method.
_MOST_REACH = 1e7
_WORK_PER_COLUMN = 2e5
_WORK_PER_CELL_VALUE = 100
_WORK_PER_CANDIDATE = 8


@dataclass(frozen=True, eq=False)
class Fillings:
    """Ways to fill one column: ``counts`` has a line per row and an entry per filling."""

    counts: Ints
    cost: Floats
    log_weight: Floats


@dataclass(frozen=True, eq=False)
class Windows:
    """The lowest and highest count considered for each cell."""

    low: Ints
    high: Ints

    def values(self, column: int) -> tuple[Ints, Ints]:
        """A line of counts for each row, padded to one length, and which are not padding."""
        low, high = self.low[:, column, None], self.high[:, column, None]
        counts = low + np.arange((high - low).max() + 1)
        return np.minimum(counts, high), counts <= high


class LeastCosts:
    """The least that a row can cost over some columns, given its total in them.

    Costs are convex, so the cheapest way to add a count is always the smallest rise left.
    """

    def __init__(self, problem: Problem, windows: Windows, meter: Meter) -> None:
        low, high = windows.low[..., None], windows.high[..., None]
        width = int((high - low).max()) + 1
        size = low.size * width
        meter.require(size * (_WORK_PER_CELL_VALUE + 20 * low.shape[1]), stored=4 * size)
        meter.spend(size * _WORK_PER_CELL_VALUE)
        counts = low + np.arange(width)
        costs = cell_cost(problem.statistic, counts, problem.expected[..., None])
        rises = np.where(counts[..., 1:] <= high, np.diff(costs), np.inf).reshape(len(low), -1)
        order = np.argsort(rises, axis=1)
        self._rises = np.take_along_axis(rises, order, axis=1)
        self._owners = order // max(width - 1, 1)
        self._lowest_counts = windows.low
        self._lowest_costs = costs[..., 0]
        self._meter = meter

    def over(self, chosen: Ints, totals: Ints) -> Floats:
        """``chosen`` is true for the columns; ``totals`` has a line of totals for each row."""
        self._meter.spend(10 * self._rises.size)
        rises = self._rises[chosen[self._owners]].reshape(len(totals), -1)
        start = self._lowest_costs[:, chosen].sum(axis=1)
        least = np.column_stack([start, rises, np.full(len(totals), np.inf)]).cumsum(axis=1)
        added = totals - self._lowest_counts[:, chosen].sum(axis=1, keepdims=True)
        # Index −1, the last, is the infinite cost of a total that the windows rule out.
        return np.take_along_axis(least, np.clip(added, -1, rises.shape[1] + 1), axis=1)


def cheap_windows(problem: Problem) -> Windows:
    """Any outcome with a cell outside these is at least as extreme as the observed one."""
    below = np.floor(problem.expected)
    least = cell_cost(problem.statistic, np.stack([below, below + 1]), problem.expected).min(axis=0)
    reach = max(problem.cost - least.sum(), 0) + least + problem.tolerance
    return _windows(problem, reach, skewed=problem.statistic != "pearson")


def likely_windows(problem: Problem, log_negligible: float) -> Windows:
    """The chance that any cell falls outside these is at most half the negligible amount."""
    # Chernoff's bound for a Poisson count holds for binomial and hypergeometric ones too.
    reach = math.log(4 * problem.expected.size) - log_negligible
    return _windows(problem, np.array(reach), skewed=True)


def cheap_fillings(
    problem: Problem, windows: Windows, least: LeastCosts, column: int, most: float, meter: Meter
) -> Fillings:
    """Every filling found in an outcome less extreme than the observed one."""
    counts, inside = windows.values(column)
    others = np.arange(len(problem.sizes)) != column
    scores = cell_cost(problem.statistic, counts, problem.expected[:, column, None])
    scores += least.over(others, problem.rows[:, None] - counts)
    scores[~inside] = np.inf
    return _fillings(problem, column, counts, scores, problem.cost + problem.tolerance, most, meter)


def likely_fillings(
    problem: Problem,
    windows: Windows,
    log_negligible: float,
    column: int,
    most: float,
    meter: Meter,
) -> Fillings:
    """Over all columns, the fillings left out have at most half the negligible probability."""
    widths = windows.high[:, column] - windows.low[:, column] + 1
    meter.require(0, stored=4 * len(widths) * int(widths.max()))
    counts, inside = windows.values(column)
    elsewhere = problem.expected[:, :column].sum(axis=1) + problem.expected_from[:, column + 1]
    scores = -log_poisson(counts, problem.expected[:, column, None])
    scores -= log_poisson(problem.rows[:, None] - counts, elsewhere[:, None])
    scores[~inside] = np.inf

    # A filling's log probability is this constant less the sum of its scores.
    constant = stirling_remainder(problem.rows).sum()
    if problem.is_table:
        size = problem.sizes[column]
        parts = stirling_remainder(np.array([size, problem.total - size, problem.total]))
        constant += parts[0] + parts[1] - parts[2]
    log_fillings = math.log(2 * len(problem.sizes)) + np.log(widths[: problem.dimensions]).sum()
    limit = constant + log_fillings - log_negligible
    return _fillings(problem, column, counts, scores, limit, most, meter)


def _windows(problem: Problem, reach: Floats, *, skewed: bool) -> Windows:
    """Counts whose deviance (by Bernstein's bound) or half squared residual is within reach."""
    if reach.max() > _MOST_REACH:
        raise OverBudgetError
    expected, rows = problem.expected, problem.rows[:, None]
    down = np.sqrt(2 * expected * reach)
    up = reach / 3 + np.sqrt(reach**2 / 9 + down**2) if skewed else down
    low = np.maximum(np.floor(expected - down), 0).astype(np.int64)
    high = np.ceil(expected + up).astype(np.int64)
    # A large cell among small ones can move only as far as they let it.
    lines = [(rows, 1), (problem.sizes, 0), (rows, 1)] if problem.is_table else [(rows, 1)]
    for totals, axis in lines:
        high = np.minimum(high, totals - (low.sum(axis=axis, keepdims=True) - low))
        low = np.maximum(low, totals - (high.sum(axis=axis, keepdims=True) - high))
    return Windows(low, high)


def _fillings(
    problem: Problem,
    column: int,
    counts: Ints,
    scores: Floats,
    limit: float,
    most: float,
    meter: Meter,
) -> Fillings:
    """The fillings whose scores add up to at most ``limit``, unless there are over ``most``."""
    meter.spend(_WORK_PER_COLUMN + _WORK_PER_CELL_VALUE * counts.size)
    if problem.is_table:
        spare = int(problem.sizes[column] - counts[:, 0].sum())
        picks = _picks_with_sum(scores, spare, limit, most, meter)
    else:
        picks = np.flatnonzero(scores[0] <= limit)[None, :]
    if picks.shape[1] > most:
        raise OverBudgetError
    picks = picks + np.arange(len(counts))[:, None] * counts.shape[1]
    expected = problem.expected[:, column, None]
    log_weight = log_poisson(counts, expected).take(picks).sum(axis=0)
    if problem.statistic == "probability":
        cost = -log_weight
    else:
        cost = cell_cost(problem.statistic, counts, expected).take(picks).sum(axis=0)
    if problem.is_table:
        log_weight += stirling_remainder(problem.sizes[column])
    return Fillings(counts.take(picks), cost, log_weight)


def _picks_with_sum(scores: Floats, spare: int, limit: float, most: float, meter: Meter) -> Ints:
    """An index into each line of ``scores``, in every way that has the indices sum to ``spare``."""
    floors = scores.min(axis=1)
    scores = scores - floors[:, None]
    slack = limit - floors.sum()
    usable = [np.flatnonzero(line <= slack) for line in scores]
    picks = np.empty((0, 1), dtype=np.intp)
    left, score = np.array([spare]), np.zeros(1)
    for row, options in enumerate(usable[:-1]):
        candidates = len(left) * len(options)
        if len(left) > most:
            raise OverBudgetError
        meter.require(0, stored=max(candidates, len(left) * len(scores)))
        meter.spend(_WORK_PER_CANDIDATE * candidates)
        lefts, sums = left[:, None] - options, score[:, None] + scores[row, options]
        later = usable[row + 1 :]
        fits = (lefts >= sum(line[0] for line in later)) & (
            lefts <= sum(line[-1] for line in later)
        )
        if len(later) == 1:
            sums += scores[-1].take(lefts, mode="clip")
        kept = np.flatnonzero(fits & (sums <= slack))
        meter.require(0, stored=len(kept) * len(scores) / 2)
        meter.spend(_WORK_PER_CANDIDATE * len(kept) * len(scores))
        parents = kept // len(options)
        picks = np.vstack([picks[:, parents], options[kept - parents * len(options)]])
        left, score = lefts.take(kept), sums.take(kept)
    return np.vstack([picks, left])
