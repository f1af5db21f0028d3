"""Finds the grid that measurements were rounded to, and says when that matters to the test."""

import math
from dataclasses import dataclass

import numpy as np

from .samples import Floats, Samples


@dataclass(frozen=True)
class Grid:
    """Recorded values are ``origin`` plus whole steps. Each stands for the values nearest it."""

    origin: float
    step: float

    @property
    def is_whole_numbers(self) -> bool:
        return self.step == 1 and self.origin.is_integer()

    def nearest_value(self, x: Floats) -> Floats:
        return self.origin + self.step * np.round((x - self.origin) / self.step)

    def nearest_edge(self, x: Floats) -> Floats:
        """Edges lie halfway between values. The nudge sends an x that is on a value upwards."""
        return self.origin + self.step * (np.floor((x - self.origin) / self.step + 1e-9) + 0.5)


WHOLE_NUMBERS = Grid(0.0, 1.0)


def ties_matter(sample: Samples, bins: int) -> bool:
    """Whether equal values, which cross a bin's edge together, would noticeably inflate X².

    A clump of m misplaces about m²/12 in squared count at each of a bin's two edges.
    """
    clump = float(np.vecdot(sample.counts, sample.counts)[0]) / sample.n - 1
    inflation = bins * (clump**2 / 6) / (sample.n / bins)
    return inflation > 0.1 * math.sqrt(2 * bins)


def find_grid(sample: Samples) -> Grid | None:
    """The even spacing of the values, if they have one, in whatever unit."""
    values = sample.values[0]
    gaps = np.diff(values)
    # 0.1 + 0.2 and 0.3 are one value.
    gaps = gaps[gaps > 4 * np.spacing(np.abs(values).max())]
    if len(gaps) < 2:
        return None
    typical = gaps[gaps < 1.5 * gaps.min()].mean()
    step = float((values[-1] - values[0]) / np.round(gaps / typical).sum())
    grid = Grid(float(values[0]), step)
    # Some slack, for inches that became centimetres and were rounded again.
    return grid if np.abs(grid.nearest_value(values) - values).max() < step / 10 else None
