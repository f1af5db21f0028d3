"""Reads one sheet of an xlsx workbook.

openpyxl's streaming mode hides merged cells, cannot tell a formula with no result from a blank,
and pads rows to the size that a sheet claims. So the cells are read here, and openpyxl
interprets the number formats and dates.
"""

import re
from array import array
from dataclasses import dataclass, replace
from datetime import datetime, time

import numpy as np
import pyarrow as pa

from ....errors import InputError
from ....wording import counted, listed, quoted
from ...options import Report
from ...sheet import MAX_LINES, STORED_NUMBER, Sheet, check_size, sheet_from_cells, too_many_records
from ...text.labels import escaped
from ...text.numbers import Cell, classify
from .package import Attributes, Package, open_package

APPLICATION = "Chi-Square Lab"
NO_RESULT = "#NO RESULT"
_MOST_MERGED_CELLS = 2_000_000


@dataclass(frozen=True)
class _Book:
    sheets: dict[str, str]  # Name to path, with hidden sheets last.
    parts: dict[str, str]  # Type to path.
    from_1904: bool


def workbook_sheets(data: bytes) -> tuple[str, ...]:
    with open_package(data) as package:
        return tuple(_book(package).sheets)


def read_workbook(data: bytes, report: Report) -> Sheet:
    with open_package(data) as package:
        book = _book(package)
        names, chosen = tuple(book.sheets), report.options.sheet
        if chosen is not None and chosen not in names:
            raise InputError(
                f"The workbook has no sheet {quoted(chosen)}. Choose one of {listed(names)}.",
                setting="sheet",
            )
        strings, formats = _shared_strings(package, book), _formats(package, book)
        # A cover sheet has no numbers and few rows, so the first sheet with more is the table.
        candidates = []
        for name in names if chosen is None else (chosen,):
            reader = _CellReader(strings, formats, book.from_1904)
            package.scan(book.sheets[name], reader.opened, reader.closed)
            candidates.append((name, reader))
            if reader.holds_table():
                break
        else:
            candidates.sort(key=lambda candidate: len(candidate[1].rows))
        name, reader = candidates[-1]
        sheet = reader.sheet(report)
        report.use(sheet=name)
        if chosen is None and len(names) > 1:
            report.note(f"Read the sheet {quoted(name)}, one of {len(names):,}.", doubt="sheet")
        return replace(sheet, sheets=names, verbatim=_written_here(package))


def _book(package: Package) -> _Book:
    path = {kind: target for _, kind, target in package.links("")}["officeDocument"]
    links = package.links(path)
    worksheets = {key: target for key, kind, target in links if kind == "worksheet"}
    entries = package.elements(path, "sheet", "workbookPr")
    sheets = {}
    for _, entry in sorted(entries, key=lambda e: e[1].get("state", "visible") != "visible"):
        key = next((value for name, value in entry.items() if name.endswith(":id")), None)
        if key in worksheets:
            sheets[entry["name"]] = worksheets[key]
    if not sheets:
        raise InputError("The workbook has no sheet of cells. Add the table to it.")
    from_1904 = any(entry.get("date1904") in ("1", "true") for _, entry in entries)
    return _Book(sheets, {kind: target for _, kind, target in links}, from_1904)


def _written_here(package: Package) -> bool:
    path = "docProps/app.xml"
    if path not in package.archive.namelist():
        return False
    with package.archive.open(path) as part:
        return f"<Application>{APPLICATION}<".encode() in part.read(1000)


def _unescaped(text: str) -> str:
    """Control characters are stored as _x000D_ and the like."""
    if "_x" not in text:
        return text
    return re.sub(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_", lambda m: chr(int(m[1], 16)), text)


def _shared_strings(package: Package, book: _Book) -> list[str]:
    strings: list[str] = []
    runs: list[str] = []

    def closed(name: str, text: str) -> None:
        if name == "t":
            runs.append(text)
        elif name == "rPh":  # A guide to pronunciation, not a part of the text.
            del runs[-1:]
        elif name == "si":
            strings.append(_unescaped("".join(runs)))
            runs.clear()

    if "sharedStrings" in book.parts:
        package.scan(book.parts["sharedStrings"], lambda *_: None, closed)
    return strings


def _formats(package: Package, book: _Book) -> dict[str, str]:
    """For each style that changes a number's meaning: "date", "percent" or its leading zeros."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

    if "styles" not in book.parts:
        return {}
    entries = package.elements(book.parts["styles"], "numFmt", "cellXfs", "xf")
    codes = dict.fromkeys([*range(27, 37), *range(50, 59)], "yyyy-mm-dd") | BUILTIN_FORMATS
    start = next((i for i, (name, _) in enumerate(entries) if name == "cellXfs"), len(entries))
    codes |= {int(e["numFmtId"]): e["formatCode"] for n, e in entries[:start] if n == "numFmt"}
    formats = {}
    for style, (_, entry) in enumerate(entries[start + 1 :]):
        code = codes.get(int(entry.get("numFmtId", 0)), "General")[:255]
        if is_date_format(code):
            formats[str(style)] = "date"
        elif "%" in re.sub(r'"[^"]*"|[\\_].', "", code):
            formats[str(style)] = "percent"
        elif re.fullmatch("00+", code):
            formats[str(style)] = code
    return formats


def _position(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    if not 0 < len(letters) <= 4:
        raise ValueError("not a cell reference")
    column = 0
    for letter in letters.upper():
        column = column * 26 + ord(letter) - 64
    return int(reference[len(letters) :]), column


class _CellReader:
    """Gathers the cells that hold something, so a sheet's claimed size costs nothing."""

    def __init__(self, strings: list[str], formats: dict[str, str], from_1904: bool) -> None:
        self.strings, self.formats, self.from_1904 = strings, formats, from_1904
        self.rows, self.columns, self.codes = array("i"), array("i"), array("i")
        self.texts: dict[str, int] = {}
        self.merged: list[str] = []
        self.row = self.column = self.rows_used = self.hidden_rows = 0
        self.cell: Attributes = {}
        self.runs: list[str] = []
        self.formula = self.stored = self.has_number = self.hidden = False

    def opened(self, name: str, attributes: Attributes) -> None:
        if name == "c":
            self.cell, self.runs, self.formula, self.stored = attributes, [], False, False
            if "r" in attributes:
                self.row, self.column = _position(attributes["r"])
            else:
                self.column += 1
        elif name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
            self.hidden = attributes.get("hidden") in ("1", "true")
        elif name == "mergeCell" and len(self.merged) < _MOST_MERGED_CELLS:
            self.merged.append(attributes["ref"])

    def closed(self, name: str, text: str) -> None:
        if name in ("v", "t"):
            self.runs.append(text)
            self.stored = bool(text) or self.cell.get("t") == "str"
        elif name == "f":
            self.formula = True
        elif name == "rPh":
            del self.runs[-1:]
        elif name == "c" and (text := self._text()):
            if not self.rows or self.rows[-1] != self.row:
                self.rows_used += 1
                self.hidden_rows += self.hidden
                if self.rows_used > MAX_LINES:
                    raise too_many_records()
            self.rows.append(self.row)
            self.columns.append(self.column)
            self.codes.append(self.texts.setdefault(text, len(self.texts) + 1))

    def _text(self) -> str:
        value, kind = "".join(self.runs), self.cell.get("t", "n")
        if self.formula and not self.stored:
            return NO_RESULT
        if not value or kind not in ("b", "n"):
            text = self.strings[int(value)] if value and kind == "s" else _unescaped(value)
            # A workbook needs no apostrophe to disarm a label, so this one is part of it.
            return escaped(text) if text.startswith("'") else text
        if kind == "b":
            return "TRUE" if value in ("1", "true") else "FALSE"
        self.has_number = True
        number, style = float(value), self.formats.get(self.cell.get("s", "0"), "")
        if style == "date":
            return self._date(number)
        if style == "percent":
            return f"{number * 100:.15g}%{STORED_NUMBER}"
        return repr(number).removesuffix(".0").zfill(len(style)) + STORED_NUMBER

    def _date(self, serial: float) -> str:
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

        try:
            moment = from_excel(serial, MAC_EPOCH if self.from_1904 else WINDOWS_EPOCH)
        except (OverflowError, ValueError):
            return "#VALUE!"
        midnight = isinstance(moment, datetime) and moment.time() == time()
        return str(moment.date() if midnight else moment)

    def holds_table(self) -> bool:
        if self.has_number:
            return (len(self.rows) > 1 and len(self.rows) > self.rows_used) or self.rows_used > 2
        numbers = sum(classify(text) == Cell.NUMBER for text in list(self.texts)[:200])
        return numbers > 1 or len(self.rows) - len(self.texts) > 2

    def sheet(self, report: Report) -> Sheet:
        rows, row_of = np.unique(self.rows, return_inverse=True)
        columns, column_of = np.unique(self.columns, return_inverse=True)
        check_size(len(rows), len(columns))
        cells = np.zeros((len(rows), len(columns)), dtype=np.int32)
        cells[row_of, column_of] = self.codes
        texts = list(self.texts)

        # A label merged down the side belongs to each of its rows. A number is not repeated,
        # as that would count it twice.
        budget = _MOST_MERGED_CELLS
        for reference in self.merged:
            first, _, last = reference.partition(":")
            (top, left), (bottom, _right) = _position(first), _position(last or first)
            i, end = np.searchsorted(rows, [top, bottom + 1])
            j = np.searchsorted(columns, left)
            if end - i > 1 and j < len(columns) and (rows[i], columns[j]) == (top, left):
                budget -= end - i
                is_label = cells[i, j] and (j == 0 or classify(texts[cells[i, j] - 1]) == Cell.TEXT)
                if is_label and budget >= 0:
                    cells[i:end, j] = cells[i, j]
        if self.hidden_rows:
            report.warn(
                f"The sheet has {counted(self.hidden_rows, 'hidden row')}, read like the rest."
            )
        return sheet_from_cells(
            [pa.array(texts, pa.string())], cells, rows.astype(np.int64), columns.astype(np.int64)
        )
