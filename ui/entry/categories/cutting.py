"""Cuts a numeric column of records, or a table's numeric labels, into groups."""

from collections.abc import Callable, Sequence

import streamlit as st

from core.categories import Cut, even_points, parse_points
from core.validation import as_number

from ...session.state import PageState
from .actions import guarded, show_refusal
from .editor import Editor

_FEWEST_NUMBERS = 6


def cut_labels(state: PageState, editor: Editor) -> None:
    numbers = [x for label in editor.factor.labels if (x := as_number(label)) is not None]
    if len(numbers) >= _FEWEST_NUMBERS:
        _points_form(state, even_points(numbers), lambda points: editor.apply(Cut(points)))


def _points_form(
    state: PageState, points: Sequence[float], cut: Callable[[tuple[float, ...]], None]
) -> None:
    key, text = state.key("cut"), ", ".join(f"{point:.15g}" for point in points)
    # A box keeps what was typed, so another column's points need another box.
    box = f"{key}_{text}"
    with (
        st.form(key, border=False),
        st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"),
    ):
        st.text_input("Start a new group at", text, key=box, max_chars=500)
        act = guarded(key, lambda: cut(parse_points(st.session_state[box])))
        st.form_submit_button("Cut", on_click=act)
    show_refusal(key)
