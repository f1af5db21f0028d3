"""Draws the grid, and takes in what was done in it."""

from functools import cache, partial
from pathlib import Path
from typing import Any

import streamlit as st

from ...display.component import component
from ...display.tables import show_table
from ...display.text import note
from ...session.cells import empty_table
from ...session.spec import PageSpec
from ...session.state import PageState
from ...work.postponing import answer_first
from .checks import faults, labels_are_values
from .sheet import MOST_CELLS, ONE_WAY_COLUMNS, sheet_of
from .steps import apply_steps, current_sheet, is_editable

_GRID = component(Path(__file__).with_name("grid.js"))


def take_edits(state: PageState) -> None:
    """Call before anything is drawn from the table."""
    apply_steps(state, _steps(state))


def _steps(state: PageState) -> Any:
    return st.session_state.get(state.key("grid"), {}).get("steps")


def _hurry_answer(state: PageState) -> None:
    """The grid shows typing by itself. After a paste or Undo it must not lag behind its answer."""
    if all(step["kind"] == "cell" for step in _steps(state) or ()):
        answer_first()


def grid(state: PageState) -> None:
    if not is_editable(state):
        note(f"Over {MOST_CELLS:,} cells is too large for the grid. Change it in its file.")
        with st.container(key="preview"):
            show_table(state.table, digits=15, most_rows=50)
        st.button("New table", on_click=state.start_empty)
        return
    spec, sheet = state.spec, current_sheet(state)
    data = {
        **_form(spec),
        "rowNoun": "Value" if labels_are_values(state) else spec.row_noun,
        "sheet": sheet.to_json(),
        "faults": faults(state, sheet),
        "edition": state.grid.edition,
        "applied": state.grid.applied,
        "canUndo": bool(state.history.past),
        "canRedo": bool(state.history.future),
    }
    sent = _GRID(key=state.key("grid"), data=data, on_steps_change=partial(_hurry_answer, state))
    # A new session under an old page sees what was typed only once the grid is drawn.
    if apply_steps(state, sent.get("steps")):
        st.rerun()


@cache
def _form(spec: PageSpec) -> dict[str, Any]:
    return {
        "page": spec.route,
        "counts": spec.kind != "measurements",
        "takesLayers": spec.takes_layers,
        "fixedColumns": [name.title() for name in ONE_WAY_COLUMNS] if spec.is_one_way else None,
        "empty": sheet_of(empty_table(spec), spec).to_json(),
    }
