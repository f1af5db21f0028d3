"""Cells known only to lie below or above a limit, such as <0.5."""

import numpy as np

from ..data.table import UNBOUNDED, Floats, Measurements
from .mixture import Mixture

# A stand-in lies this share of the values' spread beyond its limit, or of the way to a bound.
_BEYOND = 0.3
# Stand-ins are all alike, so the fit understates how far the true values scatter.
_WIDENING, _TAIL_WIDENING = 1.3, 3
# Values crowd just inside a limit, so the interval leaves out little on that side.
_ENDS = np.array([[0.04], [0.995]])
# Where the model gives the limit's side less chance than this, it cannot say where the value is.
_UNFORESEEN = 1e-6


def stand_ins(table: Measurements) -> Floats:
    """The values, with a rough guess in each cell that has a limit."""
    known = np.fmin(table.values, np.fmin(table.below, table.above))
    low, high = table.bounds or UNBOUNDED
    if np.nanmin(known) >= 0 and not (table.below == 0).any():
        low = max(low, 0)
    size = np.nanmax(np.abs(known)) or 1.0
    spread = size * (np.nanstd(known / size) or 1.0)
    under = table.below - _BEYOND * np.minimum(spread, table.below - low)
    over = table.above + _BEYOND * np.minimum(spread, high - table.above)
    return np.fmin(table.values, np.fmin(under, over))


def within_limits(mixture: Mixture, table: Measurements, unit: float) -> Floats:
    """The low ends, medians and high ends of the predictions, given that they keep their limits.

    ``table`` holds the stand-ins. The mixture and the result are in multiples of ``unit``.
    """
    cells = table.limited
    limits, guesses = np.fmin(table.below, table.above)[cells] / unit, table.values[cells] / unit
    under = guesses < limits

    def points(widening: float, shares: Floats) -> Floats:
        """Those that leave these shares of the prediction on their side away from the limit."""
        widened = mixture.widened(widening)
        above = widened.share_above(limits[None])[0]
        chance = np.where(under, 1 - above, above)
        tails = np.maximum(chance, _UNFORESEEN) * shares
        found = widened.interval(np.where(under, tails, 1 - tails[::-1]))
        even = limits + (guesses - limits) / _BEYOND * (1 - np.where(under, shares, shares[::-1]))
        return np.where(chance > _UNFORESEEN, found, even)

    [centre], (low, high) = points(_WIDENING, np.array([[0.5]])), points(_TAIL_WIDENING, _ENDS)
    return np.array([np.minimum(low, centre), centre, np.maximum(high, centre)])
