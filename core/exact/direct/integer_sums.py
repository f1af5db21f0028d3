"""Adds up costs as whole numbers of any length, where doubles would blur the order of outcomes.

One case in a category with a share of 1e-20 adds some 1e18 to X², yet the other categories still
decide which outcomes are more extreme. And moving a rare case between columns of 10¹² and 10¹² + 1
cases changes the cost by only 1e-12.
"""

import math
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from functools import cache
from operator import sub

import numpy as np

from ..model import columns
from ..model.budget import Meter
from ..model.precise_terms import TIE, count_term, precise_arithmetic, precise_log
from ..model.problem import Problem, intended_ratio
from ..model.terms import NEVER, Ints, log_sum

_WORK_PER_PAIR = 2500
_WORK_PER_LOGARITHM = 1.5e5
# Logarithms are rounded to whole units, of which this many make the tolerance for ties.
_UNITS_PER_TIE = 10**6
# A state in Python objects takes as much memory as this many entries of an array.
_STORED_PER_STATE = 10

# The totals left and the score so far, with the log weight of getting there.
States = dict[tuple[tuple[int, ...], int], float]


def integer_log_p(problem: Problem, meter: Meter) -> float:
    """Fills the columns smallest first, since those have the largest terms."""
    meter.require(1e6 * problem.expected.size)
    windows = columns.likely_windows(problem, problem.log_negligible)
    scorer = _Scorer(problem, meter)
    observed = scorer.scores(problem.counts).sum() - scorer.tolerance
    highest = scorer.scores(windows.high)
    order = np.argsort(problem.sizes, kind="stable")
    states: States = {(tuple(problem.rows.tolist()), 0): 0.0}
    for done, column in enumerate(order, start=1):
        most = meter.left / _WORK_PER_PAIR / (len(states) if done < len(order) else 10)
        fillings = columns.likely_fillings(
            problem, windows, problem.log_negligible, column, most, meter
        )
        meter.spend(_WORK_PER_PAIR * len(fillings.cost))
        scores = scorer.scores(fillings.counts, [column])
        options = {
            tuple(counts): option
            for counts, *option in zip(
                fillings.counts.T.tolist(), scores, fillings.log_weight, strict=True
            )
        }
        needed = observed - highest[order[done:]].sum()
        following: States = defaultdict(lambda: NEVER)
        for (remaining, score), log_mass in states.items():
            tried = options if done < len(order) else options.keys() & {remaining}
            meter.spend(_WORK_PER_PAIR * len(tried))
            meter.require(0, stored=_STORED_PER_STATE * len(following))
            for counts in tried:
                added, log_weight = options[counts]
                if score + added >= needed and min(left := tuple(map(sub, remaining, counts))) >= 0:
                    # Scores that have reached the observed one are all alike from here on.
                    state = left, min(score + added, observed)
                    following[state] = np.logaddexp(following[state], log_mass + log_weight)
        states = following
    return log_sum(np.array(list(states.values()))) - problem.log_row_totals


class _Scorer:
    """Whole numbers, never negative and rising with the count, whose sum orders the outcomes."""

    def __init__(self, problem: Problem, meter: Meter) -> None:
        self._meter = meter
        self._is_pearson = problem.statistic == "pearson"
        self.tolerance = 0 if self._is_pearson else _UNITS_PER_TIE
        self._term = cache(count_term(problem.statistic))
        sizes, shape = problem.sizes.tolist(), problem.expected.shape
        if problem.is_table:
            rarities = [Fraction(1, row * size) for row in problem.rows.tolist() for size in sizes]
        else:
            rarities = [intended_ratio(max(sizes), size) for size in sizes]
        if self._is_pearson:
            scale = math.lcm(*(rarity.denominator for rarity in rarities))
            factors: list[int | Decimal] = [int(rarity * scale) for rarity in rarities]
        elif problem.is_table:
            # With both margins fixed, Σ x ln e is the same for every table.
            factors = [0] * len(rarities)
        else:
            with precise_arithmetic():
                factors = [precise_log(rarity) for rarity in rarities]
        self._factors = np.array(factors, dtype=object).reshape(shape)

    def scores(self, counts: Ints, which: list[int] | slice = slice(None)) -> Ints:
        """The score of each column of ``counts``, taken as the table's columns ``which``."""
        factors, whole = self._factors[:, which], counts.astype(object)
        if self._is_pearson:
            return (factors * whole**2).sum(axis=0)
        self._meter.spend(_WORK_PER_LOGARITHM * len(np.unique(counts)))
        with precise_arithmetic():
            costs = np.frompyfunc(self._term, 1, 1)(whole) - self._term(0) + factors * whole
            return np.frompyfunc(int, 1, 1)(costs * (_UNITS_PER_TIE / TIE)).sum(axis=0)
