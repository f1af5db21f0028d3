"""Turns lists, arrays and pandas objects into a checked, labelled table of measurements."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...errors import InputError
from ...limits import MAX_CELLS
from ...validation import as_numbers, is_blank
from ...wording import quoted

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

MAX_FACTORS = 20
# Beyond this ratio of largest to smallest, squares of the values leave the range of a double.
MAX_SPAN = 1e120


@dataclass(frozen=True, eq=False)
class Measurements:
    """A table with NaN in its gaps. ``labelled`` is false where the labels are just 1, 2, 3…"""

    values: Floats
    labels: tuple[tuple[str, ...], ...]
    names: tuple[str, ...]
    labelled: bool

    @property
    def observed(self) -> Mask:
        return ~np.isnan(self.values)

    def keeping(self, kept: Mask) -> "Measurements":
        return replace(self, values=np.where(kept, self.values, np.nan))

    def cell(self, index: Sequence[int]) -> str:
        """The name of a cell for the middle of a sentence: row 2, column 3."""
        show = quoted if self.labelled else str
        places = zip(self.names, self.labels, index, strict=True)
        link = " " if self.labelled or len(index) == 2 else " level "
        return ", ".join(f"{name}{link}{show(labels[i])}" for name, labels, i in places)

    def largest(self, scores: NDArray[Any]) -> tuple[str, float]:
        """The name and value of the first cell with the top score, or the first true one."""
        index = tuple(int(i) for i in np.unravel_index(np.argmax(scores), scores.shape))
        return self.cell(index), float(self.values[index])


def measurements(values: Any) -> Measurements:
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1 and values.index.nlevels > 1:
        values = values.iloc[:, 0]
    if isinstance(values, pd.Series) and values.index.nlevels > 1:
        cells, labels = _from_long_form(values)
        given = list(values.index.names)
    elif isinstance(values, pd.DataFrame):
        check_shape(values.shape)
        cells = values.to_numpy()
        labels = tuple(tuple(map(_label, axis)) for axis in values.axes)
        given = [axis.name for axis in values.axes]
    else:
        cells = _from_nested(values)
        labels = tuple(tuple(map(str, range(1, size + 1))) for size in cells.shape)
        given = [None] * cells.ndim
    plain = ["row", "column"] if cells.ndim == 2 else [f"factor {k + 1}" for k in range(cells.ndim)]
    labelled = isinstance(values, pd.DataFrame | pd.Series)
    names = tuple(p if is_blank(name) else str(name) for name, p in zip(given, plain, strict=True))
    numbers, unreadable = as_numbers(cells)
    table = Measurements(numbers, labels, names, labelled)
    if unreadable.any():
        raise InputError(
            f"The cell at {table.largest(unreadable)[0]} holds {quoted(cells[unreadable][0])}, "
            "which is not a finite number. Enter a number, or leave the cell blank for a gap."
        )
    _check_values(table)
    return table


def complete_measurements(values: Any) -> Measurements:
    table = measurements(values)
    if not table.observed.all():
        raise InputError(
            f"The cell at {table.largest(~table.observed)[0]} is blank, but the experiment needs "
            "a complete table to score its fills against. Enter the value, or remove its line."
        )
    return table


def check_shape(shape: Sequence[int]) -> None:
    if len(shape) < 2 or 0 in shape:
        raise InputError("Give a table of measurements with rows and columns.")
    if len(shape) > MAX_FACTORS:
        raise InputError(f"The table has {len(shape)} factors. Use {MAX_FACTORS} at most.")
    if math.prod(shape) > MAX_CELLS:
        raise InputError(
            f"With its gaps the table has {math.prod(shape):,} cells and the limit is "
            f"{MAX_CELLS:,}. Split it, or use fewer levels."
        )


def _label(label: Any) -> str:
    return " / ".join(map(str, label)) if isinstance(label, tuple) else str(label)


def _from_nested(values: Any) -> NDArray[Any]:
    if isinstance(values, np.ma.MaskedArray):
        values = np.ma.filled(values.astype(object), np.nan)
    uneven = "Give every row the same length, with None for a gap."
    try:
        cells = np.asarray(values, dtype=None if isinstance(values, np.ndarray) else object)
    except ValueError:
        raise InputError(f"The rows differ in shape. {uneven}") from None
    if cells.ndim == 1 and all(isinstance(row, list | tuple | np.ndarray) for row in cells):
        for number, row in enumerate(cells, start=1):
            if len(row) != len(cells[0]):
                raise InputError(
                    f"Row {number} has length {len(row)} but row 1 has length {len(cells[0])}. "
                    + uneven
                )
    check_shape(cells.shape)
    return cells


def _from_long_form(series: pd.Series) -> tuple[NDArray[Any], tuple[tuple[str, ...], ...]]:
    """Levels keep the order in which they first appear."""
    index = series.index
    codes, labels = [], []
    for axis in range(index.nlevels):
        code, levels = pd.factorize(index.get_level_values(axis))
        if (code < 0).any():
            raise InputError(
                f"Record {int(np.argmin(code)) + 1:,} has no level for factor "
                f"{quoted(index.names[axis] or axis + 1)}. Enter one, or remove the record."
            )
        codes.append(code)
        labels.append(tuple(map(_label, levels)))
    shape = tuple(map(len, labels))
    check_shape(shape)
    if (repeated := index.duplicated()).any():
        raise InputError(
            f"The combination {quoted(_label(index[int(np.argmax(repeated))]))} appears more than "
            "once. Give one value for each combination, such as the mean of its repeats."
        )
    given = series.to_numpy()
    cells = np.full(shape, np.nan, dtype=float if given.dtype.kind in "iuf" else object)
    cells[tuple(codes)] = given if given.dtype.kind in "iuf" else series.to_numpy(dtype=object)
    return cells, tuple(labels)


def _check_values(table: Measurements) -> None:
    if not table.observed.any():
        raise InputError("Every cell is blank. Enter the values that were measured.")
    sizes = np.nan_to_num(np.abs(table.values))
    large_cell, large = table.largest(sizes)
    small_cell, small = table.largest(np.where(sizes > 0, -sizes, -np.inf))
    if large and abs(large) / MAX_SPAN > abs(small):
        raise InputError(
            f"The cell at {large_cell} is {large:.6g} and the one at {small_cell} is {small:.6g}: "
            "too far apart to fit together. Check both for a typo."
        )
