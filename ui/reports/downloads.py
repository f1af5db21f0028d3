"""Download buttons, and the tab that gathers them. A file is made only when it is asked for."""

import re
from collections.abc import Callable

import pandas as pd
import streamlit as st

from core.writing import table_to_csv, tables_to_xlsx

from ..display.text import note
from ..work.turns import MANY_CELLS, slow_turn
from .document import Report, report_html

_TYPES = {
    "csv": "text/csv",
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def csv_button(label: str, name: str, frame: pd.DataFrame) -> None:
    file_name = re.sub(r"\W+", "_", name.lower().replace("²", "2")).strip("_")
    _button(label, f"{file_name}.csv", lambda: table_to_csv(frame), frame.size)


def report_tab(route: str, report: Report, snippets: dict[str, str] | None = None) -> None:
    if report.apa:
        note("In APA style, to copy:")
        st.code(report.apa, language=None, wrap_lines=True)
    cells = sum(frame.size for frame in report.tables.values())
    with st.container(horizontal=True):
        _button("Report (HTML)", f"{route}_report.html", lambda: report_html(report), cells)
        _button("All tables (xlsx)", f"{route}.xlsx", lambda: tables_to_xlsx(report.tables), cells)
        with st.popover("One table (CSV)"):
            for name, frame in report.tables.items():
                csv_button(name, name, frame)
    for language, code in (snippets or {}).items():
        with st.expander(f"Reproduce it in {language}"):
            st.code(code, language=language.lower())


def _button(label: str, file_name: str, make: Callable[[], bytes], cells: int) -> None:
    def make_in_turn() -> bytes:
        with slow_turn(waiting=lambda: None):
            return make()

    st.download_button(
        label,
        make_in_turn if cells > MANY_CELLS else make,
        file_name,
        _TYPES[file_name.rpartition(".")[2]],
        icon=":material/download:",
        on_click="ignore",
    )
