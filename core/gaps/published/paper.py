"""The procedure of Jäntschi and Gill's *Chi square statistic*, step for step."""

import numpy as np

from ...progress import Progress
from ..data.result import Fit
from ..data.table import Floats, Mask
from .converged import SUMMARIES
from .criteria import CRITERIA, in_units, unit_of
from .products import factors_of
from .solver import steps_to_settle

PAPER_TABLE = np.array(
    [
        [25.3, 28.0, 23.3, 20.0, 22.9, 20.8, 22.3, 21.9, 18.3, 14.7, 13.8, 10.0],
        [26.0, 27.0, 24.4, 19.0, 20.6, 24.4, 16.8, 20.9, 20.3, 15.6, 11.0, 11.8],
        [26.5, 23.8, 14.2, 20.0, 20.1, 21.8, 21.7, 20.6, 16.0, 14.3, 11.1, 13.3],
        [23.0, 20.4, 18.2, 20.2, 15.8, 15.8, 12.7, 12.8, 11.8, 12.5, 12.5, 8.2],
        [18.5, 17.0, 20.8, 18.1, 17.5, 14.4, 19.6, 13.7, 13.0, 12.0, 12.7, 8.3],
        [9.5, 6.5, 4.9, 7.7, 4.4, 2.3, 4.2, 6.6, 1.6, 2.2, 2.2, 1.6],
    ]
)
_KEPT_COLUMNS = [(1, 5), (0, 4, 6, 11), (4, 8, 9), (2, 3, 6), (0, 1, 4, 7, 10), (3,)]
PAPER_KEPT = np.array([np.isin(range(12), columns) for columns in _KEPT_COLUMNS])
PAPER_TABLE.flags.writeable = PAPER_KEPT.flags.writeable = False

_MARGIN_STEPS = 20
_OBJECTIVE_STEPS = 19


def paper_fit(values: Floats, determined: Mask, method: str, progress: Progress | None) -> Fit:
    """For a two-way table of positive values. Separate blocks are fitted one by one."""
    unit = unit_of(values)
    fitted = np.full(values.shape, np.nan)
    row_factors, column_factors = (np.full(size, np.nan) for size in values.shape)
    histories, stalled = [], False
    blocks = {pattern.tobytes(): pattern for pattern in determined if pattern.any()}
    for columns in blocks.values():
        rows = determined[:, np.argmax(columns)]
        block = values[np.ix_(rows, columns)] / unit
        start, block_stalled = _start(block, progress)
        a, b, history = _refine(block, start, method, progress)
        fitted[np.ix_(rows, columns)] = np.outer(a, b) * unit
        row_factors[rows], column_factors[columns] = a * np.sqrt(unit), b * np.sqrt(unit)
        histories.append(history)
        stalled |= block_stalled

    history = np.sum(histories, axis=0)
    criterion = CRITERIA[method]
    observed = values[~np.isnan(values)] / unit
    rounding = 1e-14 * float(criterion.weight(observed, observed).sum())
    converged = bool(abs(history[-1] - history[-2]) <= max(1e-10 * history[-1], rounding))
    steps = _MARGIN_STEPS if method == "margins" else _OBJECTIVE_STEPS
    ending = "" if converged else ", before the fit has converged"
    notes = [f"Paper mode stops after {steps} steps{ending}."]
    if stalled:
        notes.append(
            "The paper's recursive start stalled on these gaps, so it was finished by spreading "
            "factors along the observed cells."
        )
    restored = in_units(history, unit, criterion.degree)
    return Fit(
        fitted,
        SUMMARIES[method],
        converged,
        factors=(row_factors, column_factors)
        if len(blocks) == 1
        else factors_of(fitted, ~np.isnan(values)),
        history=restored if np.isfinite(restored).all() else np.empty(0),
        steps_to_settle=steps_to_settle(history, rounding),
        notes=tuple(notes),
    )


def _start(block: Floats, progress: Progress | None) -> tuple[Floats, bool]:
    """The recursive first fill of a connected block, and whether it stalled.

    A visit that leaves gaps never returns from its first recursive call, because that call has
    cells to visit in turn. So the recursion is a loop that follows each first call.
    """
    table = block.copy()
    a, b = (np.full(size, np.nan) for size in table.shape)
    i, j = np.argwhere(~np.isnan(table))[0]
    a[i] = b[j] = np.sqrt(table[i, j])
    known, stalled = ~np.isnan(table), False
    # Every second pass reaches a new row or column at the least.
    for done in range(2 * sum(table.shape)):
        if not stalled:
            rows, columns = np.flatnonzero(known[:, j]), np.flatnonzero(known[i])
            rows, columns = rows[rows != i], columns[columns != j]
            a[rows], b[columns] = table[rows, j] / b[j], table[i, columns] / a[i]
        reached = ~known & np.outer(~np.isnan(a), ~np.isnan(b))
        table[reached] = np.outer(a, b)[reached]
        known |= reached
        if known.all():
            break
        _spread(table, known, a, b)
        _spread(table.T, known.T, b, a)
        stalled = stalled or not (rows.size and columns.size)
        if not stalled:
            i, j = rows[0], columns[0]
        if progress:
            progress(done / (4 * sum(table.shape)))
    return table, stalled


def _spread(table: Floats, known: Mask, a: Floats, b: Floats) -> None:
    """Each column without a factor takes one from its first value in a row that has one."""
    usable = known & ~np.isnan(a)[:, None]
    columns = np.flatnonzero(np.isnan(b) & usable.any(axis=0))
    rows = usable[:, columns].argmax(axis=0)
    b[columns] = table[rows, columns] / a[rows]


def _refine(
    block: Floats, table: Floats, method: str, progress: Progress | None
) -> tuple[Floats, Floats, Floats]:
    """The factors and the objective's history. The updates sum over filled cells too."""
    observed, criterion = ~np.isnan(block), CRITERIA[method]

    def objective() -> float:
        return float(criterion.loss(block[observed], table[observed]).sum())

    history = []
    for _ in range(_MARGIN_STEPS):
        filled = np.where(observed, block, table)
        table = np.outer(filled.sum(axis=1), filled.sum(axis=0) / filled.sum())
        history.append(objective())
    a, b = table[:, 0] / np.sqrt(table[0, 0]), table[0] / np.sqrt(table[0, 0])
    if method == "margins":
        return a, b, np.array(history)

    history = history[-1:]
    everywhere = np.ones((1, *block.shape), dtype=bool)
    for step in range(_OBJECTIVE_STEPS):
        filled = np.where(observed, block, table)
        a = a * criterion.ratio(filled, everywhere, table[None], 1).ravel()
        b = b * criterion.ratio(filled, everywhere, np.outer(a, b)[None], 2).ravel()
        table = np.outer(a, b)
        history.append(objective())
        if progress:
            progress(0.5 + step / (2 * _OBJECTIVE_STEPS))
    return a, b, np.array(history)
