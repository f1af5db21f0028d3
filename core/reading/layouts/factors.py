"""Reads columns of categories, and drops the rows that they do not place."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...errors import InputError
from ...limits import MAX_CELLS
from ...wording import counted, listed, quoted
from ..formats.binary.workbook import NO_RESULT
from ..locating.table import Column, Table
from ..options import Report
from ..text.labels import BLANK, MISSING, Labels, read_labels
from ..text.numbers import GAPS
from ..text.words import is_only_total, says_id
from .cells import check_cell_count, no_result
from .roles import is_nested

_MISSING_WORDS = GAPS - {"none", "nd", "-", "–", "−", "null", "*"} | {"#value!", "#ref!", "#div/0!"}


def read_factor(table: Table, column: Column, report: Report, *, outer: bool = False) -> Labels:
    """``outer`` lets a label that is written once stand for the blanks below it."""
    block = table.block([column])
    if table.height > MAX_CELLS and column.levels > len(column.sample) / 2:
        # Too many labels are refused before each becomes a string. One may be a total.
        check_cell_count(block.count_distinct() - 1, "factors")
    labels = read_labels(block, report)
    if NO_RESULT in labels.names:
        row = table.body.rows[np.argmax(labels.codes == labels.names.index(NO_RESULT))]
        raise no_result(f"Row {row}, column {quoted(column.name)}")
    if outer and is_nested(column):
        report.note(f"Blank cells in {quoted(column.name)} took the label above them.")
        written = np.where(labels.codes == BLANK, 0, np.arange(table.height))
        return Labels(labels.codes[np.maximum.accumulate(written)], labels.names)
    return labels


def refuse_id(table: Table, column: Column) -> None:
    """Raises if a column of raw records has about as many labels as rows."""
    if column.levels < 10:
        return
    levels = table.block([column]).count_distinct()
    share = 0.2 if says_id(column.heading) else 0.5
    if levels >= table.height or levels > max(50, share * table.height):
        what = "an ID or a measurement" if column.numeric else "an ID or free text"
        raise InputError(
            f"{quoted(column.name)} has {levels:,} different values in {table.height:,} rows, so "
            f"it looks like {what} and not a category. Choose a column whose values repeat, such "
            "as a group or an answer, or sort its values into a few classes first.",
            setting="factors",
        )


def note_missing_words(labels: Labels, name: str, report: Report) -> None:
    if found := [label for label in labels.names if label.casefold() in _MISSING_WORDS]:
        report.warn(
            f"{listed(found)} in {quoted(name)} was counted as a category. If it means that there "
            "is no answer, mark it as missing.",
            doubt="missing",
        )


def placed_rows(
    table: Table, columns: list[Column], factors: list[Labels], report: Report
) -> NDArray[np.bool_]:
    """Rows with a label in every factor. The rest are dropped with a note."""
    keep = np.ones(table.height, dtype=bool)
    for labels in factors:
        totals = [code for code, name in enumerate(labels.names[-50:]) if is_only_total(name)]
        if totals and len(factors) > 1 and len(labels.names) <= 50:
            unplaced = np.any([other.codes == BLANK for other in factors], axis=0)
            summary = np.isin(labels.codes, totals) & unplaced
            if summary.any():
                report.note(f"Removed {counted(int(summary.sum()), 'row')} of totals.")
                keep &= ~summary
    for column, labels in zip(columns, factors, strict=True):
        for code, what in ((BLANK, "is blank"), (MISSING, "has a code marked as missing")):
            keep = drop_rows(
                table, keep, labels.codes == code, f"{quoted(column.name)} {what}", report
            )
    return keep


def drop_rows(
    table: Table, keep: NDArray[np.bool_], drop: NDArray[np.bool_], reason: str, report: Report
) -> NDArray[np.bool_]:
    rows = table.body.rows[keep & drop]
    if not len(rows):
        return keep
    if len(rows) == keep.sum():
        raise InputError(
            f"No row is left once those where {reason} are dropped. Fill those cells in, or "
            "choose other columns.",
            setting="factors",
        )
    shown = ", ".join(str(row) for row in rows[:5]) + (", …" if len(rows) > 5 else "")
    where = f"row{'s' * (len(rows) > 1)} {shown}"
    report.note(f"Dropped {counted(len(rows), 'row')} where {reason} ({where}).")
    return keep & ~drop


def label_index(labels: list[str], name: str | None) -> pd.Index:
    return pd.Index(labels, dtype="str", name=name or None)


def numbered(length: int) -> list[str]:
    return [str(number) for number in range(1, length + 1)]
