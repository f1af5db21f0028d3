"""Changes the grid's size and column labels, which the grid itself cannot."""

from collections.abc import Iterable
from itertools import count, islice
from typing import Any

import pandas as pd
import streamlit as st

from core.validation import as_number

from ...display.text import note
from ...session.cells import cell_text, cell_texts, label_columns, labelled_table
from ...session.state import PageState
from ...session.widgets import bound
from .editor import MOST_COLUMNS, MOST_ROWS, is_editable


def shape_controls(state: PageState) -> None:
    table = state.table
    if is_editable(table):
        two_way = not state.spec.is_one_way and table.index.nlevels == 1
        with st.container(horizontal=True):
            _size_control(state, "Rows", 0, MOST_ROWS)
            if two_way:
                _size_control(state, "Columns", 1, MOST_COLUMNS)
        if two_way:
            _label_controls(state)
        note("Row labels are typed in the grid. To bring cells from a spreadsheet, use Paste.")
    st.button("Start an empty table", on_click=state.start_empty)


def _size_control(state: PageState, label: str, axis: int, most: int) -> None:
    def resize(size: int) -> None:
        size = min(max(size, 1), most)
        table = state.table
        cells, labels, columns = cell_texts(table), label_columns(table), list(table.columns)
        if axis == 0:
            cells = (cells + [[""] * len(columns)] * size)[:size]
            labels = [_extended(level, size, state.spec.row_noun) for level in labels]
        else:
            cells = [(row + [""] * size)[:size] for row in cells]
            columns = _extended(columns, size, "Column")
        state.replace(labelled_table(cells, labels, columns, table.index.names, table.columns.name))

    size = max(state.table.shape[axis], 1)
    bound(st.number_input, label, state.key(label), size, resize, min_value=1, max_value=most)


def _extended(labels: list[str], size: int, noun: str) -> list[str]:
    """Numbered labels count on; others continue as "Row 3", "Row 4"."""
    last = as_number(labels[-1]) if labels else None
    fresh: Iterable[str] = (f"{noun} {n}" for n in count(len(labels) + 1))
    if last is not None and abs(last) < 1e9:
        fresh = (cell_text(last + step) for step in count(1))
    return [*labels, *islice((label for label in fresh if label not in labels), size)][:size]


def _label_controls(state: PageState) -> None:
    table = state.table

    def name_axis(label: str, axis: str) -> None:
        def keep(name: str) -> None:
            state.replace(state.table.rename_axis(name.strip() or None, axis=axis))

        name = getattr(table, axis).name or ""
        bound(st.text_input, label, state.key(f"{axis}_name"), name, keep, max_chars=200)

    def name_column(position: int) -> None:
        def keep(name: str) -> None:
            names: list[Any] = list(state.table.columns)
            names[position] = name.strip() or f"Column {position + 1}"
            header = pd.Index(names, name=state.table.columns.name)
            state.replace(state.table.set_axis(header, axis="columns"))

        key, label = state.key(f"column_{position}"), f"Column {position + 1}"
        bound(st.text_input, label, key, str(table.columns[position]), keep, width=130)

    with st.container(horizontal=True):
        name_axis("The rows show", "index")
        name_axis("The columns show", "columns")
    with st.container(horizontal=True):
        for position in range(table.shape[1]):
            name_column(position)
