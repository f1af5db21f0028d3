"""Applies what the grid sends. A step comes again until it is confirmed, and is applied once."""

import json
import re
import zlib
from typing import Any

from ...session.state import PageState
from .pasting import paste
from .sheet import HEADING_ROW, MOST_CELLS, ONE_WAY_COLUMNS, Sheet, sheet_of, table_of

# Many phones' number pads have only a comma. 1,234 could be a thousand, so it is left to be marked.
_DECIMAL_COMMA = re.compile(r"\s*-?(0,\d+|\d+,(\d{1,2}|\d{4,}))\s*")


def is_editable(state: PageState) -> bool:
    return state.table.size <= MOST_CELLS


def current_sheet(state: PageState) -> Sheet:
    """The table as text. One that did not come from the grid starts a new edition."""
    sheet, progress = sheet_of(state.table, state.spec), state.grid
    if progress.table is not state.table:
        # From the content, so that another server gives the same link the same edition.
        progress.edition = zlib.crc32(json.dumps(sheet.to_json()).encode())
        progress.table = state.table
    return sheet


def apply_steps(state: PageState, steps: Any) -> bool:
    """Whether any was new. Steps meant for another edition of the table are dropped."""
    progress = state.grid
    # A run that was overtaken goes on for a moment beside the new one.
    with progress.lock:
        new = [step for step in steps or () if step["number"] > progress.applied]
        for step in new:
            progress.applied = step["number"]
            if not is_editable(state):
                continue
            sheet = current_sheet(state)
            if step["edition"] == progress.edition:
                _apply(state, sheet, step)
                progress.table = state.table
    return bool(new)


def _apply(state: PageState, sheet: Sheet, step: dict[str, Any]) -> None:
    match step["kind"]:
        case "cell":
            row, column, text = step["row"], step["column"], _text(step["text"])
            is_value = row > 0 and column >= sheet.levels
            takes_decimals = state.spec.kind == "measurements" or (
                state.spec.is_one_way and column > 1
            )
            if is_value and takes_decimals and _DECIMAL_COMMA.fullmatch(text):
                text = text.replace(",", ".")
            if row >= HEADING_ROW and column >= 0:
                changed = sheet.with_block(row, column, [[text.strip()]])
                _take(state, sheet, changed, step.get("gesture"))
        case "sheet":
            _take(state, sheet, _checked(state, step["sheet"]), None)
        case "paste":
            paste(state, sheet, max(step["row"], 0), max(step["column"], 0), _text(step["text"]))
        case "empty":
            state.start_empty()
        case "undo":
            state.undo()
        case "redo":
            state.redo()


def _take(state: PageState, old: Sheet, new: Sheet | None, gesture: object) -> None:
    if new and new != old:
        state.edit(table_of(new, state.spec), gesture)


def _checked(state: PageState, sent: dict[str, Any]) -> Sheet | None:
    """None for a shape that this page does not take."""
    rows = [list(map(_text, line)) for line in sent["rows"]]
    sheet = Sheet(rows, sent["levels"], _text(sent["heading"]), sent["layerSize"])
    spec, columns = state.spec, len(rows[0]) - sheet.levels
    if sheet.layer_size:
        fits = spec.takes_layers and sheet.levels == 2 and not (len(rows) - 1) % sheet.layer_size
    elif sheet.is_long:
        fits = spec.kind == "measurements" and columns == 1
    else:
        fits = sheet.levels == 1 and (not spec.is_one_way or columns <= len(ONE_WAY_COLUMNS))
    is_rectangle = len(rows) > 1 and columns > 0 and len(set(map(len, rows))) == 1
    return sheet if fits and is_rectangle and (len(rows) - 1) * columns <= 2 * MOST_CELLS else None


def _text(value: object) -> str:
    # A browser can send half of a surrogate pair, which no page or file can hold.
    return str(value).encode(errors="replace").decode()
