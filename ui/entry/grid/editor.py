"""The editable grid. Its columns are text, since a number column alters what is pasted into it."""

import pandas as pd
import streamlit as st

from ...session.cells import cell_texts, label_columns, labelled_table
from ...session.state import PageState
from ..preview import preview

MOST_ROWS = 300
MOST_COLUMNS = 40
_ROW_HEIGHT = 30
_VISIBLE_ROWS = 7


def is_editable(table: pd.DataFrame) -> bool:
    return len(table) <= MOST_ROWS and table.shape[1] <= MOST_COLUMNS


def grid(state: PageState) -> None:
    if not is_editable(state.table):
        preview(state.table, "This table is too large for the grid; change it in its file.")
        return
    # The editor keeps changes relative to the table it started from, and forgets them when hidden.
    if state.grid_start is None or _key(state) not in st.session_state:
        state.grid_start = state.table
        state.grid_version += 1
    start = state.grid_start
    titles = [name or " " for name in start.index.names]
    titles += [str(c).capitalize() if state.spec.is_one_way else str(c) for c in start.columns]
    levels = start.index.nlevels
    texts = _as_texts(start)
    edited = st.data_editor(
        texts,
        key=_key(state),
        num_rows="dynamic",
        hide_index=True,
        row_height=_ROW_HEIGHT,
        height=_ROW_HEIGHT * (min(len(state.table), _VISIBLE_ROWS) + 1) + 38,
        placeholder="",
        column_config={
            key: st.column_config.TextColumn(title, alignment="left" if i < levels else "right")
            for i, (key, title) in enumerate(zip(texts.columns, titles, strict=True))
        },
        alt="Your table. Select a cell and type to change it.",
    )
    table = _from_texts(edited, start, state.spec.row_noun)
    if _rows(table) != _rows(state.table):
        state.edit(table, "typing")


def _key(state: PageState) -> str:
    return state.key(f"grid_{state.grid_version}")


def _rows(table: pd.DataFrame) -> list[list[str]]:
    labels = zip(*label_columns(table), strict=True)
    return [[*names, *cells] for names, cells in zip(labels, cell_texts(table), strict=True)]


def _as_texts(table: pd.DataFrame) -> pd.DataFrame:
    """Columns are keyed by position, so that any label can be a title."""
    keys = [f"c{i}" for i in range(table.index.nlevels + table.shape[1])]
    return pd.DataFrame(_rows(table), columns=keys, dtype="str")


def _from_texts(texts: pd.DataFrame, like: pd.DataFrame, noun: str) -> pd.DataFrame:
    levels = like.index.nlevels
    rows = [row for row in cell_texts(texts) if any(row)]
    labels = [
        [row[level] or f"{noun} {number}" for number, row in enumerate(rows, start=1)]
        for level in range(levels)
    ]
    cells = [row[levels:] for row in rows]
    return labelled_table(cells, labels, like.columns, like.index.names, like.columns.name)
