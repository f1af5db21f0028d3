"""Pearson's ordering in whole numbers, for an X² so large that doubles blur its small terms.

One case in a category with a share of 1e-20 adds some 1e18 to X², yet the other categories still
decide which outcomes are more extreme.
"""

import math
from collections import defaultdict
from fractions import Fraction
from operator import sub

import numpy as np

from . import columns
from .budget import Meter
from .problem import Problem, intended_ratio
from .terms import NEVER, Ints, log_sum

_WORK_PER_PAIR = 2500
# A state in Python objects takes as much memory as this many entries of an array.
_STORED_PER_STATE = 10

# The totals left and the score so far, with the log weight of getting there.
States = dict[tuple[tuple[int, ...], int], float]


def integer_log_p(problem: Problem, meter: Meter) -> float:
    """Fills the columns smallest first, since those have the largest terms."""
    meter.require(1e6 * problem.expected.size)
    coefficients = _coefficients(problem)
    observed = (coefficients * problem.counts.astype(object) ** 2).sum()
    windows = columns.likely_windows(problem, problem.log_negligible)
    highest = (coefficients * windows.high.astype(object) ** 2).sum(axis=0)
    order = np.argsort(problem.sizes, kind="stable")
    states: States = {(tuple(problem.rows.tolist()), 0): 0.0}
    for done, column in enumerate(order, start=1):
        most = meter.left / _WORK_PER_PAIR / (len(states) if done < len(order) else 10)
        fillings = columns.likely_fillings(
            problem, windows, problem.log_negligible, column, most, meter
        )
        scores = coefficients[:, column] @ fillings.counts.astype(object) ** 2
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


def _coefficients(problem: Problem) -> Ints:
    """Whole numbers by which X² weighs the squared counts, apart from a constant and a factor."""
    sizes = problem.sizes.tolist()
    if problem.is_table:
        ratios = [Fraction(1, row * size) for row in problem.rows.tolist() for size in sizes]
    else:
        ratios = [intended_ratio(max(sizes), size) for size in sizes]
    scale = math.lcm(*(ratio.denominator for ratio in ratios))
    whole = np.array([int(ratio * scale) for ratio in ratios], dtype=object)
    return whole.reshape(problem.expected.shape)
