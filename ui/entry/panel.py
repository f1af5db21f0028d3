"""The top of each analysis page: where the table comes from."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from ..display.text import note, warn
from ..keeping.tab import keep_in_tab
from ..links.address import follow_link, share_control, update_address
from ..session.cells import UnfinishedError, check_labels_differ
from ..session.state import PageState
from ..session.widgets import bound, buttons, setting
from .categories import categories_control
from .grid.checks import labels_are_values
from .grid.editor import grid, take_edits
from .grid.steps import is_editable
from .source.panel import source_input
from .source.review import review

_OWN = "Your own table"
_MODES = {"type": "Type", "paste": "Paste", "upload": "Upload"}


def data_entry(state: PageState, beside: Callable[[], None] | None = None) -> pd.DataFrame:
    """Draw the controls and return the table that they show. ``beside`` draws next to it."""
    follow_link(state)
    take_edits(state)
    # Filled last, because reading the table can change what it shows.
    toolbar = st.container(horizontal=True, vertical_alignment="bottom", key="toolbar")
    entry, side = st.columns([3, 2]) if beside else (st.container(), None)
    with entry:
        hint, reading = (grid(state), None) if state.mode == "type" else (None, source_input(state))
    state.shown = reading
    if side and beside:
        with side:
            beside()
    update_address(state)
    with toolbar:
        _toolbar(state, has_table=not reading or reading.table is not None)
    keep_in_tab(state)

    if reading:
        review(state, reading)
    else:
        note(*[state.example.about] if state.example else [], *state.data_notes, *state.changes)
        warn(state.data_warnings)
    if hint:
        raise UnfinishedError(hint)
    if not labels_are_values(state):
        check_labels_differ(state.data)
    return state.data


def _toolbar(state: PageState, has_table: bool) -> None:
    def choose(name: str) -> None:
        if name in state.examples:
            state.open_example(name)
        else:
            state.open_own()

    def switch(mode: str) -> None:
        state.mode = mode

    chosen = state.on_view.example_name if has_table and state.on_view.example_name else _OWN
    names = [*state.examples, _OWN]
    bound(st.selectbox, "Example", state.key("example"), chosen, choose, options=names, width=255)
    if "alpha" in state.settings:
        setting(state, "alpha", width=85)
    key = state.key("mode")
    bound(buttons, "Your data", key, state.mode, switch, options=_MODES, format_func=_MODES.get)
    categories_control(state)
    if has_table:
        share_control(state)
    if state.mode != "type" or not is_editable(state):
        _undo_buttons(state)


def _undo_buttons(state: PageState) -> None:
    """The grid has its own. Beside a paste or a file, they appear once there is a change."""
    if state.history.past and (state.changes or state.mode == "type"):
        st.button("Undo", on_click=state.undo, type="tertiary")
    if state.history.future:
        st.button("Redo", on_click=state.redo, type="tertiary")
