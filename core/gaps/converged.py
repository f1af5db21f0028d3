"""The margins, S², V² and X² fits, summed over the observed cells and run to convergence."""

import numpy as np

from ..errors import InputError
from ..progress import Progress
from .criteria import CRITERIA, METHODS, in_units, unit_of
from .design import line_sums
from .products import factors_of, log_fit, sign_pattern, zero_lines
from .result import Fit
from .solver import PLAIN_STEPS, Minimum, minimise, steps_to_settle
from .structure import Structure, stay_empty
from .table import Floats, Mask, Measurements

SUMMARIES = {
    "margins": "Each fitted value is its row total times its column total over the grand total.",
    "S2": "The product of factors with the least squared absolute error.",
    "V2": "The product of factors with the least squared relative error.",
    "X2": "The product of factors with the least X², between absolute and relative error.",
}
_VANISHED = 1e-4


def check_values(table: Measurements, method: str) -> None:
    """Refuses values for which the method's criterion has no meaning or no minimum."""
    values = table.values
    if method == "V2":
        bad, reason = values <= 0, "V² measures relative error, which needs values above 0"
    elif method == "X2" and (values < 0).any():
        bad, reason = values < 0, "X² divides by fitted values, and cannot take negative ones"
    elif method == "X2":
        bad = table.observed & zero_lines(values, table.observed)[0]
        reason = "so is the rest of its line, and X² cannot divide by a fitted value of 0"
    elif method == "margins" and (values > 0).any():
        tables = np.nan_to_num(values / unit_of(values))[None]
        bad = np.zeros(values.shape, dtype=bool)
        for axis in range(1, tables.ndim):
            bad |= (values < 0) & (line_sums(tables, axis)[0] <= 0)
        reason = "the margins method needs the total of its line to be above 0"
    else:
        return
    if bad.any():
        cell, value = table.largest(bad)
        raise InputError(
            f"The cell at {cell} is {value:.6g}, but {reason}. Correct the value, leave the cell "
            "blank, or use S² or the best fill."
        )


def fit_batch(
    values: Floats, structure: Structure, method: str, progress: Progress | None = None
) -> Minimum:
    """Fits one table, in units near 1 and without NaN, under each of a batch of masks."""
    design, masks = structure.design, structure.masks
    start = log_fit(values, structure)
    if method == "S2" and (values[masks.any(axis=0)] <= 0).any():
        if (values < 0).any():
            start = start * np.array([sign_pattern(values, mask) for mask in masks])
    elif method != "margins":
        # The paper starts from the expected values.
        start = minimise(CRITERIA["margins"], design, values, masks, start, progress).fitted
    return minimise(CRITERIA[method], design, values, masks, start, progress)


def converged_fit(
    table: Measurements, structure: Structure, method: str, progress: Progress | None
) -> Fit:
    criterion, observed, wanted = CRITERIA[method], table.observed, structure.determined[0]
    unit = unit_of(table.values)
    sign = 1 if (table.values > 0).any() else -1
    values = sign * np.nan_to_num(table.values / unit)

    # A line of zeros has the factor 0, and says nothing about the lines that cross it.
    suspect, known_zero = zero_lines(values, observed)
    mask = observed & ~suspect
    if (mask != observed).any():
        structure = Structure(structure.design, mask[None])
    minimum = fit_batch(values, structure, method, progress)
    fitted, converged = minimum.fitted[0], bool(minimum.converged[0])

    warnings = []
    determined = structure.determined[0]
    if (lost := wanted & ~(determined | known_zero | observed)).any():
        cell, _ = table.largest(lost)
        warnings.append(
            f"{stay_empty(lost)}: only zeros link their levels, and a product of 0 does not tell "
            f"its factors apart. Measuring the cell at {cell} would help."
        )
    if (values[mask] <= 0).any() and (vanished := _vanished(values, mask, fitted)).any():
        firm = Structure(structure.design, (mask & ~vanished)[None]).determined[0]
        if (lost := determined & ~firm & ~observed).any():
            determined, converged = determined & ~lost, False
            cell, value = table.largest(vanished & ~firm)
            warnings.append(
                f"{stay_empty(lost)}: to fit the {value:.6g} at {cell}, some factors run off to 0 "
                f"or infinity. Measure the cell at {table.largest(lost)[0]}, or use the best fill."
            )
    if not converged:
        warnings.append(f"The {METHODS[method]} fit did not converge, so do not rely on its fills.")

    fitted = np.where(determined, sign * unit * fitted, np.nan)
    fitted[(known_zero & wanted) | (observed & suspect)] = 0
    history = minimum.history[:, 0]
    rounding = 1e-14 * float(criterion.weight(values[mask], values[mask]).sum())
    restored = in_units(history, unit, criterion.degree)
    return Fit(
        fitted,
        SUMMARIES[method],
        converged,
        factors=factors_of(fitted, observed),
        history=restored if np.isfinite(restored).all() else np.empty(0),
        steps_to_settle=steps_to_settle(history[: PLAIN_STEPS + 1], rounding),
        warnings=tuple(warnings),
    )


def _vanished(values: Floats, mask: Mask, fitted: Floats) -> Mask:
    """Observed cells whose fit has shrunk to nothing beside every line that they lie in."""
    sizes = np.where(mask, np.abs(fitted), 0)
    vanished = mask & ((values == 0) | (sizes < _VANISHED * np.abs(values)))
    for axis in range(1, values.ndim + 1):
        vanished &= sizes < _VANISHED * line_sums(sizes[None], axis)[0]
    return vanished
