"""Download buttons, and the tab that gathers them. A file is made only when it is asked for.

A refusal from inside a download would reach the visitor without its reason, so each file's bounds
are checked while its button is drawn.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

import pandas as pd
import streamlit as st

from core.writing import Table, as_table, table_to_csv, tables_to_xlsx
from core.writing.extent import extent

from ..display.component import component
from ..display.text import note, warn
from ..links.address import link_to
from ..session.state import PageState
from ..work.turns import slow_turn
from . import bounds
from .apa_table import ApaTable, apa_html, apa_text
from .document import report_html
from .report import Provenance, Report

_TYPES = {
    "csv": "text/csv",
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
# A file that takes more of its bounds waits for a turn, so that few are made at once.
_QUICK_SHARE = 0.05
_copying = component(Path(__file__).with_name("copying.js"))


def report_tab(state: PageState, report: Report, snippets: Mapping[str, str] | None = None) -> None:
    """The state adds the data's origin, changes, notes and warnings, and the link."""
    report = report.with_cautions(state.data_notes, state.data_warnings)
    provenance = Provenance(state.origin, state.changes, link_to(state))
    if report.apa:
        note("In APA style, to copy:")
        st.code(report.apa, language=None, wrap_lines=True)
    if report.apa_table:
        _copy_button(report.apa_table, state.key("copy"))
    _files(state.spec.route, report, provenance)
    for language, code in (snippets or {}).items():
        with st.expander(f"Reproduce it in {language}"):
            st.code(code, language=language.lower())


def csv_button(label: str, name: str, table: Table | pd.DataFrame) -> None:
    whole = as_table(table)
    share = bounds.of_csv(extent(whole))
    file_name = re.sub(r"\W+", "_", name.lower().replace("²", "2")).strip("_")
    _button(label, f"{file_name}.csv", lambda: table_to_csv(whole.body()), share)
    if share > 1:
        note("With its labels on every line, this table is too large even for CSV. Shorten them.")


def report_xlsx(report: Report, provenance: Provenance) -> bytes:
    answer = report.answer
    summary = {
        "Take care": answer.warnings,
        "Answer": [f"{answer.lead} {answer.rest}"],
        "In APA style": [report.apa] if report.apa else [],
        **report.findings,
        "The data": provenance.paragraphs,
        "Link to reopen it": [provenance.link] if provenance.link else [],
        "Notes": answer.notes,
        "Sheets": ["; ".join(report.tables)],
    }
    return tables_to_xlsx(report.tables, report.title, summary)


def _copy_button(apa: ApaTable, key: str) -> None:
    if bounds.of_copy(extent(apa.table)) > 1:
        note("The table is too large to copy into a document. Download it below.")
    else:
        _copying(key=key, data={"html": apa_html(apa), "text": apa_text(apa)})


def _files(route: str, report: Report, provenance: Provenance) -> None:
    sizes = {name: extent(as_table(table)) for name, table in report.tables.items()}

    def offer(
        label: str,
        file_name: str,
        noun: str,
        write: Callable[[Report, Provenance], bytes],
        share: bounds.Share,
    ) -> str:
        contents = bounds.contents(sizes, share)
        omission = contents.omission(noun)
        part = replace(report, tables={name: report.tables[name] for name in contents.kept})
        part = part.with_cautions([], [omission] if omission else [])
        _button(label, file_name, lambda: write(part, provenance), contents.share)
        return omission

    with st.container(horizontal=True):
        omissions = [
            offer(
                "Report (HTML)",
                f"{route}_report.html",
                "The report",
                report_html,
                bounds.of_document,
            ),
            offer(
                "All tables (xlsx)",
                f"{route}.xlsx",
                "The workbook",
                report_xlsx,
                bounds.of_workbook,
            ),
        ]
        with st.popover("One table (CSV)"):
            for name, table in report.tables.items():
                csv_button(name, name, table)
    warn(filter(None, omissions))


def _button(label: str, file_name: str, make: Callable[[], bytes], share: float) -> None:
    def make_in_turn() -> bytes:
        with slow_turn(waiting=lambda: None):
            return make()

    st.download_button(
        label,
        make_in_turn if share > _QUICK_SHARE else make,
        file_name,
        _TYPES[file_name.rpartition(".")[2]],
        icon=":material/download:",
        on_click="ignore",
        disabled=share > 1,
    )
