"""Writes tables for download, in memory, so that ``read_table`` gives them back unchanged."""

import io
import math
import numbers
import re
import zipfile
from collections.abc import Mapping
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from .errors import InputError
from .reading.formats.binary.workbook import APPLICATION
from .reading.text.labels import escaped
from .reading.text.words import CORNER
from .validation import is_blank
from .wording import quoted

Cell = str | int | float | None
_EXCEL_ROWS, _EXCEL_COLUMNS = 1_048_576, 16_384
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_SPREADSHEET = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_TYPE = "application/vnd.openxmlformats-officedocument"
# Style 1 is a label: text that stays text, even after someone edits the cell.
_STYLES = (
    f'<styleSheet xmlns="{_SPREADSHEET}">'
    '<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>'
    '<cellXfs count="2"><xf xfId="0"/><xf xfId="0" quotePrefix="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)


def table_to_csv(frame: pd.DataFrame) -> bytes:
    """UTF-8 with the mark that Excel needs. An apostrophe disarms a label such as =1+1."""
    lines = (",".join(map(_csv_field, row)) + "\r\n" for row in _rows(frame))
    return "".join(lines).encode("utf-8-sig", "replace")


def tables_to_xlsx(tables: Mapping[str, pd.DataFrame]) -> bytes:
    """One sheet for each table.

    The XML is written here because openpyxl spools each sheet to a temporary file and rounds
    numbers to 16 digits.
    """
    if not tables:
        raise InputError("There is no table to write. Give at least one.")
    sheets = [f"worksheets/sheet{number}.xml" for number in range(1, len(tables) + 1)]
    entries = "".join(
        f'<sheet name="{escape(title)}" sheetId="{number}" r:id="rId{number}"/>'
        for number, title in enumerate(_sheet_titles(list(tables)), start=1)
    )
    types = {f"xl/{sheet}": "spreadsheetml.worksheet" for sheet in sheets} | {
        "xl/workbook.xml": "spreadsheetml.sheet.main",
        "xl/styles.xml": "spreadsheetml.styles",
        "docProps/app.xml": "extended-properties",
    }
    parts = {
        "[Content_Types].xml": _content_types(types),
        "_rels/.rels": _links(
            {"xl/workbook.xml": "officeDocument", "docProps/app.xml": "extended-properties"}
        ),
        "docProps/app.xml": f'<Properties xmlns="{_OFFICE}/extended-properties">'
        f"<Application>{APPLICATION}</Application></Properties>",
        "xl/workbook.xml": f'<workbook xmlns="{_SPREADSHEET}" xmlns:r="{_OFFICE}/relationships">'
        f"<sheets>{entries}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _links(
            dict.fromkeys(sheets, "worksheet") | {"styles.xml": "styles"}
        ),
        "xl/styles.xml": _STYLES,
    }
    for sheet, (name, frame) in zip(sheets, tables.items(), strict=True):
        parts[f"xl/{sheet}"] = _worksheet(name, _rows(frame))
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for path, xml in parts.items():
            # ZipInfo's fixed date gives the same bytes for the same tables.
            content = f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{xml}'
            archive.writestr(
                zipfile.ZipInfo(path), content.encode(errors="replace"), zipfile.ZIP_DEFLATED
            )
    return output.getvalue()


def _rows(frame: pd.DataFrame) -> list[list[Cell]]:
    """The header and the body. Row labels come first, unless they only number a list's rows."""
    index, headings = frame.index, [str(label) for label in frame.columns]
    body = [[_cell(value) for value in row] for row in frame.to_numpy(dtype=object)]
    lower = [heading.lower() for heading in headings]
    numeric = not any(isinstance(value, str) for row in body for value in row)
    # The corner names both variables, and marks a cross-table whatever its labels are.
    corner = f"{CORNER}{frame.columns.name or 'column'}"
    if isinstance(index, pd.MultiIndex):
        names = [str(name or f"factor {i}") for i, name in enumerate(index.names, start=1)]
        # A long table has one column of values, which a fill follows with its own three.
        if len(headings) > 1 and lower[-1] != "source":
            names[-1] += corner
    elif (
        index.name is None
        and index.dtype.kind == "i"
        and (not numeric or lower == ["value", "count"])
    ):
        return [list(headings), *body]
    elif not numeric or (
        lower[:1] == ["observed"]
        and set(lower) <= {"observed", "expected"}
        and not frame.columns.name
    ):
        names = [str(index.name or "category")]
    else:
        names = [f"{index.name or 'row'}{corner}"]
    labels = index if isinstance(index, pd.MultiIndex) else [(label,) for label in index]
    return [
        [*names, *headings],
        *([*map(str, key), *row] for key, row in zip(labels, body, strict=True)),
    ]


def _cell(value: Any) -> Cell:
    if is_blank(value):
        return None
    if isinstance(value, bool | np.bool_) or not isinstance(value, numbers.Real):
        return str(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    return float(value) if math.isfinite(value) else str(value)


def _csv_field(cell: Cell) -> str:
    if isinstance(cell, str):
        return '"' + escaped(cell).replace('"', '""') + '"'
    return "" if cell is None else repr(cell)


def _worksheet(name: str, rows: list[list[Cell]]) -> str:
    from openpyxl.utils import get_column_letter

    if len(rows) > _EXCEL_ROWS or len(rows[0]) > _EXCEL_COLUMNS:
        raise InputError(f"{quoted(name)} is too large for an Excel sheet. Download it as CSV.")
    letters = [get_column_letter(number) for number in range(1, len(rows[0]) + 1)]
    lines = (
        f'<row r="{number}">'
        + "".join(_xlsx_cell(f"{a}{number}", cell) for a, cell in zip(letters, row, strict=True))
        + "</row>"
        for number, row in enumerate(rows, start=1)
    )
    return (
        f'<worksheet xmlns="{_SPREADSHEET}"><sheetFormatPr defaultColWidth="16" '
        f'defaultRowHeight="15"/><sheetData>{"".join(lines)}</sheetData></worksheet>'
    )


def _xlsx_cell(reference: str, cell: Cell) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else f'<c r="{reference}"><v>{cell!r}</v></c>'
    # XML cannot hold control characters, so the format spells them _x000D_ and so on.
    unsafe = r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4})"
    text = escape(re.sub(unsafe, lambda match: f"_x{ord(match[0]):04X}_", cell))
    return f'<c r="{reference}" s="1" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def _sheet_titles(names: list[str]) -> list[str]:
    """Excel allows 31 characters, none of []:*?/\\, and no two titles alike but for case."""
    titles: list[str] = []
    for name in names:
        title = stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", str(name))[:31].strip(" '") or "Table"
        copy = 1
        while title.casefold() in map(str.casefold, titles):
            copy += 1
            title = f"{stem[:25]} ({copy})"
        titles.append(title)
    return titles


def _content_types(types: dict[str, str]) -> str:
    overrides = "".join(
        f'<Override PartName="/{path}" ContentType="{_TYPE}.{kind}+xml"/>'
        for path, kind in types.items()
    )
    return (
        f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="rels" ContentType='
        '"application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>'
    )


def _links(kinds: dict[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_OFFICE}/relationships/{kind}" Target="{path}"/>'
        for number, (path, kind) in enumerate(kinds.items(), start=1)
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{links}</Relationships>'
