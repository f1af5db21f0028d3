"""The answer at the top of a page."""

from dataclasses import dataclass

import streamlit as st

from .text import note, plain, warn


@dataclass(frozen=True)
class Answer:
    lead: str
    rest: str
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def show_answer(answer: Answer) -> None:
    st.markdown(f"**{plain(answer.lead)}** {plain(answer.rest)}")
    warn(answer.warnings)
    note(*answer.notes)
