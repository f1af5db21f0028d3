"""The raw records behind a table."""

from collections.abc import Sequence

import pandas as pd

from core.reading import read_questions

from ...session.state import PageState
from .reading import shown_source


def has_records(state: PageState) -> bool:
    shown = shown_source(state)
    return shown is not None and shown[2].options.shape == "records"


def questions(state: PageState) -> pd.DataFrame | None:
    """The closed questions, a categorical column each. They are worked out once for a reading."""
    if not has_records(state) or not (shown := shown_source(state)) or not state.shown:
        return None
    (_, sheet, result), known = shown, state.shown.derived
    if "questions" not in known:
        known["questions"] = read_questions(sheet, result.options)
    return known["questions"]


def chosen_factors(state: PageState) -> tuple[str, ...]:
    """The columns that the table crosses: its rows, then its columns."""
    return (shown[2].options.factors or ()) if (shown := shown_source(state)) else ()


def choose_factors(state: PageState, factors: Sequence[str]) -> None:
    """For a widget's callback."""
    if shown := shown_source(state):
        source, _, result = shown
        source.accept(result.options, result.options)
        source.choose(factors=tuple(factors))
