"""Warns, above the answer, when a factor that was added up over reverses the effect."""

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
        if (table := split_table(state, name)) is None:
            continue
        # A factor that leaves nothing to compare cannot reverse anything.
        with suppress(InputError):
            split = analyse_split(state, table)
            if reverses(split.result, split.contrast, state["alpha"]):
                doubt = (
                    f"This table is added up over {quoted(name)}, and splitting by it reverses "
                    f"the effect. {reversal_sentence(split)}"
                )
                with st.container(horizontal=True, vertical_alignment="center"):
                    warn([doubt])
                    label = plain(f"Split by {quoted(name)}")
                    st.button(label, type="primary", on_click=split_by, args=(state, name))
                return doubt
    return None
