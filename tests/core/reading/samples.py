"""Small tables, and ways to save and compare them."""

import io

import numpy as np
import openpyxl

from core import ReadOptions, read_table

TRIAL_ROWS = [["group", "yes", "no"], ["drug", 20, 30], ["placebo", 35, 15]]
TRIAL_TEXT = "group,yes,no\ndrug,20,30\nplacebo,35,15\n"
TRIAL = (["drug", "placebo"], ["yes", "no"], [[20, 30], [35, 15]])


def read(data, kind="counts", **options):
    data = data.encode() if isinstance(data, str) else data
    return read_table(data, "sample", kind, options=ReadOptions(**options))


def cells(result):
    """The values, with None for a gap so that lists compare equal."""
    values = result.frame.to_numpy(dtype=float)
    return np.where(np.isnan(values), None, values).tolist()


def contents(result):
    return list(result.frame.index), list(result.frame.columns), cells(result)


def said(result):
    return " ".join(result.notes)


def warned(result):
    return " ".join(result.warnings)


def as_text(rows, separator=","):
    return "".join(separator.join("" if c is None else str(c) for c in row) + "\n" for row in rows)


def records(table=TRIAL):
    """One (row, column) pair for each observation, grouped by cell."""
    rows, columns, counts = table
    return [
        (row, column)
        for row, line in zip(rows, counts, strict=True)
        for column, count in zip(columns, line, strict=True)
        for _ in range(count)
    ]


def workbook(rows, edit=None, top=1, left=1):
    book = openpyxl.Workbook()
    for i, row in enumerate(rows, start=top):
        for j, value in enumerate(row, start=left):
            book.active.cell(i, j, value)
    if edit:
        edit(book.active)
    book.save(saved := io.BytesIO())
    return saved.getvalue()
