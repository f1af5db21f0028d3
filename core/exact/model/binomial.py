"""Binomial terms. Counts with fixed totals are independent binomials, given their sum."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .budget import Meter
from .terms import Floats, Ints, log_poisson, stirling_remainder

# Outcomes this far below the observed one's log probability cannot reach p's sixth digit.
NEGLIGIBLE = 33.0
_TERM_WORK = 200


@dataclass(frozen=True)
class Draw:
    """``taken`` of ``cases`` fall in the first column."""

    taken: int
    cases: int

    def log_binomial(self, hits: Any, size: Any) -> Floats:
        """The log probability of ``hits`` among ``size`` cases, at the overall share."""
        first, second = self.taken / self.cases, (self.cases - self.taken) / self.cases
        return (
            log_poisson(hits, size * first)
            + log_poisson(size - hits, size * second)
            + stirling_remainder(size)
        )

    @property
    def log_total(self) -> float:
        return float(self.log_binomial(self.taken, self.cases))

    def likely_hits(self, size: int, log_floor: float, meter: Meter) -> Ints:
        """A row's possible hits, less those that Bernstein's bound puts under the floor."""
        share = self.taken / self.cases
        variance = min(size, self.cases - size) * share * (1 - share)
        third = -log_floor / 3
        reach = third + math.sqrt(third**2 - 2 * log_floor * variance) + 1
        low = max(0, self.taken - (self.cases - size), math.floor(size * share - reach))
        high = min(size, self.taken, math.ceil(size * share + reach))
        meter.require(0, stored=high - low)
        meter.spend(_TERM_WORK * (high - low))
        return np.arange(low, high + 1)
