"""Per-cell terms and sums of logarithms that keep their digits at any count."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[Any]
Statistic = Literal["probability", "pearson", "g"]

# Stands for log 0. It is finite so that differences of it are never NaN.
NEVER = -1e200
# How far apart, relative to p, the bounds of each kind of answer may be.
EXACT_WIDTH = 1e-6
BOUNDED_WIDTH = 0.01

_SERIES_FROM = 16
_TABULATED = 2048


@dataclass(frozen=True)
class Bounds:
    """Natural logarithms between which ln p lies."""

    log_low: float
    log_high: float

    def within(self, width: float) -> bool:
        return self.log_high - self.log_low <= math.log1p(width)


def deviance(count: Any, expected: Any, excess: Any = None) -> Floats:
    """x ln(x/e) − x + e. Pass ``excess``, x − e, where subtracting would lose its digits."""
    if excess is None:
        excess = count - expected
    ratio = excess / (count + expected)
    square = ratio * ratio
    series = ratio * (excess + 2 * count * square * (1 / 3 + square * (1 / 5 + square / 7)))
    direct = count * np.log1p(np.maximum(excess / expected, 2e-16 - 1)) - excess
    return np.where(square < 1e-4, series, direct)


def _stirling_series(count: Any) -> Floats:
    y = 1 / (count * count)
    series = (1 / 12 - y * (1 / 360 - y * (1 / 1260 - y * (1 / 1680 - y / 1188)))) / count
    return 0.5 * np.log(2 * np.pi * count) + series


_REMAINDERS = np.concatenate(
    [
        [math.log(math.factorial(x) / x**x) + x for x in range(_SERIES_FROM)],
        _stirling_series(np.arange(_SERIES_FROM, _TABULATED, dtype=float)),
    ]
)


def stirling_remainder(count: Any) -> Floats:
    """ln x! − x ln x + x. Counts below 2,048 must be whole."""
    count = np.asarray(count)
    tabulated = _REMAINDERS.take(count.astype(np.intp, copy=False), mode="clip")
    if count.max(initial=0) < _TABULATED:
        return tabulated
    return np.where(count < _TABULATED, tabulated, _stirling_series(np.maximum(count, 1.0)))


def log_poisson(count: Any, expected: Any, excess: Any = None) -> Floats:
    """The Poisson log probability in Loader's saddle-point form, in which nothing cancels."""
    return -deviance(count, expected, excess) - stirling_remainder(count)


def cell_cost(statistic: Statistic, count: Any, expected: Any) -> Floats:
    """A cell's share of X²/2, G/2 or −ln probability: never negative, and convex in the count."""
    if statistic == "pearson":
        return (count - expected) ** 2 / (2 * expected)
    return deviance(count, expected) if statistic == "g" else -log_poisson(count, expected)


def clipped_exp(logs: Floats) -> Floats:
    """exp with a floor of 1e-304, which keeps it off its slow path for underflow."""
    clipped = np.maximum(logs, -700.0)
    return np.exp(clipped, out=clipped)


def log_sum(logs: Floats) -> float:
    top = logs.max(initial=NEVER)
    return float(top + math.log(max(clipped_exp(logs - top).sum(), 1.0)))


def log_sum_by(groups: Ints, logs: Floats, size: int) -> Floats:
    """``log_sum`` within each of the groups 0 to ``size`` − 1."""
    top = np.full(size, NEVER)
    np.maximum.at(top, groups, logs)
    sums = np.bincount(groups, clipped_exp(logs - top.take(groups)), size)
    return top + np.log(np.maximum(sums, 1.0))
