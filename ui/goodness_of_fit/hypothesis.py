"""What the counts are compared with: its controls, and the test that follows."""

from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from core import PValue, exact_goodness_of_fit, goodness_of_fit_test
from core.effects import EffectSize, cohens_w
from core.fitting import FAMILIES, DistributionFit, bootstrap_p, fit_distribution
from core.goodness import GoodnessOfFitResult
from core.goodness.expected_text import parse_expected
from core.validation import is_blank

from ..display.text import note
from ..inference.exact import ExactJob
from ..session.state import PageState
from ..session.widgets import setting
from ..work.jobs import Job, computed


@dataclass(frozen=True, eq=False)
class Analysis:
    """``weights`` are the expected values as given, whose ties the exact test must keep."""

    state: PageState
    table: pd.DataFrame
    result: GoodnessOfFitResult
    weights: list[float] | None
    size: EffectSize
    fit: DistributionFit | None

    @property
    def estimated(self) -> int:
        return len(self.result.labels) - 1 - self.result.df

    @property
    def bootstrapped(self) -> bool:
        return bool(self.fit and self.fit.estimated)

    @property
    def uses_reference(self) -> bool:
        """Whether the answer rests on the exact or bootstrap p, rather than on χ²."""
        return self.bootstrapped or bool(self.result.warning and not self.estimated)

    @property
    def reference_name(self) -> str:
        return "parametric bootstrap" if self.bootstrapped else "exact multinomial test"

    @property
    def hypothesis(self) -> str:
        if self.fit:
            name = FAMILIES[self.fit.family].name
            return f"{'an' if name[0] == 'e' else 'a'} {name} distribution"
        return "equal shares" if self.weights is None else "the expected shares"

    @property
    def category_name(self) -> str:
        return str(self.table.index.name or "Category")

    def reference_job(self) -> Job[PValue]:
        if self.bootstrapped:
            return Job("Running the bootstrap…", bootstrap_p, self.fit)
        return ExactJob(self.state, exact_goodness_of_fit, self.result.observed, self.weights)


def hypothesis_controls(state: PageState) -> None:
    if setting(state, "fit") == "shares":
        if _has_expected_column(state.data):
            note("The expected values come from the table's own column.")
        else:
            setting(state, "expected", placeholder="Equal shares. Or: 9:3:3:1")
        with st.expander(
            "Shares fitted to these counts?", bool(state["estimated"]), type="compact"
        ):
            setting(state, "estimated", help="Each one costs a degree of freedom.")
        return
    family = FAMILIES[state["fit"]]
    with st.container(horizontal=True):
        for name in family.parameters:
            hint = "Needed" if name in family.required else "Estimated"
            setting(state, name, placeholder=hint, width=160)


def analyse(state: PageState, table: pd.DataFrame) -> Analysis:
    if state["fit"] != "shares":
        fit = computed(
            len(table),
            fit_distribution,
            **fit_arguments(state, table),
            bins=state["bins"],
            binning=state["binning"],
        )
        return Analysis(state, table, fit.test, fit.test.expected.tolist(), cohens_w(fit.test), fit)
    weights: list[float] | None
    if _has_expected_column(table):
        weights = [_one_expected(cell) for cell in table["expected"].tolist()]
    else:
        weights = parse_expected(state["expected"])
    result = computed(
        len(table), goodness_of_fit_test, table["observed"], weights, state["estimated"]
    )
    return Analysis(state, table, result, weights, cohens_w(result), None)


def fit_arguments(state: PageState, table: pd.DataFrame) -> dict[str, Any]:
    """With a distribution, the table's labels are the values and its counts say how often."""
    return {
        "values": table.index.tolist(),
        "family": state["fit"],
        "counts": table["observed"].tolist(),
        "parameters": {name: state[name] for name in FAMILIES[state["fit"]].parameters},
    }


def _has_expected_column(table: pd.DataFrame) -> bool:
    return "expected" in table and not all(map(is_blank, table["expected"]))


def _one_expected(cell: Any) -> Any:
    """A cell may hold 1/4. What is no number is left for the test to name."""
    if isinstance(cell, str) and "/" in cell and len(values := parse_expected(cell) or []) == 1:
        return values[0]
    return cell
