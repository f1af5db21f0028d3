"""Which factor to keep, which questions to test it against, and what came of it."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st
from numpy.typing import NDArray

from core import PValue, exact_independence
from core.advice import significant
from core.survey import SurveyLine, survey, suspected_codes
from core.wording import counted, listed, quoted

from ...display.text import note, plain, say, warn
from ...entry.source.records import choose_factors, chosen_factors, has_records, questions
from ...reports.downloads import csv_button
from ...session.binding import bound
from ...session.state import PageState
from ...work.jobs import Job
from .lines import lines_table, show_lines


@dataclass
class _Choices:
    """They outlast the widgets. No ``factor`` means the table's rows, and no ``asked`` all."""

    factor: str | None = None
    asked: list[str] = field(default_factory=list)


def has_survey(state: PageState) -> bool:
    return has_records(state) and state.shown is not None and len(state.shown.columns) > 2


def survey_tab(state: PageState) -> None:
    records = questions(state)
    if records is None or records.shape[1] < 2:
        say("Upload or paste records, one row for each person, with several closed questions.")
        return
    choices = st.session_state.setdefault(state.key("survey"), _Choices())
    factor, asked = _pickers(state, choices, list(records.columns))
    # Progress bars and warnings come and go in here, so that the table below keeps its place.
    with st.container():
        lines = _lines(state, records, factor, asked)
        _ask_about_codes(state, lines)
    alpha, shown = state["alpha"], chosen_factors(state)
    say(_summary(lines, factor, alpha))
    show_lines(
        state.key("survey_lines"),
        lines,
        alpha,
        opened=next((name for name in shown if name != factor), None) if factor in shown else None,
        on_open=partial(_open, state, factor),
    )
    note(
        "Click a question to open it. N counts those who answered both. p is exact where it is "
        "marked so, because expected counts are small, and otherwise from χ². Holm's p allows for "
        "testing all these questions at once, so choose them before you look at p."
    )
    csv_button("This table (CSV)", "survey", lines_table(lines, factor))


def _open(state: PageState, factor: str, question: str) -> None:
    choose_factors(state, (factor, question))
    # The line was counted without layers, and with any one answer that was singled out.
    answer = state.shown.options.answer if state.shown else None
    state.sources[state.mode].choose(layer=None, answer=answer)


def _pickers(state: PageState, choices: _Choices, names: list[str]) -> tuple[str, list[str]]:
    factor = next(
        name for name in (choices.factor, *chosen_factors(state), *names) if name in names
    )
    others = [name for name in names if name != factor]
    asked = [name for name in choices.asked if name in others]

    def keep_asked(picked: list[str]) -> None:
        # A question that is the factor for now comes back when it no longer is.
        choices.asked = [*picked, *(name for name in choices.asked if name == factor)]

    left, right = st.columns([2, 3])
    with left:
        keep = partial(setattr, choices, "factor")
        bound(st.selectbox, "Keep", state.key("survey_factor"), factor, keep, options=names)
    with right:
        bound(
            st.multiselect,
            "Test it against",
            state.key("survey_questions"),
            asked,
            keep_asked,
            options=others,
            placeholder=f"Every other question ({len(others):,})",
        )
    return factor, [name for name in others if name in asked] or others


def _lines(
    state: PageState, records: pd.DataFrame, factor: str, asked: list[str]
) -> list[SurveyLine]:
    def exact(counts: NDArray[np.int64]) -> PValue:
        # The very call that the page makes for this table, so that each is worked out once.
        label = "Working out an exact p-value…"
        return Job(label, exact_independence, counts, state["ordering"]).finish()

    # Only the last survey is kept, with the reading that it came from.
    known = state.shown.derived if state.shown else {}
    call = factor, asked, state.edits.recodings, state["ordering"]
    if known.get("survey", (None,))[0] != call:
        bar = st.empty()

        def advance(done: float) -> None:
            bar.progress(done, f"Testing {counted(len(asked), 'question')}…")

        known["survey"] = (
            call,
            survey(records, factor, asked, state.edits.recodings, exact, advance),
        )
        bar.empty()
    return known["survey"][1]


def _ask_about_codes(state: PageState, lines: list[SurveyLine]) -> None:
    if not (suspects := suspected_codes(lines)):
        return
    codes = list(dict.fromkeys(code for found in suspects.values() for code in found))
    source = state.sources[state.mode]
    warn([f"{listed(codes)} in {listed(suspects, 3)} may mean “missing”, but was counted."])
    st.button(
        plain(f"Treat {listed(codes, 3)} as missing in every question"),
        key=state.key("survey_missing"),
        on_click=lambda: source.choose(missing=(*(source.options.missing or ()), *codes)),
    )


def _summary(lines: list[SurveyLine], factor: str, alpha: float) -> str:
    tested = [(line.p, line.holm_p) for line in lines if line.p and line.holm_p]
    if not tested:
        return f"None of these questions can be tested against {quoted(factor)}."
    alone, together = (
        sum(bool(significant(p, alpha)) for p in ps) for ps in zip(*tested, strict=True)
    )
    among = f"of the {counted(len(tested), 'question')} at α = {alpha:g}, by Holm's p."
    if together:
        text = f"There is evidence that {quoted(factor)} is related to {together:,} {among}"
    else:
        text = f"These data do not show that {quoted(factor)} is related to any {among}"
    if alone > together:
        text += (
            f" Tested alone, {alone - together:,}{' more' * bool(together)} would be significant, "
            "but among many tests some are by chance."
        )
    return text
