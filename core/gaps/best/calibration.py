"""Widens or narrows the model's intervals to match its errors on the observed cells."""

import numpy as np

from ..data.design import line_sums
from ..data.table import Floats, Mask

_NORMAL_95 = 1.959964
# A line's own errors count for as much as the whole table's once it has this many.
_LINE_CELLS = 10
# Likewise for the shape of the errors' distribution against the normal.
_TAIL_CELLS = 60


def doubt_factor(spare: int) -> float:
    """Allows for learning the variances and the models' weights from the cells that are fitted.

    The curve was set on simulated tables: 1.33 with one spare cell, 1.03 with a hundred.
    """
    return float(1 + 0.5 / (spare + 1) ** 0.6)


def shape_factors(errors: Floats, mask: Mask, spare: int) -> Floats:
    """A factor for each cell, from standardised held-out errors (NaN in untested cells).

    Lines whose errors run large get wider intervals. One overall factor then makes 95% of the
    errors fit, whether their tails are heavy or light.
    """
    tested = ~np.isnan(errors)
    level = np.mean(errors[tested] ** 2)
    if level < 1e-6:
        return np.ones(errors.shape)
    squares = np.nan_to_num(errors**2 / level)
    local = np.ones(errors.shape)
    for axis in range(1, errors.ndim + 1):
        # A cell's own error is left out, as it must be for a gap. So is its echo in the rest
        # of its line: in a line of two cells, one error is the mirror image of the other.
        free = 1 - 1 / np.maximum(line_sums(mask[None].astype(float), axis)[0], 1)
        total = np.maximum(free * line_sums(squares[None], axis)[0] - squares, 0)
        count = np.maximum(free * line_sums(1.0 * tested[None], axis)[0] - tested, 0)
        local *= (_LINE_CELLS + total) / (_LINE_CELLS + count)
    needed = np.quantile(np.sqrt(squares / local)[tested], 0.95, method="weibull") / _NORMAL_95
    return np.sqrt(local) * max(needed, 0.1) ** (spare / (spare + _TAIL_CELLS))
