"""Minimises a criterion over products of factors, for a batch of masks at once.

The paper's alternation comes first, so that its 0.1% rule can be reported. It crawls on sparse
masks, so Newton steps in the logarithms of the factors finish the work, and the size of the last
Newton step is the check of convergence.
"""

from dataclasses import dataclass

import numpy as np

from ...progress import Progress
from ..data.design import Design, NormalEquations, per_table
from ..data.structure import Structure
from ..data.table import Floats, Mask
from .criteria import Criterion

PLAIN_STEPS = 12
_NEWTON_STEPS = 120
_SETTLED = 1e-3
_CONVERGED = 1e-7
_LONGEST_STEP = 2.0
# Makes the equations regular: one factor can be doubled and another halved with no effect.
_DAMPING = 1e-13


@dataclass(frozen=True, eq=False)
class Minimum:
    """``history`` has a row for the start and each step, with NaN once a table has finished."""

    fitted: Floats
    loss: Floats
    converged: Mask
    history: Floats


def minimise(
    criterion: Criterion,
    values: Floats,
    structure: Structure,
    start: Floats,
    progress: Progress | None = None,
) -> Minimum:
    """``values`` is one table, without NaN; ``start`` has a table for each of the masks."""
    design, masks = structure.design, structure.masks
    fitted = start.copy()
    loss = criterion.total(values, masks, fitted)
    history = [loss.copy()]

    def record(active: np.ndarray, tables: Floats, losses: Floats) -> None:
        fitted[active], loss[active] = tables, losses
        history.append(np.full(len(loss), np.nan))
        history[-1][active] = losses
        if progress:
            progress(1 - 0.9 ** len(history))

    active = np.arange(len(masks))
    for _ in range(PLAIN_STEPS):
        before = loss[active]
        swept = criterion.sweep(values, masks[active], fitted[active])
        record(active, swept, criterion.total(values, masks[active], swept))
        active = active[np.abs(loss[active] - before) > _SETTLED * np.abs(before)]
        if not active.size:
            break

    converged = np.zeros(len(masks), dtype=bool)
    failures = np.zeros(len(masks), dtype=int)
    active = np.arange(len(masks))
    for _ in range(_NEWTON_STEPS):
        kept = masks[active]
        swept = criterion.sweep(values, kept, fitted[active])
        before = criterion.total(values, kept, swept)
        step = _newton_step(criterion, design, values, kept, swept, cautious=failures[active] > 0)
        size = np.where(kept, np.abs(step), 0).max(axis=design.cell_axes)
        length = np.minimum(1, _LONGEST_STEP / size) / 3.0 ** np.maximum(failures[active] - 1, 0)
        trial = swept * np.exp(step * per_table(length, step))
        after = criterion.total(values, kept, trial)
        # The gain from a very short step is lost in rounding, so it is taken on trust.
        better = (after <= before + 1e-14 * np.abs(before)) | (size < 1e-5)
        record(
            active,
            np.where(per_table(better, trial), trial, swept),
            np.where(better, after, before),
        )
        failures[active] = np.where(better, 0, failures[active] + 1)
        converged[active] = size < _CONVERGED
        active = active[~converged[active] & (failures[active] < 15)]
        if not active.size:
            break
    converged &= _resolved(criterion, values, structure, fitted)
    return Minimum(fitted, loss, converged, np.array(history))


def steps_to_settle(history: Floats, rounding: float) -> int | None:
    """The first step that changes the objective by under 0.1%, or by no more than ``rounding``."""
    settled = np.abs(np.diff(history)) <= np.maximum(_SETTLED * np.abs(history[:-1]), rounding)
    return int(np.argmax(settled)) + 1 if settled.any() else None


def _resolved(criterion: Criterion, values: Floats, structure: Structure, fitted: Floats) -> Mask:
    """False where a link between parts of a table weighs too little for a double to register it.

    The steps are then short because they are damped, and not because the minimum is near.
    """
    design, masks = structure.design, structure.masks
    weight = np.where(masks, criterion.weight(values, fitted), 0)
    lightest = np.where(masks, weight, np.inf).min(axis=design.cell_axes)
    exact = (~masks | (np.abs(fitted - values) <= 1e-7 * np.abs(values))).all(axis=design.cell_axes)
    safe = exact | (lightest > 1e4 * _DAMPING * weight.sum(axis=design.cell_axes))
    if safe.all():
        return safe
    damping = _damping(design, weight)
    damped = (damping * NormalEquations(design, weight, damping).effect_variances()).sum(axis=1)
    return safe | (damped < len(design.axis_of) - structure.rank + 0.5)


def _damping(design: Design, weight: Floats) -> Floats:
    totals = design.totals(weight)
    return np.where(totals > 0, _DAMPING * totals, 1)


def _newton_step(
    criterion: Criterion,
    design: Design,
    values: Floats,
    masks: Mask,
    fitted: Floats,
    cautious: Mask,
) -> Floats:
    """The change in log m. A cautious step uses positive curvatures, so it points downhill."""
    weight = np.where(masks, criterion.weight(values, fitted), 0)
    curvature = np.where(masks, criterion.curvature(values, fitted), 0)
    if cautious.any():
        positive = np.maximum(np.abs(curvature), weight / 10)
        curvature = np.where(per_table(cautious, weight), positive, curvature)
    equations = NormalEquations(design, curvature, _damping(design, weight))
    slopes = design.totals(np.where(masks, criterion.slope(values, fitted), 0))
    return -design.cells(equations.solve(slopes))
