"""Keeps the address bar and the page in step, and draws the Share control."""

from dataclasses import replace
from urllib.parse import urlsplit

import streamlit as st

from core import InputError

from ..display.text import note
from ..session.snapshot import Snapshot, to_json
from ..session.state import PageState
from .query import MAX_LINK_BYTES, PACKED, pack, read_query


def follow_link(state: PageState) -> None:
    """Open a link that is new, and keep one that is already open true to the page."""
    query = {name: st.query_params.get_all(name) for name in st.query_params}
    if query == state.link:
        return
    try:
        snapshot = read_query(state.spec, query)
    except InputError as error:
        st.button("Go on without the link", on_click=st.query_params.clear)
        raise InputError(f"This link cannot be opened. {error}") from None
    state.link, state.linked = query, None
    if snapshot is None:
        return
    settings = snapshot.settings
    if snapshot.table is None and state.examples:
        state.open_example(next(iter(state.examples)))
        settings = {k: v for k, v in settings.items() if k not in state.spec.about_data}
    state.restore(replace(snapshot, settings=settings))
    state.mode, state.shown = "type", None
    state.linked = _snapshot(state)


def update_address(state: PageState) -> None:
    """A changed setting goes into an open link. New data do not, until the visitor shares them."""
    if state.linked is None:
        return
    if state.spec.kind and state.linked.table is not state.data:
        _write_address(state, None)
    elif state.linked.settings != state.settings:
        _write_address(state, _packed(state))


def link_to(state: PageState) -> str | None:
    """A link that reopens the analysis, or None if it is too large for one."""
    packed = _packed(state)
    return _link(state, packed) if packed else None


def share_control(state: PageState) -> None:
    popover = st.popover("Share", icon=":material/link:", key=state.key("share"), on_change="rerun")
    if not popover.open:
        return
    with popover:
        packed = _packed(state)
        _write_address(state, packed)
        if packed:
            st.code(_link(state, packed), language=None)
            contents = "your table and settings" if state.spec.kind else "these settings"
            note(f"The link contains {contents}: whoever has it can see them. We store nothing.")
            return
        note("This table is too large for a link. Send this file; Upload on this page opens it.")
        snapshot = _snapshot(state)
        st.download_button(
            "Download the analysis",
            lambda: to_json(state.spec, snapshot),
            f"{state.spec.route}.json",
            "application/json",
            on_click="ignore",
        )


def _snapshot(state: PageState) -> Snapshot:
    table = state.data if state.spec.kind else None
    return Snapshot(table, dict(state.settings), getattr(state, "changes", ()))


def _link(state: PageState, packed: str) -> str:
    address = urlsplit(st.context.url or "")
    folder = address.path.rstrip("/").removesuffix(f"/{state.spec.route}")
    return address._replace(
        path=f"{folder}/{state.spec.route}", query=f"{PACKED}={packed}", fragment=""
    ).geturl()


def _packed(state: PageState) -> str | None:
    packed = pack(state.spec, _snapshot(state))
    return packed if packed and len(_link(state, packed)) <= MAX_LINK_BYTES else None


def _write_address(state: PageState, packed: str | None) -> None:
    query = {PACKED: [packed]} if packed else {}
    if query != state.link:
        st.query_params.from_dict(query)
    state.link, state.linked = query, _snapshot(state) if packed else None
