"""Null distributions by listing every outcome in exact fractions."""

from collections import defaultdict
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache
from math import log, perm, prod

STATISTICS = ("probability", "pearson", "g")


def splits(total, caps):
    """Every way to write ``total`` as a sum of counts within ``caps``."""
    if len(caps) == 1:
        if total <= caps[0]:
            yield (total,)
        return
    for first in range(min(total, caps[0]) + 1):
        for rest in splits(total - first, caps[1:]):
            yield (first, *rest)


def tables(rows, columns):
    """The cells, row by row, of every table with these totals."""
    if len(rows) == 1:
        yield tuple(columns)
        return
    for first in splits(rows[0], columns):
        for rest in tables(rows[1:], [c - x for c, x in zip(columns, first, strict=True)]):
            yield first + rest


class Outcomes:
    """Each outcome's probability is proportional to Π eˣ / x! over its cells."""

    def __init__(self, observed, expected, outcomes):
        self.observed, self.expected = observed, expected
        weights = {cells: self._weight(cells) for cells in outcomes}
        total = sum(weights.values())
        self.probabilities = {cells: weight / total for cells, weight in weights.items()}

    @classmethod
    def of_table(cls, table):
        rows = [sum(row) for row in table]
        columns = [sum(column) for column in zip(*table, strict=True)]
        expected = [Fraction(r * c, sum(rows)) for r in rows for c in columns]
        return cls(tuple(x for row in table for x in row), expected, tables(rows, columns))

    @classmethod
    def of_counts(cls, counts, weights):
        total, weights = sum(counts), [Fraction(str(weight)) for weight in weights]
        expected = [total * weight / sum(weights) for weight in weights]
        return cls(tuple(counts), expected, splits(total, [total] * len(counts)))

    def _weight(self, cells):
        """Relative to the observed outcome's, so that a huge count needs no factorial."""
        return prod(
            e ** (x - o) * (Fraction(perm(o, o - x)) if x < o else Fraction(1, perm(x, x - o)))
            for x, o, e in zip(cells, self.observed, self.expected, strict=True)
            if e
        )

    def score(self, statistic, cells):
        """A fraction that rises with the statistic; for G it is exp(G/2)."""
        pairs = [(x, e) for x, e in zip(cells, self.expected, strict=True) if e]
        if statistic == "pearson":
            return sum((x - e) ** 2 / e for x, e in pairs)
        if statistic == "g":
            return prod((x / e) ** x for x, e in pairs)
        return -self.probabilities[cells]

    def p(self, statistic):
        observed = self.score(statistic, self.observed)
        return sum(
            probability
            for cells, probability in self.probabilities.items()
            if self.score(statistic, cells) >= observed
        )

    def log_p(self, statistic):
        p = self.p(statistic)
        return log(p.numerator) - log(p.denominator)

    def pearson_distribution(self):
        distribution = defaultdict(Fraction)
        for cells, probability in self.probabilities.items():
            distribution[self.score("pearson", cells)] += probability
        return dict(sorted(distribution.items()))


class HugeOutcomes(Outcomes):
    """For a table whose last row is huge. xˣ is too long to write out, so G has 90 digits."""

    def score(self, statistic, cells):
        if statistic == "g":
            return sum(map(_x_log_x, cells))
        return super().score(statistic, cells)


@cache
def _x_log_x(count):
    """Summed over prime factors up to 1,000, so that equal products of small counts tie."""
    logarithm, rest = 0, max(count, 1)
    for factor in range(2, 1000):
        while rest % factor == 0:
            logarithm, rest = logarithm + _ln(factor), rest // factor
    return count * (logarithm + _ln(rest))


def _ln(number):
    return Fraction(Decimal(number).ln(Context(prec=90)))
