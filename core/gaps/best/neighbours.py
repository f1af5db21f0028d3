"""What the order of the levels predicts, and how much say it gets beside the effects."""

from dataclasses import dataclass

import numpy as np
import scipy

from ...progress import Progress
from ..data.design import line_sums
from ..data.structure import Structure
from ..data.table import Floats, Mask, Measurements
from ..ordered.process import predict
from .calibration import FEWEST_SPARE, doubt_factor, shape_factors
from .mixture import Mixture
from .scales import Scale

FEWEST_OBSERVED = 10
MOST_FACTORS = 4
MOST_CELLS = 100_000
# The scales share parameters that suit the leader, which exaggerates its lead.
_TEMPER = 0.4
_NEGLIGIBLE_WEIGHT = 1e-3
# The neighbours' share of the fill before held-out cells are compared, and the doubt about it.
_USUAL_SHARE, _SHARE_DEVIATION = 0.75, 0.2
# The size of the held-out errors counts for as much as the model's once this many cells are spare.
_LEVEL_CELLS = 30


class OrderUnusedError(Exception):
    """Its text ends a sentence that says why."""


@dataclass(frozen=True, eq=False)
class Neighbours:
    """``mixture`` and ``centre`` are for ``cells``, and ``held_out`` is for ``observed``."""

    cells: Mask
    mixture: Mixture
    centre: Floats
    observed: Floats
    held_out: Floats

    def share_beside(self, rival: Floats) -> float:
        """The weight that would have predicted the held-out cells best, shrunk to the usual one."""
        tested = np.isfinite(rival)
        truth, own, rival = self.observed[tested], self.held_out[tested], rival[tested]
        # Between absolute and relative errors, so that neither the large nor the small cells rule.
        sizes = np.sqrt(np.abs([truth, own, rival]).sum(axis=0) + 1e-12)
        errors, changes = (rival - truth) / sizes, (rival - own) / sizes
        if not (total := changes @ changes) > 0:
            return _USUAL_SHARE
        found = errors @ changes / total
        left = (errors - found * changes) ** 2
        variance = max(left @ changes**2 / total**2, left.mean() / total)
        doubt = variance / (variance + _SHARE_DEVIATION**2)
        return float(np.clip(doubt * _USUAL_SHARE + (1 - doubt) * found, 0, 1))

    @staticmethod
    def interval_share(share: float) -> float:
        """Only the neighbours know that a gap is far from any value, so they get more say here."""
        return max(share, min(3 * share, _USUAL_SHARE))


def from_neighbours(
    values: Floats,
    table: Measurements,
    structure: Structure,
    scales: list[Scale],
    progress: Progress | None,
) -> Neighbours:
    mask, spare = structure.masks[0], int(structure.spare[0])
    _check_size(mask)
    scaled, log_slopes = np.zeros((2, len(scales), *mask.shape))
    scaled[:, mask] = [scale.forward(values[mask]) for scale in scales]
    log_slopes[:, mask] = [scale.log_slopes(values[mask]) for scale in scales]
    try:
        found = predict(scaled, log_slopes, structure, table.order, progress)
    except np.linalg.LinAlgError:
        raise OrderUnusedError("the values leave too little noise to fit a curve") from None

    weights = scipy.special.softmax(_TEMPER * found.evidence)
    kept = np.flatnonzero(weights > _NEGLIGIBLE_WEIGHT)
    weights, scales = weights[kept] / weights[kept].sum(), [scales[k] for k in kept]
    widths = np.full(mask.shape, doubt_factor(spare))
    if spare >= FEWEST_SPARE:
        errors = np.tensordot(weights, (found.errors / found.deviations)[kept], axes=1)
        widths *= shape_factors(np.where(mask, errors, np.nan), mask, spare)
        # A surface that is smoother or rougher than the kernels leaves errors of another size.
        widths *= max(np.mean(errors[mask] ** 2), 0.01) ** (spare / (spare + _LEVEL_CELLS) / 2)
    cells = structure.determined[0] | (found.reached & _between_levels(table, structure))
    deviations = (found.deviations[kept] * widths)[:, cells]
    mixture = Mixture(
        scales, weights, found.means[kept][:, cells], deviations, values[mask].min() > 0
    )
    held_out = weights @ [
        scale.expected((scaled[k] - found.errors[k])[mask], found.noise[k])
        for scale, k in zip(scales, kept, strict=True)
    ]
    return Neighbours(
        cells, mixture, mixture.centre(found.noise[kept, None]), values[mask], held_out
    )


def _check_size(mask: Mask) -> None:
    if mask.sum() < FEWEST_OBSERVED:
        raise OrderUnusedError(f"that takes at least {FEWEST_OBSERVED} observed values")
    if mask.ndim > MOST_FACTORS:
        raise OrderUnusedError(f"the table has more than {MOST_FACTORS} factors")
    if mask.size > MOST_CELLS:
        raise OrderUnusedError(f"the table has more than {MOST_CELLS:,} cells")


def _between_levels(table: Measurements, structure: Structure) -> Mask:
    """Cells whose levels have a value or lie between two that do, if the rest is connected."""
    used, between = np.ones((2, *table.values.shape), dtype=bool)
    for axis, values in enumerate(table.order):
        seen = line_sums(structure.masks.astype(float), axis + 1)[0] > 0
        used &= seen
        if values is not None:
            places = values.reshape(seen.shape)
            seen = (places >= places[seen].min()) & (places <= places[seen].max())
        between &= seen
    return between & structure.determined[0][used].all()
