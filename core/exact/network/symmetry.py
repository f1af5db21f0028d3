"""Rows that are interchangeable in what lies ahead, so that a network needs only one order of them.

Under Pearson's ordering these are rows with equal totals. Under the others they are all rows: the
order changes the cost ahead only by an amount that is known at once.
"""

import math
from itertools import pairwise

import numpy as np

from ..model.problem import Problem
from ..model.terms import Floats, Ints

# Ties are noted in a bit mask, for at most this many pairs of neighbouring rows.
_MOST_PAIRS = 14


class Symmetry:
    def __init__(self, problem: Problem) -> None:
        rows = problem.rows
        is_pearson = problem.statistic == "pearson"
        ends = [0, *(np.flatnonzero(np.diff(rows)) + 1 if is_pearson else []), len(rows)]
        self.runs = [slice(start, stop) for start, stop in pairwise(ends) if stop - start > 1]
        self.orders = math.prod(math.factorial(run.stop - run.start) for run in self.runs)
        self._log_shares = np.log(rows / rows[-1]) * (not is_pearson)
        upper_rows = [row for run in self.runs for row in range(run.start, run.stop - 1)]
        self._upper = np.array(upper_rows[-_MOST_PAIRS:], dtype=np.intp)
        self._bits = 1 << np.arange(len(self._upper))

        # For each mask of ties, the log of the number of ways to reorder the tied rows.
        masks = np.arange(1 << len(self._upper))
        self.log_reorderings, place = np.zeros(len(masks)), np.ones(len(masks))
        for bit, continues in zip(self._bits, np.diff(self._upper, prepend=-2) == 1, strict=True):
            place = np.where(masks & bit, place + 1 if continues else 2, 1)
            self.log_reorderings += np.log(place)

    def ordered(self, remaining: Ints) -> tuple[Ints, Floats]:
        """The totals in ascending order, and how much less lies ahead of them for it."""
        ordered = remaining.copy()
        for run in self.runs:
            ordered[run].sort(axis=0)
        return ordered, np.maximum(self._log_shares @ (ordered - remaining), 0)

    def ties(self, counts: Ints) -> Ints:
        """A mask of the interchangeable neighbours whose counts are equal."""
        return (self._bits @ (counts[self._upper] == counts[self._upper + 1])).astype(np.uint16)

    def falls(self, counts: Ints) -> Ints:
        """A mask of the interchangeable neighbours whose counts descend."""
        return (self._bits @ (counts[self._upper] > counts[self._upper + 1])).astype(np.uint16)
