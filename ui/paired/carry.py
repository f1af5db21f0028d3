"""Asks, above the test of independence, whether a table is one of pairs."""

import pandas as pd
import streamlit as st

from core.paired.square import counts_occasions, looks_paired

from ..inference.question import ask
from ..session.snapshot import Snapshot
from ..session.state import PageState, page_state
from .spec import SPEC

_SAME_SUBJECTS = (
    "Are these the same subjects, classified twice? The rows and the columns look like one "
    "question. If they are, the test below does not say whether anything changed."
)
_COUNTED_TWICE = (
    "Were the same subjects counted before and after? If so, each is in this table twice and the "
    "test below is wrong. The Paired page needs each subject once, by their two answers."
)


def ask_if_paired(state: PageState, table: pd.DataFrame) -> None:
    can_carry = looks_paired(table)
    if not can_carry and not counts_occasions(table):
        return
    question = _SAME_SUBJECTS if can_carry else _COUNTED_TWICE
    if not ask(state.key("paired"), table, question, "Yes, go to Paired"):
        return
    if can_carry:
        paired = page_state(SPEC)
        paired.restore(Snapshot(table, {"alpha": state["alpha"]}, state.changes), state.origin)
        paired.mode, paired.shown = "type", None
    st.switch_page(f"pages/{SPEC.route}.py")
