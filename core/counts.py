"""Turns lists, arrays and pandas objects into checked, labelled counts."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .errors import InputError
from .limits import MAX_CELLS, MAX_COUNT, MAX_TOTAL
from .validation import as_number, is_blank
from .wording import listed, quoted


@dataclass(frozen=True, eq=False)
class CountTable:
    """A two-way table of counts. ``notes`` say which empty rows and columns were dropped."""

    counts: NDArray[np.int64]
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.counts, index=list(self.rows), columns=list(self.columns))


@dataclass(frozen=True, eq=False)
class Frequencies:
    """One-way counts with the positive weights, at any scale, that a hypothesis gives them."""

    counts: NDArray[np.int64]
    weights: NDArray[np.float64]
    labels: tuple[str, ...]

    @property
    def shares(self) -> NDArray[np.float64]:
        scaled = self.weights / self.weights.max()
        return scaled / scaled.sum()


def count_table(table: Any, *, allow_single_line: bool = False) -> CountTable:
    """``allow_single_line`` accepts a table that dropping empty lines leaves one line wide."""
    return without_empty_lines(whole_table(table), allow_single_line=allow_single_line)


def whole_table(table: Any) -> CountTable:
    """The checked counts, with any empty lines still among them."""
    cells = _two_way_cells(table)
    name = quoted if isinstance(table, pd.DataFrame) else str
    if isinstance(table, pd.DataFrame):
        rows, columns = _texts(table.index), _texts(table.columns)
    else:
        rows, columns = numbered(cells.shape[0]), numbered(cells.shape[1])
    counts = whole_counts(cells, lambda i, j: f"Row {name(rows[i])}, column {name(columns[j])}")
    return CountTable(counts, rows, columns, ())


def without_empty_lines(table: CountTable, *, allow_single_line: bool = False) -> CountTable:
    counts = table.counts
    notes = []
    kept = []
    for line, labels, axis in (("row", table.rows, 1), ("column", table.columns, 0)):
        used = counts.sum(axis=axis) > 0
        kept.append(tuple(label for label, keep in zip(labels, used, strict=True) if keep))
        empty = [label for label, keep in zip(labels, used, strict=True) if not keep]
        if len(kept[-1]) < 2 and not allow_single_line:
            raise InputError(
                f"Only one {line}, {quoted(kept[-1][0])}, has any counts, so there is nothing to "
                f"compare it with. Enter counts in at least two {line}s."
            )
        if empty:
            plural = "s" if len(empty) > 1 else ""
            notes.append(f"Dropped {line}{plural} {listed(empty)}: every count there is 0.")
    counts = counts[np.ix_(counts.any(axis=1), counts.any(axis=0))]
    return CountTable(counts, kept[0], kept[1], tuple(notes))


def frequencies(observed: Any, expected: Any = None) -> Frequencies:
    """Where both arguments carry labels, ``expected`` is matched to ``observed`` by label."""
    cells, given_labels = _one_way_cells(observed, "observed counts")
    if len(cells) < 2:
        raise InputError(
            "There are fewer than two categories, so there is nothing to compare. "
            "Enter counts for at least two."
        )
    labels = given_labels or numbered(len(cells))
    name = quoted if given_labels else str
    counts = whole_counts(cells, lambda i: f"Category {name(labels[i])}")
    if expected is None:
        return Frequencies(counts, np.ones(len(counts)), labels)

    shares, share_labels = _one_way_cells(expected, "expected values")
    if len(shares) != len(counts):
        raise InputError(
            f"There are {len(counts):,} observed counts but {len(shares):,} expected values. "
            "Give one expected value for each category."
        )
    if given_labels and share_labels and share_labels != given_labels:
        shares = shares[_positions(given_labels, share_labels)]
    weights = [
        _weight(share, f"category {name(label)}")
        for share, label in zip(shares, labels, strict=True)
    ]
    if min(weights) < max(weights) * 1e-100:
        raise InputError(
            f"The expected value of category {name(labels[int(np.argmin(weights))])} is so small "
            "beside the others that it amounts to 0. Correct it, or remove the category."
        )
    return Frequencies(counts, np.array(weights), labels)


def _texts(labels: Any) -> tuple[str, ...]:
    return tuple(str(label) for label in labels)


def numbered(length: int) -> tuple[str, ...]:
    return _texts(range(1, length + 1))


def as_cells(values: Any) -> NDArray[Any]:
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.nan, values.data)
    if isinstance(values, np.ndarray | pd.DataFrame | pd.Series):
        return np.asarray(values)
    try:
        return np.array(values, dtype=object)
    except ValueError:
        raise InputError("The rows differ in shape. Give every row the same length.") from None


def _two_way_cells(table: Any) -> NDArray[Any]:
    cells = as_cells(table)
    if cells.ndim == 1 and len(cells) and all(pd.api.types.is_list_like(row) for row in cells):
        for number, row in enumerate(cells, start=1):
            if len(row) != len(cells[0]):
                raise InputError(
                    f"Row {number} has length {len(row)} but row 1 has length {len(cells[0])}. "
                    "Give every row the same number of counts."
                )
    if cells.ndim != 2 or cells.size == 0:
        raise InputError("Give a table of counts with at least two rows and two columns.")
    if min(cells.shape) < 2:
        line = "row" if cells.shape[0] < 2 else "column"
        raise InputError(
            f"The table has only one {line}, and a test of independence needs at least two. "
            f"Add a {line}, or use goodness of fit for a single list of counts."
        )
    return cells


def _one_way_cells(values: Any, what: str) -> tuple[NDArray[Any], tuple[str, ...] | None]:
    if isinstance(values, Mapping):
        values = pd.Series(dict(values), dtype=object)
    if isinstance(values, pd.DataFrame) and 1 in values.shape:
        values = values.iloc[:, 0] if values.shape[1] == 1 else values.iloc[0]
    cells = as_cells(values)
    if cells.ndim != 1:
        raise InputError(f"Give the {what} as a single list, one number for each category.")
    labelled = isinstance(values, pd.Series) and not values.index.equals(pd.RangeIndex(len(cells)))
    # pandas' default index is no label, unless the caller wrote 0, 1, 2 out as categories.
    if isinstance(values, pd.Series) and (labelled or not isinstance(values.index, pd.RangeIndex)):
        return cells, _texts(values.index)
    return cells, None


def _positions(labels: tuple[str, ...], among: tuple[str, ...]) -> list[int]:
    position = {label: i for i, label in enumerate(among)}
    if unmatched := [label for label in labels if label not in position]:
        raise InputError(
            f"No expected value is labelled {listed(unmatched)}. "
            "Give the observed and the expected values the same labels."
        )
    if len(set(labels)) < len(labels):
        raise InputError("Two categories have the same label. Give each its own.")
    return [position[label] for label in labels]


def _weight(value: Any, category: str) -> float:
    number = as_number(value)
    if number is None:
        found = "blank" if is_blank(value) else f"{quoted(value)}, which is not a number"
        raise InputError(f"The expected value of {category} is {found}. Enter a number above 0.")
    if number < 0:
        raise InputError(f"The expected value of {category} is {value}. Enter a number above 0.")
    if number == 0:
        raise InputError(
            f"The expected value of {category} is 0, which says that it can never occur; a single "
            "case would refute that without a test. Enter a number above 0, or remove the category."
        )
    return number


def whole_counts(cells: NDArray[Any], where: Callable[..., str]) -> NDArray[np.int64]:
    if cells.size > MAX_CELLS:
        raise InputError(
            f"The table has {cells.size:,} cells and the limit is {MAX_CELLS:,}. "
            "Merge some categories."
        )
    if cells.dtype.kind in "iuf":
        values = cells.astype(float)
    else:
        values = np.array([as_number(cell) for cell in cells.flat], dtype=float)
        values = values.reshape(cells.shape)
    usable = (values >= 0) & (values <= MAX_COUNT) & (values == np.floor(values))
    if not usable.all():
        index = tuple(int(i) for i in np.argwhere(~usable)[0])
        raise InputError(f"{where(*index)} {_fault(cells[index], values[index])}")
    if cells.dtype.kind in "OU":
        _refuse_dotted_thousands(cells, where)
    if not values.any():
        raise InputError("Every count is 0. Enter how many times each outcome was seen.")
    if values.sum() > MAX_TOTAL:
        raise InputError("The counts add up to more than 9 × 10¹⁵, the limit. Check for a typo.")
    return values.astype(np.int64)


def _refuse_dotted_thousands(cells: NDArray[Any], where: Callable[..., str]) -> None:
    for index, cell in np.ndenumerate(cells):
        if isinstance(cell, str) and re.fullmatch(r"\s*[1-9]\d{0,2}\.000\s*", cell):
            whole = cell.strip().removesuffix(".000")
            raise InputError(
                f"{where(*index)} holds {quoted(cell)}, which could mean {whole} or {whole}000. "
                "Enter the count without a point."
            )


def _fault(cell: Any, number: float) -> str:
    if is_blank(cell):
        return "is blank. Enter its count, or 0 if there were none."
    if not np.isfinite(number):
        return f"holds {quoted(cell)}, which is not a count. Enter a whole number, 0 or more."
    if number < 0:
        return f"is {number:.15g}, but a count cannot be negative. Enter 0 or more."
    if number > MAX_COUNT:
        return f"is {number:.15g}, above the limit of 10¹⁵. Check for a typo."
    return (
        f"is {float(number)!r}, but a count is a whole number. "
        "Enter how many cases there were, not a percentage or an average."
    )
