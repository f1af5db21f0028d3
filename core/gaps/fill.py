"""Fills the gaps of a table by any of the five methods."""

from typing import Any

import numpy as np

from ..progress import Progress
from ..validation import check_choice
from .best.blend import best_fit
from .data.result import Fill
from .data.structure import Structure, stay_empty, undetermined_warning
from .data.table import Measurements, measurements
from .published.converged import check_values, converged_fit
from .published.criteria import METHODS, objectives
from .published.paper import paper_fit
from .stages import never_backwards


def fill_gaps(
    values: Any, method: str = "best", paper: bool = False, *, progress: Progress | None = None
) -> Fill:
    """Fills the gaps (None, NaN or blank) of a table of measurements with two or more factors.

    ``values`` is nested lists, an array, a DataFrame, or long form as a Series or one-column frame
    with a MultiIndex. ``method`` is a key of ``METHODS``. The paper's four run to convergence
    unless ``paper`` asks for the published procedure, which "best" has no part in.
    """
    check_choice(method, "The method", METHODS)
    table = measurements(values)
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
    observed, determined = table.observed, structure.determined[0]
    check_values(table, method)
    notes = ["The table has no gaps, so there is nothing to fill."] if observed.all() else []
    warnings = [] if determined.all() else [undetermined_warning(table, structure)]

    if method == "best":
        fit = best_fit(table.values, structure, progress)
    elif paper and observed.ndim == 2 and not (table.values <= 0).any():
        fit = paper_fit(table.values, determined, method, progress)
    else:
        fit = converged_fit(table, structure, method, progress)
        if paper:
            notes.append(
                "The paper's procedure is for two factors and values above 0, so this fit was run "
                "to convergence instead."
            )

    too_large = np.isinf(fit.fitted)
    if (too_large & ~observed).any():
        warnings.append(
            f"{stay_empty(too_large & ~observed)}: the fill at "
            f"{table.largest(too_large & ~observed)[0]} is too large for a computer's numbers. "
            "Check the values for a typo, or use larger units."
        )
    fitted = np.where(too_large, np.nan, fit.fitted)
    low, high = (
        None
        if bound is None
        else np.where(observed, table.values, np.where(too_large, np.nan, bound))
        for bound in (fit.low, fit.high)
    )
    return Fill(
        method=method,
        fitted=fitted,
        filled=np.where(observed, table.values, fitted),
        observed=observed,
        labels=table.labels,
        names=table.names,
        factors=fit.factors,
        objectives=objectives(table.values, fitted),
        history=fit.history,
        converged=fit.converged,
        steps_to_settle=fit.steps_to_settle,
        low=low,
        high=high,
        summary=fit.summary,
        notes=(*notes, *fit.notes),
        warnings=(*warnings, *fit.warnings),
    )
