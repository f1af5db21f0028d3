"""Fills the gaps of a table by any of the six methods."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..progress import Progress
from ..validation import check_choice
from .best.blend import best_fit
from .data.ranges import held_inside, range_warnings, suggested_bounds
from .data.result import Fill, Fit
from .data.structure import Structure, stay_empty, undetermined_warning
from .data.table import Floats, Measurements, measurements
from .published.additive import additive_fit
from .published.converged import check_values, converged_fit
from .published.criteria import ALL_METHODS, objectives
from .published.paper import paper_fit
from .stages import never_backwards


def fill_gaps(
    values: Any,
    method: str = "best",
    paper: bool = False,
    *,
    progress: Progress | None = None,
    ordered: Any = None,
    bounds: Any = None,
) -> Fill:
    """Fills the gaps (None, NaN or blank) of a table of measurements with two or more factors.

    ``values`` is nested lists, an array, a DataFrame, or long form as a Series or one-column frame
    with a MultiIndex. A cell such as "<0.5" is a gap that keeps its limit. ``method`` is a key of
    ``ALL_METHODS``. The paper's four run to convergence unless ``paper`` asks for the published
    procedure, which the others have no part in.

    ``ordered`` tells "best" of each factor whether its levels have an order; None goes by the
    labels. ``bounds`` are the lowest and highest possible values, with None for an open side.
    """
    check_choice(method, "The method", ALL_METHODS)
    table = measurements(values, ordered, bounds)
    progress = never_backwards(progress)
    fill = fill_table(table, Structure.of(table.observed), method, paper, progress)
    if progress:
        progress(1.0)
    return fill


# Gaps are computed along with observed cells and then masked, so overflow and 0/0 are routine.
@np.errstate(all="ignore")
def fill_table(
    table: Measurements,
    structure: Structure,
    method: str,
    paper: bool = False,
    progress: Progress | None = None,
) -> Fill:
    observed, gaps = table.observed, table.gaps
    check_values(table, method)
    fit = _fit(table, structure, method, paper, progress)
    fit = held_inside(fit, table, knows_range=method == "best")
    notes = [] if gaps.any() else ["The table has no gaps, so there is nothing to fill."]
    warnings = []
    if (open_cells := gaps & ~structure.determined[0] & np.isnan(fit.fitted)).any():
        warnings.append(undetermined_warning(table, structure, open_cells))
    too_large = np.isinf(fit.fitted)
    if (too_large & gaps).any():
        warnings.append(
            f"{stay_empty(too_large & gaps)}: the fill at "
            f"{table.largest(too_large & gaps)[0]} is too large for a computer's numbers. "
            "Check the values for a typo, or use larger units."
        )
    fitted = np.where(too_large, np.nan, fit.fitted)
    if method == "best":
        warnings += range_warnings(table, fitted)

    def in_gaps(cells: Floats) -> Floats:
        return np.where(gaps & ~too_large, cells, table.values)

    return Fill(
        method=method,
        fitted=fitted,
        filled=in_gaps(fitted),
        observed=observed,
        labels=table.labels,
        names=table.names,
        factors=fit.factors,
        objectives=objectives(table.values, fitted),
        history=fit.history,
        converged=fit.converged,
        steps_to_settle=fit.steps_to_settle,
        low=None if fit.low is None else in_gaps(fit.low),
        high=None if fit.high is None else in_gaps(fit.high),
        summary=fit.summary,
        notes=(*notes, *table.notes, *fit.notes),
        warnings=(*warnings, *fit.warnings),
        gaps=gaps,
        below=table.below,
        above=table.above,
        ordered=tuple(fit.used_order and levels is not None for levels in table.order),
        bounds=table.bounds,
        suggested_bounds=suggested_bounds(table),
    )


def _fit(
    table: Measurements, structure: Structure, method: str, paper: bool, progress: Progress | None
) -> Fit:
    if method == "best":
        return best_fit(table, structure, progress)
    if method == "additive":
        return additive_fit(table.values, structure)
    if paper and table.values.ndim == 2 and not (table.values <= 0).any():
        return paper_fit(table.values, structure.determined[0], method, progress)
    fit = converged_fit(table, structure, method, progress)
    note = (
        "The paper's procedure is for two factors and values above 0, so this fit was run to "
        "convergence instead."
    )
    return replace(fit, notes=(note, *fit.notes)) if paper else fit
