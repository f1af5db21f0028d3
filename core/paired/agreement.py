"""Cohen's kappa: how much of the disagreement that chance would give is absent."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from ..effects import Estimate
from ..effects.inputs import one_tail
from ..validation import check_choice
from .square import square_table

_POWERS = {"linear": 1, "quadratic": 2}


@dataclass(frozen=True)
class Kappa(Estimate):
    """``observed`` and ``chance`` are the agreement seen and that expected of unrelated ratings.

    Where every pair is in one cell kappa is undefined, and the estimate and ``se`` are NaN.
    """

    se: float
    observed: float
    chance: float


def cohens_kappa(table: Any, weights: str | None = None, confidence: float = 0.95) -> Kappa:
    """``weights``, ``"linear"`` or ``"quadratic"``, give near misses credit by the rows' order."""
    z = -float(scipy.special.ndtri(one_tail(confidence)))
    if weights is not None:
        check_choice(weights, "The weighting", _POWERS)
    counts = square_table(table).counts
    n, places = int(counts.sum()), np.arange(len(counts))
    steps = np.abs(places[:, None] - places)
    costs = (steps / steps.max()) ** _POWERS[weights] if weights else np.sign(steps)
    shares = counts / n
    rows, columns = counts.sum(axis=1) / n, counts.sum(axis=0) / n
    missed, by_chance = float((costs * shares).sum()), float(rows @ costs @ columns)

    if not by_chance:
        value = se = math.nan
    elif min(np.count_nonzero(rows), np.count_nonzero(columns)) == 1:
        value = se = 0.0
    else:
        value = 1 - missed / by_chance
        slopes = (1 - value) * ((costs @ columns)[:, None] + rows @ costs) - costs
        spread = (shares * (slopes - (shares * slopes).sum()) ** 2).sum()
        se = math.sqrt(spread / n) / by_chance
    low, high = np.clip([value - z * se, value + z * se], -1, 1).tolist()
    return Kappa(value, low, high, "large-sample", se, 1 - missed, 1 - by_chance)
