"""Reads a table whose cells are the counts or the measurements themselves."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...errors import InputError
from ...wording import counted, listed, quoted
from ..locating.summaries import without_share_rows, without_spreads
from ..locating.table import Column, Table, names_of
from ..locating.totals import find_totals, with_remainder
from ..options import Report
from ..text.labels import MISSING, Labels, distinct_names, labels_from
from ..text.numbers import Cell
from ..text.words import CORNER, corner_names, says_count, says_expected
from .cells import (
    ASK_FOR_COUNTS,
    Place,
    check_cell_count,
    place_in,
    read_counts,
    read_measurements,
    warn_of_percentages,
)
from .factors import label_index, numbered, read_factor
from .roles import data_columns, has_row_labels, is_derived, is_nested


def read_wide(table: Table, kind: str, report: Report) -> pd.DataFrame:
    counts = kind == "counts"
    if counts and not table.body.verbatim:
        table = without_share_rows(table, report)
    elif not counts:
        table = without_spreads(table, report)
    sides, columns = _split_columns(table, kind, report)
    # The two spare lines may turn out to be totals.
    check_cell_count(max(1, table.height - 1) * max(1, len(columns) - 1), "shape")
    rows = _row_labels(table, sides, report)
    headings = [column.heading for column in columns]
    across = labels_from(np.arange(len(columns)), headings, report)
    table, rows = _without_missing(table, rows, report)
    if (across.codes == MISSING).any():
        coded = [c for c, code in zip(columns, across.codes, strict=True) if code == MISSING]
        report.note(f"Dropped the column {listed(names_of(coded))}, marked as missing.")
        columns = [column for column in columns if column not in coded]
        across = Labels(across.codes[across.codes != MISSING], across.names)
    if not table.height or not columns:
        raise InputError("Every category is marked as missing. Unmark some.", setting="missing")

    block, place = table.block(columns), _place(table, rows, columns)
    if counts:
        numbers = read_counts(block, place, report)
        values = np.where(numbers.dash, 0.0, numbers.values)
        if numbers.dash.any():
            report.warn(f"Read {counted(int(numbers.dash.sum()), 'cell')} with a dash as 0.")
    else:
        values = read_measurements(block, place, report)
    down, along = rows.texts(), across.texts()
    totals = find_totals(values, down, along, report, counts=counts)
    keep_rows, keep_columns = totals.rows, totals.columns
    if counts:
        keep_rows = _lines_with_counts(values, keep_rows, down, "row", report)
        keep_columns = _lines_with_counts(values.T, keep_columns, along, "column", report)
        blank = np.isnan(values) & np.outer(keep_rows, keep_columns)
        _check_blanks(blank, totals.confirmed, place, report)
        values = np.nan_to_num(values)
    frame = pd.DataFrame(values[np.ix_(keep_rows, keep_columns)])
    check_cell_count(frame.size, "shape")

    row_name, column_name = corner_names(sides[-1].heading) if sides else (None, None)
    if len(sides) > 1:
        row_name = " / ".join(filter(None, [*(side.heading for side in sides[:-1]), row_name]))
    frame = _labelled(frame, down, keep_rows, row_name, "row", counts, report)
    frame = _labelled(
        frame.T, along, keep_columns, column_name or table.variable, "column", counts, report
    ).T
    if not counts:
        if not sides and not table.headed:
            _note_empty_lines(table, report)
        return frame
    if totals.columns.all():
        frame = with_remainder(frame, report)
    if totals.rows.all():
        frame = with_remainder(frame.T, report).T
    if any(map(says_expected, frame.index)) and any(map(says_count, frame.index)):
        report.warn(
            "Expected counts are not a second sample. To compare observed counts with them, "
            "test the goodness of fit."
        )
    warn_of_percentages(frame.to_numpy(), report, columns[0].heading)
    if len(frame) == 1 < frame.shape[1] and (not sides or says_count(frame.index[0])):
        frame = frame.T.rename_axis(index=frame.columns.name or row_name, columns=None)
    if frame.shape[1] == 1 and not any(along if len(along) == 1 else down):
        frame.columns = label_index(["count"], None)
    return frame.astype(np.int64)


def _note_empty_lines(table: Table, report: Report) -> None:
    """Where rows and columns go by number, a skipped one changes what the numbers mean."""
    for line, positions in (("row", table.body.rows), ("column", table.body.columns)):
        if skipped := int(positions[-1] - positions[0] + 1 - len(positions)):
            report.note(f"Skipped {counted(skipped, f'empty {line}')} before numbering the rest.")


def _split_columns(table: Table, kind: str, report: Report) -> tuple[list[Column], list[Column]]:
    """The columns of labels and the columns of values."""
    given, everything = report.options.row_labels, list(table.columns)
    if given is False:
        return [], everything
    if table.body.verbatim:
        return _split_download(everything, report)
    used = set(data_columns(table))
    columns = [c for c in everything if c in used or (c.heading and not c.texts and c.position)]
    first = next((i for i, column in enumerate(columns) if column.numeric), len(columns))
    sides = columns[:first]
    if given and not sides:
        sides = everything[:1]
    elif not sides:
        words = [c for c in columns if not c.numeric and len(c.texts) == len(c.sample) == c.levels]
        if has_row_labels(table, kind, report):
            sides = everything[:1]
        elif words and Cell.NUMBER not in words[0].kinds:
            sides = words[:1]
    if len(sides) > 1 and table.identifies_rows(sides[:1]) and Cell.NUMBER in sides[1].kinds:
        sides = sides[:1]
    elif (
        len(sides) == first == 1 < len(columns) - 1
        and is_nested(sides[0])
        and sides[0].levels > 1
        and columns[1].repeats
    ):
        sides = columns[:2]
    report.use(row_labels=bool(sides))

    # A column with any number in it stays, so that a slip in it is pointed out.
    values = [c for c in columns if c not in sides and (c.numeric or Cell.NUMBER in c.kinds)]
    if kind == "counts":
        # Beside plain categories, "Exp" or "Residual" over whole numbers is one more of them.
        worked = any(says_count(column.heading) for column in values[:50])
        counted_columns = [
            c for c in values if not (is_derived(c) and (worked or c.is_share or not c.integers))
        ]
        if values and all(column.is_share for column in values) and "%" not in values[0].texts[0]:
            raise InputError(f"{quoted(values[0].name)} holds percentages. {ASK_FOR_COUNTS}")
        values = counted_columns or values
    if not values:
        raise InputError(
            "The table has no column of numbers. Check the separator and the shape.",
            setting="shape" if len(everything) > 1 else "separator",
        )
    taken = {*sides, *values}
    if unused := [column for column in everything if column not in taken and column.texts]:
        what = "counts" if kind == "counts" else "measurements"
        report.note(f"Left out {listed(names_of(unused))}, which held no {what}.")
    varying = [side for side in sides if side.levels > 1]
    return varying or sides[:1], values


def _split_download(columns: list[Column], report: Report) -> tuple[list[Column], list[Column]]:
    """The corner heads the last column of labels. Only a table of results has words after it."""
    sides = next((i for i, column in enumerate(columns) if CORNER in column.heading), 0) + 1
    words = [column for column in columns[sides:] if set(column.kinds) == {Cell.TEXT}]
    if not words or len(words) == len(columns) - sides:
        return columns[:sides], columns[sides:]
    report.note(f"Left out {listed(names_of(words))}, which held no numbers.")
    return columns[:sides], [column for column in columns[sides:] if column not in words]


def _row_labels(table: Table, sides: list[Column], report: Report) -> Labels:
    if not sides:
        return Labels(np.full(table.height, -1), [])
    parts = [read_factor(table, side, report, outer=side is not sides[-1]) for side in sides]
    if len(parts) == 1:
        return parts[0]
    texts = [part.texts() for part in parts]
    # One outer label over every row is the name of the variable.
    outers = {outer for outer, inner in zip(texts[0], texts[1], strict=True) if inner}
    if len(outers) == 1 and not table.body.verbatim:
        texts[0] = [outer * (not inner) for outer, inner in zip(texts[0], texts[1], strict=True)]
    joined = [" / ".join(filter(None, row)) for row in zip(*texts, strict=True)]
    codes, names = pd.factorize(np.array(joined, dtype=object))
    coded = np.any([part.codes == MISSING for part in parts], axis=0)
    return Labels(np.where(coded, MISSING, codes), list(names))


def _without_missing(table: Table, rows: Labels, report: Report) -> tuple[Table, Labels]:
    keep = rows.codes != MISSING
    if keep.all():
        return table, rows
    report.note(f"Dropped {counted(int((~keep).sum()), 'row')} whose label is marked as missing.")
    return replace(table, body=table.body.part(keep)), Labels(rows.codes[keep], rows.names)


def _place(table: Table, rows: Labels, columns: list[Column]) -> Place:
    def place(i: int, j: int) -> str:
        if rows.codes[i] < 0:
            return place_in(table, columns)(i, j)
        return (
            f"Row {quoted(rows.names[rows.codes[i]])}, column {quoted(columns[j].heading or j + 1)}"
        )

    return place


def _lines_with_counts(
    lines: NDArray[np.float64],
    keep: NDArray[np.bool_],
    labels: list[str],
    line: str,
    report: Report,
) -> NDArray[np.bool_]:
    empty = np.isnan(lines).all(axis=1) & keep
    if empty.sum() == keep.sum():
        raise InputError("The table holds no counts. Enter how many cases there were in each cell.")
    if empty.any():
        names = [labels[i] or str(i + 1) for i in np.flatnonzero(empty)]
        report.warn(f"Dropped the {line} {listed(names)}, left blank. Enter 0 if there were none.")
    return keep & ~empty


def _check_blanks(blank: NDArray[np.bool_], confirmed: bool, place: Place, report: Report) -> None:
    if not blank.any():
        return
    if not confirmed:
        where = place(*(int(index) for index in np.argwhere(blank)[0]))
        raise InputError(f"{where} is blank or has no count. Enter it, or 0 if there were none.")
    report.warn(f"Read {counted(int(blank.sum()), 'blank cell')} as 0, which the totals bear out.")


def _labelled(
    frame: pd.DataFrame,
    labels: list[str],
    keep: NDArray[np.bool_],
    name: str | None,
    line: str,
    counts: bool,
    report: Report,
) -> pd.DataFrame:
    """Labels the rows. Counts under one label are added up; measurements stay apart."""
    labels = [label for label, kept in zip(labels, keep, strict=True) if kept]
    if not any(labels):
        labels = numbered(len(labels))
    elif not all(labels):
        report.warn(
            f"A {line} has no label, and goes by its number. If it is no category, delete it."
        )
        labels = [label or f"{line.title()} {i}" for i, label in enumerate(labels, start=1)]
    frame.index = label_index(labels, name)
    if frame.index.is_unique:
        return frame
    twice = listed(frame.index[frame.index.duplicated()].unique())
    if counts and report.options.merge_labels:
        report.warn(f"Added up the {line}s that share the label {twice}.", doubt="merge_labels")
        return frame.groupby(level=0, sort=False).sum()
    report.warn(f"More than one {line} is labelled {twice}. They were kept apart and numbered.")
    frame.index = label_index(distinct_names(labels), name)
    return frame
