"""What both test pages do with an exact p-value: start it, label it, and offer more work."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from core import PValue
from core.advice import significant
from core.exact import NullDistribution

from ..display.charts import show_chart
from ..display.formats import MISSING, p_in_full, p_kind, p_value, statistic
from ..display.tables import show_table
from ..session.state import PageState
from ..work.jobs import Job
from .curves import null_chart

TestLine = tuple[str, float | None, PValue]
_VERDICTS = {True: "Significant", False: "Not significant", None: "Too close to call"}


class ExactJob(Job[PValue]):
    """The larger budget holds for the input that it was asked for, and no other."""

    def __init__(self, state: PageState, function: Callable[..., PValue], *args: Any) -> None:
        label = "Working out the exact p-value…"
        super().__init__(label, function, *args, state["ordering"])
        self._usual_key, self._asked = self.key, state.key("larger_budget")
        self.budget = "large" if st.session_state.get(self._asked) == self.key else "default"
        if self.budget == "large":
            super().__init__(label, function, *args, state["ordering"], budget="large")

    def offer_more(self, p: PValue) -> None:
        if p.method == "simulated" and self.budget == "default":
            st.button(
                "Work longer on the exact p",
                help="About ten times the work. It may find the exact p, or narrow the interval.",
                type="tertiary",
                icon=":material/hourglass_top:",
                on_click=st.session_state.update,
                args=({self._asked: self._usual_key},),
            )


def tests_table(lines: list[TestLine], df: int, alpha: float) -> pd.DataFrame:
    """With all digits, for a report."""
    return pd.DataFrame(
        [
            (
                value,
                None if value is None else df,
                p_in_full(p),
                _VERDICTS[significant(p, alpha)],
                p_kind(p),
            )
            for _, value, p in lines
        ],
        index=pd.Index([name for name, _, _ in lines], name="Test"),
        columns=["Statistic", "df", "p", f"At α = {alpha:g}", "Kind of p"],
        dtype=object,
    )


def show_tests(lines: list[TestLine], df: int, alpha: float) -> None:
    table = tests_table(lines, df, alpha)
    table["Statistic"] = [MISSING if value is None else statistic(value) for _, value, _ in lines]
    table["p"] = [p_value(p, alpha) for _, _, p in lines]
    show_table(table)


def show_null(null: NullDistribution | None, pearson: float, df: int) -> None:
    if null is not None:
        st.subheader("Why the exact p differs from the χ² one", anchor=False)
        show_chart(null_chart(null.values, null.probabilities, pearson, df), "null")
