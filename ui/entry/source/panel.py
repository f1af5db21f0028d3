"""The paste box and the uploader, with what their content was read as."""

import streamlit as st
from starlette.formparsers import MultiPartParser

from core.limits import MAX_FILE_BYTES
from core.wording import quoted

from ...session.source import Reading, Source
from ...session.state import PageState
from ...session.widgets import bound
from ..preview import preview
from .controls import ReaderControls
from .reading import open_upload, read

# Streamlit's web server would otherwise pass any upload over 1 MB through a temporary file.
MultiPartParser.spool_max_size = 2 * MAX_FILE_BYTES

_PASTE_HINTS = {
    "counts": "group, yes, no\ntreated, 20, 30\ncontrol, 35, 15",
    "frequencies": "28, 42, 80",
    "measurements": "plot, 2023, 2024\nnorth, 4.1, 4.6\nsouth, 3.8,",
}


def source_input(state: PageState) -> Reading | None:
    """None until something has been pasted or uploaded."""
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
