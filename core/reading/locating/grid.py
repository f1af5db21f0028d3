"""Prepares the sheet itself: the cells that were chosen, and those that are merged or hidden."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...wording import quoted
from ..options import ReadOptions
from ..sheet import Sheet
from ..text.numbers import Cell, cell_kinds

_RANGE = re.compile(r"([A-Z]{1,4})(\d{0,9})(?::([A-Z]{1,4})(\d{0,9}))?")
_MOST_MERGES = 20_000


def chosen_cells(sheet: Sheet, options: ReadOptions) -> Sheet:
    sheet = _with_headings_placed(_with_spans_restored(_with_merges_filled(sheet)))
    if options.hidden == "remove":
        rows, columns = sheet.hidden_rows, sheet.hidden_columns
        sheet = sheet.part(~np.isin(sheet.rows, rows), ~np.isin(sheet.columns, columns)).compact()
    if options.cells:
        named_columns = sheet.named_columns
        sheet = replace(sheet.part(*_masks(sheet, options.cells)), lengths=None).compact()
        sheet = replace(sheet, named_columns=named_columns and 1 in sheet.rows[:1])
    if not sheet.height:
        raise InputError("The chosen cells are empty. Choose those of the table.", setting="cells")
    return sheet


def _masks(sheet: Sheet, cells: str) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    rows, columns = np.zeros(sheet.height, dtype=bool), np.zeros(sheet.width, dtype=bool)
    for text in re.split("[,;]", re.sub(r"[\s$]", "", str(cells).upper()))[:100]:
        if not (match := _RANGE.fullmatch(text)):
            raise InputError(
                f"{quoted(cells)} is not a range of cells. Give its first and last, as in B3:E9.",
                setting="cells",
            )
        first, top, last, bottom = match.groups() if match[3] else match.groups()[:2] * 2
        ends = sorted([int(top or 1), int(bottom or sheet.rows.max(initial=1))])
        sides = sorted(map(_column_number, (first, last)))
        rows |= (ends[0] <= sheet.rows) & (sheet.rows <= ends[1])
        columns |= (sides[0] <= sheet.columns) & (sheet.columns <= sides[1])
    return rows, columns


def _column_number(letters: str) -> int:
    return sum(26**place * (ord(letter) - 64) for place, letter in enumerate(letters[::-1]))


def _letters(number: int) -> str:
    return _letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""


def ranges_of(rows: list[int], columns: NDArray[np.int64]) -> str:
    """These rows, across these columns, as the option ``cells`` takes them."""
    left, right = _letters(int(columns.min())), _letters(int(columns.max()))
    runs = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)
    return ",".join(f"{left}{run[0]}:{right}{run[-1]}" for run in runs)


def _with_merges_filled(sheet: Sheet) -> Sheet:
    """A label merged down the side belongs to each of its rows. A count would be counted twice."""
    merges = sorted((m for m in sheet.merged[:_MOST_MERGES] if m[2] > m[0]), key=lambda m: m[1])
    if not merges:
        return sheet
    cells, kinds = sheet.cells.copy(order="K"), cell_kinds(sheet.part(columns=slice(10)))
    for top, left, bottom, _ in merges:
        i, end = np.searchsorted(sheet.rows, [top, bottom + 1])
        j = int(np.searchsorted(sheet.columns, left))
        if end - i < 2 or j >= sheet.width or (sheet.rows[i], sheet.columns[j]) != (top, left):
            continue
        # A number labels its rows if only labels stand before it, and each row goes on after it.
        before = (kinds[i:end, :j] != Cell.NUMBER).all() and cells[i:end, j + 1 : j + 2].any()
        if j == 0 or before or cell_kinds(sheet.part([i], [j]))[0, 0] == Cell.TEXT:
            cells[i:end, j] = cells[i, j]
            kinds[i:end, j : j + 1] = Cell.TEXT
    return replace(sheet, cells=cells)


def _with_spans_restored(sheet: Sheet) -> Sheet:
    """A table copied from a web page loses the cells below a label that spans several rows."""
    if sheet.lengths is None or sheet.cells.size > 5000 or len(set(sheet.lengths)) < 2:
        return sheet
    kinds, cells, lengths = cell_kinds(sheet), sheet.cells.copy(), sheet.lengths.copy()
    labels = (kinds != Cell.TEXT).argmax(axis=1)
    valued = (labels > 0) & (kinds[np.arange(sheet.height), labels] == Cell.NUMBER)
    if not valued.any():
        return sheet
    full = int(valued.argmax())
    for i in np.flatnonzero(valued):
        lost = int(lengths[full] - lengths[i])
        if lost > 0 and labels[i] + lost == labels[full]:
            cells[i], lengths[i] = np.roll(cells[i], lost), lengths[full]
    return replace(sheet, cells=cells, lengths=lengths)


def _with_headings_placed(sheet: Sheet) -> Sheet:
    """A heading that spans several cells is copied as one, so those after it miss their values."""
    if sheet.lengths is None or sheet.cells.size > 5000 or sheet.verbatim or sheet.width < 3:
        return sheet
    numbers, cells = cell_kinds(sheet)[:, 1:] == Cell.NUMBER, sheet.cells.copy()
    top, values = int(numbers.any(axis=1).argmax()), np.flatnonzero(numbers.any(axis=0)) + 1
    if not top or len(values) < 2:
        return sheet
    upper, lower = cells[max(0, top - 2)], cells[top - 1]
    short, unused = sheet.lengths[:top] < sheet.lengths[top], cells[top:].max(axis=0) == 0
    # JASP and jamovi pad their values with empty cells.
    if short[-1] and lower[unused].any() and np.count_nonzero(lower[1:]) == len(values):
        headings, lower[1:] = lower[1:][lower[1:] > 0], 0
        lower[values] = headings
    elif top > 1 and short[-2:].all() and upper[:2].all() and lower[0]:
        _spread(upper, lower, values)
    for row in cells[: top - 1]:
        if len(lone := np.flatnonzero(row)) == 1 and not cells[top - 1 :, lone].any():
            row[:] = np.roll(row, max(0, values[0] - lone[0]) * bool(lone[0]))
    if (cells == sheet.cells).all():
        return sheet
    return replace(sheet, cells=cells, lengths=None).compact()


def _spread(upper: NDArray[np.int32], lower: NDArray[np.int32], values: NDArray[np.intp]) -> None:
    """Sets "Sex, Smoker, Total" over "Yes, No". Headings that span both rows come last."""
    outer, inner = upper[values[0] :][upper[values[0] :] > 0], lower[lower > 0]
    groups = len(outer) - (len(values) - len(inner))
    if 0 < groups < len(inner) <= len(values) and not len(inner) % groups:
        upper[values[0] :], lower[:] = 0, 0
        lower[values[: len(inner)]] = inner
        upper[[*values[: len(inner) : len(inner) // groups], *values[len(inner) :]]] = outer
