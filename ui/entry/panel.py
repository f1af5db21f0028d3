"""The top of each analysis page: where the table comes from."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from core import InputError

from ..display.text import note, warn
from ..links.address import follow_link, share_control, update_address
from ..session.cells import check_labels_differ
from ..session.source import Reading
from ..session.state import PageState
from ..session.widgets import bound, buttons, setting
from .grid.editor import grid
from .grid.shape_controls import shape_controls
from .source.panel import source_input

_OWN = "Your own table"
_MODES = {"type": "Type", "paste": "Paste", "upload": "Upload"}


def data_entry(state: PageState, beside: Callable[[], None] | None = None) -> pd.DataFrame:
    """Draw the controls and return the table that they show. ``beside`` draws next to it."""
    follow_link(state)
    # Filled last, because reading the table can change what it shows.
    toolbar = st.container(horizontal=True, vertical_alignment="bottom")
    entry, side = st.columns([3, 2]) if beside else (st.container(), None)
    with entry:
        reading = _table_input(state)
    state.shown = reading
    if side and beside:
        with side:
            beside()
    update_address(state)
    with toolbar:
        _toolbar(state, can_share=not (reading and reading.error))

    if reading and reading.error:
        raise InputError(reading.error)
    if state.example and not reading:
        note(state.example.about)
    note(*state.data_notes, *state.changes)
    warn(state.data_warnings)
    if not state.spec.is_one_way or state["fit"] == "shares":
        check_labels_differ(state.data)
    return state.data


def _toolbar(state: PageState, can_share: bool) -> None:
    def choose(name: str) -> None:
        if name in state.examples:
            state.open_example(name)
        else:
            state.open_own()

    def switch(mode: str) -> None:
        state.mode = mode

    chosen = state.example_name if state.example and not state.shown else _OWN
    names = [*state.examples, _OWN]
    bound(st.selectbox, "Example", state.key("example"), chosen, choose, options=names, width=255)
    if "alpha" in state.settings:
        setting(state, "alpha", width=85)
    key = state.key("mode")
    bound(buttons, "Your data", key, state.mode, switch, options=_MODES, format_func=_MODES.get)
    if state.mode == "type":
        popover = st.popover("Size and labels", key=state.key("shape"), on_change="rerun")
        if popover.open:
            with popover:
                shape_controls(state)
    if can_share:
        share_control(state)


def _table_input(state: PageState) -> Reading | None:
    """What a paste or an upload was read as, or None where the grid's table is in use."""
    if state.mode == "type":
        grid(state)
        return None
    return source_input(state)
