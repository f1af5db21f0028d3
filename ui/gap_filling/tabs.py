"""The tabs that compare the methods, check them on the visitor's table, and report."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from core.gaps import METHODS, Fill, diagnose

from ..display.charts import show_chart
from ..display.formats import MISSING
from ..display.tables import show_table
from ..display.text import note, say, warn
from ..reports.document import Report
from ..reports.downloads import csv_button, report_tab
from ..session.state import PageState
from ..session.widgets import buttons, folded, setting
from ..work.jobs import Job
from .answer import Comparison, answer, methods_table
from .charts import convergence_chart, fill_chart, residual_chart
from .layout import factor_names, filled_table, unfolded, wide_table


def methods_tab(state: PageState, comparison: Comparison) -> None:
    fills = comparison.fills
    say(
        "The paper's methods make each cell a product of its row's and its column's factors. S² "
        "minimises absolute error, V² relative error and X² something in between; the margins "
        "method uses the totals."
    )
    setting(state, "paper")
    show_table(objectives_table(fills), digits=5)
    note(
        "Objectives are summed over the observed cells. A method has settled at the first step "
        "that changes its objective by under 0.1%. A small objective is no sign of a good fill."
    )
    if section := folded("Each method's whole table", "whole_table"):
        with section:
            options = {"options": fills, "default": "best", "format_func": METHODS.get}
            fill = fills[buttons("Method", label_visibility="collapsed", **options)]
            show_table(wide_table(fill, fill.filled), marked=unfolded(~fill.observed), digits=5)
            note("Shaded cells are filled.")
            csv_button("This table", f"filled by {fill.method}", filled_table(fill))
    if section := folded("Row and column factors", "factors"):
        with section:
            show_table(factors_table(fills), digits=5)
    if any(len(fill.history) for fill in fills.values()):
        show_chart(convergence_chart(fills), "convergence")


def objectives_table(fills: dict[str, Fill]) -> pd.DataFrame:
    return pd.DataFrame(
        [
            {METHODS[name]: value for name, value in fill.objectives.items()}
            | {"Settled at step": str(fill.steps_to_settle or MISSING)}
            for fill in fills.values()
        ],
        index=pd.Index([METHODS[method] for method in fills], name="Method"),
    )


def factors_table(fills: dict[str, Fill]) -> pd.DataFrame:
    best = fills["best"]
    levels = [
        (name, label)
        for name, labels in zip(factor_names(best), best.labels, strict=True)
        for label in labels
    ]
    return pd.DataFrame(
        {METHODS[m]: np.concatenate(fill.factors) for m, fill in fills.items() if fill.factors},
        index=pd.MultiIndex.from_tuples(levels, names=["Factor", "Level"]),
    )


def diagnosis_tab(table: pd.DataFrame) -> None:
    diagnosis = Job("Hiding observed cells in turn…", diagnose, table).finish()
    say(diagnosis.verdict)
    warn(diagnosis.warnings)
    if diagnosis.cv_cells:
        errors = {METHODS[method]: error for method, error in diagnosis.cv_errors.items()}
        column = f"Cross-validated RMSE, {diagnosis.cv_cells:,} cells"
        show_table(pd.DataFrame({column: errors}).rename_axis("Method"))
    note(*diagnosis.notes)
    if len(diagnosis.fitted):
        st.subheader("Absolute or relative error?", anchor=False)
        say(diagnosis.spread)
        show_chart(residual_chart(diagnosis), "residuals")


def gaps_report_tab(state: PageState, comparison: Comparison) -> None:
    best = comparison.fills["best"]
    verdict = answer(best)
    paper = ["The paper's methods were run in paper mode."] * state["paper"]
    verdict = replace(
        verdict,
        notes=(*state.data_notes, *verdict.notes, *paper, *comparison.notes),
        warnings=(*state.data_warnings, *verdict.warnings, *comparison.warnings),
    )
    observed = replace(best, filled=np.where(best.observed, best.filled, np.nan))
    tables = {
        "Data": filled_table(observed),
        "Filled table": filled_table(best),
        "Fills by method": methods_table(comparison),
        "Objectives": objectives_table(comparison.fills),
        "Factors": factors_table(comparison.fills),
    }
    report_tab("gap_filling", Report("Gap filling", verdict, fill_chart(best), tables))
