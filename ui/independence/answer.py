"""The first screen: the verdict, and the formulas side by side."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from core import PValue
from core.advice import significant
from core.effects import CramersV
from core.independence import IndependenceResult
from core.independence.forms import forms_for
from core.wording import quoted

from ..display.answer import Answer
from ..display.formats import number, p_equals, p_kind, statistic
from ..display.text import note
from ..inference.verdict import Wording, conclusion, effect_sentence
from ..session.state import PageState


@dataclass(frozen=True, eq=False)
class Analysis:
    state: PageState
    table: pd.DataFrame
    result: IndependenceResult
    size: CramersV

    @property
    def names(self) -> tuple[str, str]:
        return str(self.table.index.name or "Row"), str(self.table.columns.name or "Column")

    @property
    def subject(self) -> str:
        if self.table.index.name and self.table.columns.name:
            return " and ".join(map(quoted, self.names))
        return "the rows and the columns"

    @property
    def exact_name(self) -> str:
        if self.state["ordering"] != "probability":
            return f"exact test on {'G' if self.state['ordering'] == 'g' else 'X²'}"
        return "Fisher exact test" if self.result.df == 1 else "Fisher–Freeman–Halton exact test"

    def labelled(self, cells: object) -> pd.DataFrame:
        return pd.DataFrame(
            cells,
            index=pd.Index(self.result.rows, name=self.table.index.name),
            columns=pd.Index(self.result.columns, name=self.table.columns.name),
        )


def answer(analysis: Analysis, exact: PValue | None) -> Answer:
    """``exact`` is None while it is being worked out."""
    result, alpha, subject = analysis.result, analysis.state["alpha"], analysis.subject
    wording = Wording(
        found=f"There is evidence that {subject} are related",
        not_found=f"These data do not show that {subject} are related",
        undecided=f"Whether {subject} are related is too close to call",
        if_true="If they were unrelated, a table at least this uneven would turn up in",
    )
    chi2 = f"X² = {statistic(result.pearson)}, df = {result.df:,},"
    effect = effect_sentence("The association", "Cramér's V", analysis.size)
    if result.warning and exact is None:
        rest = f"Meanwhile χ² gives {chi2} {p_equals(result.p, alpha)}."
        return Answer("The exact test will decide.", rest, result.notes, (result.warning,))
    if result.warning and exact:
        lead, figures, meaning = conclusion(wording, exact, alpha, f"{analysis.exact_name},")
        reason = (
            f"{result.warning} So the answer uses the exact p, and not that of χ² "
            f"({chi2} {p_equals(result.p, alpha)})."
        )
        kind = [f"This p is {p_kind(exact)}."] * (exact.method != "exact")
        return Answer(lead, f"{figures} {effect}", (*result.notes, *kind, meaning), (reason,))

    lead, figures, meaning = conclusion(wording, result.p, alpha, chi2)
    notes, warnings = [*result.notes, meaning], []
    if exact:
        second = f"{analysis.exact_name} gives {p_equals(exact, alpha)}"
        if exact.method != "exact":
            second += f" ({p_kind(exact)})"
        if significant(exact, alpha) in (None, significant(result.p, alpha)):
            notes.append(f"The {second}.")
        else:
            warnings.append(f"The verdict is borderline: the {second}, on the other side of α.")
    return Answer(lead, f"{figures} {effect}", tuple(notes), tuple(warnings))


def side_by_side(result: IndependenceResult) -> None:
    with st.container(horizontal=True, key="forms"):
        for key, form in forms_for(result.observed.shape).items():
            value = getattr(result, key)
            # A card has no room for thirteen digits and their commas.
            st.metric(form.name, number(value, 7) if value < 1e7 else f"{value:.6e}", border=True)
    note(
        "These are one number. Each is computed by its own formula, but the formulas are "
        "rearrangements of each other, so none is more accurate."
    )
