"""One description of both tests, the same for every arrangement of the input.

Either null distribution is that of independent Poisson cells given their totals. Goodness of fit
is a table of one row whose column totals are free.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from ...pvalue import LN10, chi2_tail
from .terms import Floats, Ints, Statistic, cell_cost, log_poisson, stirling_remainder


@dataclass(frozen=True, eq=False)
class Problem:
    """The p-value is the chance that the cells' costs add up to ``threshold`` or more.

    Rows ascend by total. ``sizes`` are the column totals, or the weights of the categories.
    """

    statistic: Statistic
    counts: Ints
    expected: Floats
    rows: Ints
    sizes: Ints | Floats

    @property
    def is_table(self) -> bool:
        return len(self.rows) > 1

    @property
    def total(self) -> int:
        return int(self.rows.sum())

    @property
    def dimensions(self) -> int:
        """How many cells of a column can vary freely."""
        return max(len(self.rows) - 1, 1)

    @property
    def df(self) -> int:
        return self.dimensions * (len(self.sizes) - 1)

    def observed_cost(self, statistic: Statistic) -> float:
        # fsum rounds once, so the order of the cells cannot change the last digit.
        return math.fsum(cell_cost(statistic, self.counts, self.expected).ravel().tolist())

    @cached_property
    def cost(self) -> float:
        return self.observed_cost(self.statistic)

    @property
    def tolerance(self) -> float:
        """Costs this close are tied. It covers the rounding in sums of cell costs, and no more."""
        return 1e-9 + 2e-12 * self.cost

    @property
    def threshold(self) -> float:
        return self.cost - self.tolerance

    @cached_property
    def log_totals(self) -> float:
        """The log probability that independent Poisson cells have the fixed totals."""
        log_rows = -stirling_remainder(self.rows).sum()
        if not self.is_table:
            return float(log_rows)
        log_columns = -stirling_remainder(self.sizes).sum()
        return float(log_rows + log_columns + stirling_remainder(self.total))

    @cached_property
    def log_observed(self) -> float:
        """The log probability of the observed counts, which p cannot be below."""
        return -self.observed_cost("probability") - self.log_totals

    @property
    def log_negligible(self) -> float:
        """A total probability that an exact answer may ignore."""
        return self.log_observed + math.log(1e-8)

    @cached_property
    def log_row_totals(self) -> float:
        """The log probability that independent columns add up to the row totals."""
        return float(self.log_remaining(self.rows[:, None], 0).sum())

    @cached_property
    def half_chi2(self) -> float:
        """Half the χ² value that stands for the observed cost, in rough estimates."""
        cost = self.cost if self.statistic == "g" else self.observed_cost("g")
        return min(cost, self.cost) if self.statistic == "pearson" else cost

    @cached_property
    def log_guess(self) -> float:
        """A rough ln p, good only for choosing a method."""
        return max(chi2_tail(2 * self.half_chi2, self.df).log10 * LN10, self.log_observed)

    @cached_property
    def expected_from(self) -> Floats:
        """Each row's expected count in a column and those after it; one more column of zeros."""
        sums = np.cumsum(self.expected[:, ::-1], axis=1)[:, ::-1]
        return np.column_stack([sums, np.zeros(len(sums))])

    def log_remaining(self, remaining: Ints, column: int) -> Floats:
        """Terms whose sum over rows is the log chance that the columns from here on hold these."""
        terms = log_poisson(remaining, self.expected_from[:, column, None])
        if self.is_table:
            terms[0] += stirling_remainder(self.sizes[column:].sum())
        return terms


def table_problem(counts: Ints, statistic: Statistic) -> Problem:
    """The shorter side becomes the rows, since a network's nodes are vectors of row totals."""

    def node_size(totals: Ints) -> tuple[int, float, list[int]]:
        return len(totals), math.fsum(np.log(totals).tolist()), sorted(totals.tolist())

    if node_size(counts.sum(axis=0)) < node_size(counts.sum(axis=1)):
        counts = counts.T
    counts = counts[np.argsort(counts.sum(axis=1))][:, _largest_outermost(counts.sum(axis=0))]
    rows, columns = counts.sum(axis=1), counts.sum(axis=0)
    expected = np.outer(rows.astype(float), columns.astype(float)) / float(rows.sum())
    return Problem(statistic, counts, expected, rows, columns)


def fit_problem(counts: Ints, weights: Floats, statistic: Statistic) -> Problem:
    order = _largest_outermost(weights)
    counts, weights = counts[None, order], weights[order]
    scaled = weights / weights.max()
    expected = scaled[None, :] * (float(counts.sum()) / scaled.sum())
    return Problem(statistic, counts, expected, counts.sum(axis=1), weights)


def intended_ratio(larger: float, smaller: float) -> Fraction:
    """The ratio that two weights stand for: 0.3 to 0.1 is 3, which the doubles just miss."""
    typed = [f"{weight:.12g}" for weight in (larger, smaller)]
    if [float(text) for text in typed] == [larger, smaller]:
        return Fraction(typed[0]) / Fraction(typed[1])
    ratio = Fraction(larger) / Fraction(smaller)
    simple = ratio.limit_denominator(10**6)
    # A weight such as 1 − 0.9999 has lost digits, so a very simple ratio may be further off.
    digits = 12 if simple.denominator <= 1000 else 15
    return simple if abs(simple - ratio) * 10**digits <= ratio else ratio


def _largest_outermost(sizes: Ints | Floats) -> Ints:
    """A network's first and last columns cost almost nothing, so the largest go there."""
    descending = np.argsort(sizes)[::-1]
    return np.concatenate([descending[1::2], descending[::2][::-1]])
