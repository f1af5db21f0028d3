"""The top of each analysis page: where the table comes from."""

from collections.abc import Callable

import pandas as pd
import streamlit as st
from starlette.formparsers import MultiPartParser

from core import InputError
from core.limits import MAX_FILE_BYTES
from core.validation import quoted

from ..links.address import follow_link, share_control, update_address
from ..state import PageState, Reading, Source
from ..text import note, warn
from ..widgets import bound, buttons, setting
from .cells import check_labels_differ
from .grid import grid, preview
from .reader_controls import ReaderControls
from .reading import open_upload, read
from .shape_controls import shape_controls

# Streamlit's web server would otherwise pass any upload over 1 MB through a temporary file.
MultiPartParser.spool_max_size = 2 * MAX_FILE_BYTES

_OWN = "Your own table"
_MODES = {"type": "Type", "paste": "Paste", "upload": "Upload"}
_PASTE_HINTS = {
    "counts": "group, yes, no\ntreated, 20, 30\ncontrol, 35, 15",
    "frequencies": "28, 42, 80",
    "measurements": "plot, 2023, 2024\nnorth, 4.1, 4.6\nsouth, 3.8,",
}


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
    note(*state.data_notes)
    warn(state.data_warnings)
    if not state.spec.is_one_way or state["fit"] == "shares":
        check_labels_differ(state.data)
    return state.data


def _toolbar(state: PageState, can_share: bool) -> None:
    def choose(name: str) -> None:
        if name in state.examples:
            state.open_example(name)
        elif state.own:
            state.restore(state.own)
            state.mode = "type"
        else:
            state.start_empty()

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
    source = state.sources.setdefault(state.mode, Source())
    if state.mode == "paste":
        _paste_box(state, source)
    else:
        _uploader(state)
    if not source.name:
        preview(state.table, "Until then, the answer is for this table:")
        return None
    reading = read(state, source)
    ReaderControls(state, source, reading).draw()
    if reading.table is not None:
        origin = "Your paste" if state.mode == "paste" else quoted(source.name)
        preview(reading.table, f"{origin} was read as:")
    return reading


def _paste_box(state: PageState, source: Source) -> None:
    def keep(text: str) -> None:
        data = text.encode(errors="replace")
        state.sources["paste"] = Source("pasted.txt" if text.strip() else "", data)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound(
            st.text_area,
            "Paste cells from a spreadsheet, or a table as text",
            state.key("pasted"),
            source.data.decode(),
            keep,
            placeholder=_PASTE_HINTS[state.spec.kind or ""],
            height=120,
        )
        # The box sends its text when it loses focus; this gives a finger somewhere to tap.
        st.button("Read")


def _uploader(state: PageState) -> None:
    key = state.key("file")

    def keep() -> None:
        if file := st.session_state[key]:
            open_upload(state, file.name or "upload", file.getvalue())
        else:
            state.sources["upload"] = Source()

    st.file_uploader(
        "A CSV, TSV, text or xlsx file. It stays in memory, for you alone.",
        key=key,
        on_change=keep,
        max_upload_size=MAX_FILE_BYTES // 1024**2,
    )
