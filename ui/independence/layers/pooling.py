"""Warns above the answer when a third factor is mixed into the rows or reverses the effect."""

from contextlib import suppress

import streamlit as st

from core import InputError
from core.advice.design import reverses
from core.wording import quoted

from ...display.text import plain, warn
from ...entry.source.splits import pooled_over, split_by, split_choices, split_table
from ...session.state import PageState
from .analysis import analyse_split
from .answer import reversal_sentence

# Each costs a pass over the records, and a survey has dozens.
_MOST_TRIED = 6


def pooling_doubt(state: PageState) -> str | None:
    """Draws the warning with its button, and returns its text."""
    for name in list(dict.fromkeys([*pooled_over(state), *split_choices(state)]))[:_MOST_TRIED]:
        if doubt := _doubt(state, name):
            with st.container(horizontal=True, vertical_alignment="center"):
                warn([doubt])
                label = plain(f"Split by {quoted(name)}")
                st.button(label, type="primary", on_click=split_by, args=(state, name))
            return doubt
    return None


def _doubt(state: PageState, name: str) -> str | None:
    if (table := split_table(state, name)) is None:
        return None
    if name in str(state.data.index.name).split(" / "):
        return (
            f"The rows combine {quoted(name)} with another factor, so the test below cannot tell "
            "their effects apart."
        )
    # A factor that leaves nothing to compare cannot reverse anything.
    with suppress(InputError):
        split = analyse_split(state, table)
        if reverses(split.result, split.contrast, state["alpha"]):
            return (
                f"This table is added up over {quoted(name)}, and splitting by it reverses the "
                f"effect. {reversal_sentence(split)}"
            )
    return None
