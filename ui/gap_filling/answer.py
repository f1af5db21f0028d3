"""The first screen: the best fill, and the paper's four beside it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import streamlit as st

from core import InputError, fill_gaps
from core.gaps import METHODS, Fill
from core.wording import counted

from ..display.answer import Answer
from ..display.formats import number, span
from ..display.tables import show_table
from ..display.text import note, warn
from ..reports.downloads import csv_button
from ..session.state import PageState
from ..work.jobs import Job, computed
from .layout import filled_table, interval_table, long_table

_CELLS_WITHOUT_A_BAR = 600
_MOST_LISTED = 100


@dataclass(frozen=True, eq=False)
class Comparison:
    """The fills by method, the best first, and why any method is missing or unsound."""

    fills: dict[str, Fill]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def one_fill(table: pd.DataFrame, method: str, paper: bool = False) -> Fill:
    cells = int(np.prod(table.index.levshape)) if table.index.nlevels > 1 else table.size
    if cells <= _CELLS_WITHOUT_A_BAR:
        return computed(cells, fill_gaps, table, method, paper)
    return Job(f"Filling the gaps: {METHODS[method]}…", fill_gaps, table, method, paper).finish()


def compare(state: PageState, table: pd.DataFrame, best: Fill) -> Comparison:
    fills, refusals = {"best": best}, []
    for method in list(METHODS)[1:]:
        try:
            fills[method] = one_fill(table, method, state["paper"])
        except InputError as error:
            refusals.append(f"{METHODS[method]} is left out. {error}")
    notes = dict.fromkeys(text for fill in fills.values() for text in fill.notes)
    warnings = dict.fromkeys(text for fill in fills.values() for text in fill.warnings)
    return Comparison(
        fills,
        tuple(text for text in notes if text not in best.notes),
        (*refusals, *(text for text in warnings if text not in best.warnings)),
    )


def answer(best: Fill) -> Answer:
    gaps = int((~best.observed).sum())
    filled = gaps - int(np.isnan(best.filled).sum())
    if not gaps:
        lead = "This table has no gaps: clear a cell to see it filled."
        return Answer(lead, "The fits below show how near it is to a product.", (), best.warnings)
    amount = counted(gaps, "gap") if filled == gaps else f"{filled:,} of {counted(gaps, 'gap')}"
    lead = f"Filled {amount} from {counted(int(best.observed.sum()), 'observed value')}."
    if not filled:
        return Answer("No gap can be filled from these values.", "", best.notes, best.warnings)
    return Answer(lead, best.summary, best.notes, best.warnings)


def downloads(best: Fill) -> None:
    with st.container(horizontal=True):
        csv_button("Filled table", "filled", filled_table(best))
        if best.low is not None:
            csv_button("With 95% intervals", "filled with intervals", interval_table(best))


def side_by_side(state: PageState, comparison: Comparison) -> None:
    best = comparison.fills["best"]
    st.subheader("Beside the paper's four methods", anchor=False)
    table = methods_table(comparison).iloc[:_MOST_LISTED]
    if "95% from" in table:
        ends = zip(table.pop("95% from"), table.pop("95% to"), strict=True)
        table.insert(1, "95% interval", ["" if np.isnan(a) else span(a, b) for a, b in ends])
    with st.container(key="comparison"):
        show_table(table.map(lambda x: number(x, 5) if isinstance(x, float) else x))
    listed = best.observed.size if best.observed.all() else int((~best.observed).sum())
    note(
        "The four come from Jäntschi and Gill's paper “Chi square statistic”.",
        *[f"These are the first {len(table)} of {listed:,}; Report has them all."]
        * (listed > len(table)),
        *["The paper's methods are in paper mode, and so have not converged."] * state["paper"],
        *comparison.notes,
    )
    warn(comparison.warnings)


def methods_table(comparison: Comparison) -> pd.DataFrame:
    """Every method's value for each gap, or for each cell of a table without gaps."""
    best = comparison.fills["best"]
    columns = {METHODS[method]: fill.fitted for method, fill in comparison.fills.items()}
    if best.observed.all():
        return long_table(best, {"Observed": best.filled, **columns})
    if best.low is not None and best.high is not None:
        columns = {
            METHODS["best"]: best.fitted,
            "95% from": best.low,
            "95% to": best.high,
        } | columns
    return long_table(best, columns)[~best.observed.ravel()]
