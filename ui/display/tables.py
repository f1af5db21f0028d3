"""Result tables as escaped HTML, the same on a page and in a report."""

from html import escape
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st
from numpy.typing import NDArray

from .formats import cell

STYLE = """
.numbers { overflow: auto; max-height: 27rem; }
.numbers table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
.numbers :is(th, td) { padding: .3rem .7rem; border-bottom: 1px solid #8884; text-align: right; }
.numbers td { white-space: nowrap; }
.numbers th { font-weight: 600; }
.numbers .label, .numbers .words { text-align: left; }
.numbers .words { white-space: normal; min-width: 9rem; }
.numbers .marked { background: #e69f0038; font-style: italic; font-weight: 600; }
.numbers-cut { font-size: .85rem; opacity: .75; margin: .3rem 0 0; }
"""
_LONGEST_UNWRAPPED = 26


def table_html(
    frame: pd.DataFrame,
    *,
    marked: NDArray[np.bool_] | None = None,
    digits: int = 4,
    most_rows: int = 100,
    most_columns: int = 30,
) -> str:
    """``marked`` cells stand out. pandas' default index is left out, since it labels nothing."""
    shown = frame.iloc[:most_rows, :most_columns]
    names = [] if isinstance(frame.index, pd.RangeIndex) else frame.index.names
    head = "".join(f'<th class="label">{escape(str(name or ""))}</th>' for name in names)
    head += "".join(f"<th>{escape(str(column))}</th>" for column in shown.columns)
    lines = []
    for i, (index, *values) in enumerate(shown.itertuples(name=None)):
        labels = (index if isinstance(index, tuple) else (index,))[: len(names)]
        lines.append(
            "".join(f'<th class="label" scope="row">{escape(str(x))}</th>' for x in labels)
            + "".join(
                _cell_html(value, digits, marked is not None and marked[i, j])
                for j, value in enumerate(values)
            )
        )
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    return (
        f'<div class="numbers" tabindex="0"><table><thead><tr>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table></div>{_what_is_cut(frame, shown)}"
    )


def show_table(frame: pd.DataFrame, **options: Any) -> None:
    st.html(table_html(frame, **options))


def _cell_html(value: Any, digits: int, marked: bool) -> str:
    text = cell(value, digits)
    wraps = len(text) > _LONGEST_UNWRAPPED and " " in text
    style = ' class="marked"' if marked else ' class="words"' if wraps else ""
    return f"<td{style}>{escape(text)}</td>"


def _what_is_cut(frame: pd.DataFrame, shown: pd.DataFrame) -> str:
    cuts = [
        f"the first {part:,} of {whole:,} {lines}"
        for part, whole, lines in zip(shown.shape, frame.shape, ("rows", "columns"), strict=True)
        if part < whole
    ]
    return f'<p class="numbers-cut">Showing {" and ".join(cuts)}.</p>' if cuts else ""
