"""Which test of change leads for paired counts, and what may be said after it."""

import numpy as np
from numpy.typing import NDArray

from ..deviance import too_small_for_chi2
from ..paired import Kappa, PairedResult
from ..paired.moves import departures_and_arrivals
from ..pvalue import PValue
from .contrasts import usual_event

# With fewer pairs that agree, or that differ, kappa's interval covers too rarely.
_FEW_PAIRS = 10


def few_moves(result: PairedResult) -> bool:
    """Cochran's rule, on the moves out of each category that no change would lead one to expect."""
    moves = np.add(*departures_and_arrivals(result.observed))
    return bool(result.changed) and too_small_for_chi2(moves[moves > 0] / 2)


def exact_leads(result: PairedResult) -> bool:
    """Beyond 2×2, whether Stuart–Maxwell's p should be the exact one."""
    return result.mid_p is None and few_moves(result)


def leading_p(result: PairedResult, exact: PValue | None) -> PValue | None:
    """The p that the verdict rests on; None if that is the exact one and it is not known yet."""
    if exact_leads(result):
        return exact
    return result.mid_p if result.mid_p and result.changed else result.p


def telling_category(result: PairedResult) -> int:
    """Of two, the one that says yes, or else the first. Of more, the one that changed most."""
    if len(result.labels) == 2:
        return usual_event(result.labels)
    return int(np.argmax([abs(change.value) for change in result.differences]))


def clear_of_zero(result: PairedResult) -> NDArray[np.bool_]:
    """The categories whose interval leaves out "no change"."""
    return np.array([not change.low <= 0 <= change.high for change in result.differences])


def largest_change_left_open(result: PairedResult) -> float:
    return max(max(-change.low, change.high) for change in result.differences)


def has_interval(kappa: Kappa) -> bool:
    """At perfect agreement, or with one side constant, the usual interval shrinks to a point."""
    return kappa.se > 1e-13 and kappa.low < kappa.high


def kappa_is_rough(result: PairedResult) -> bool:
    agreeing = result.observed.diagonal()
    return min(result.changed, agreeing.sum() - agreeing.max()) < _FEW_PAIRS
