"""The controls that say which label is the event, and which group the reference."""

from functools import partial

import streamlit as st

from core.advice.contrasts import Contrast

from ..session.binding import bound
from ..session.state import PageState


def role_controls(state: PageState, chosen: Contrast) -> None:
    """They show what is in use, whether it was chosen or assumed from the labels."""
    event, _, reference = chosen.labels
    pickers: dict[str, tuple[str, tuple[str, ...]]]
    pickers = {"groups": (chosen.side, ("rows", "columns"))}
    if len(chosen.outcomes) == len(chosen.groups) == 2:
        pickers |= {"event": (event, chosen.outcomes), "reference": (reference, chosen.groups)}
    with st.container(horizontal=True):
        for name, (value, options) in pickers.items():
            label, keep = state.spec.settings[name].label, partial(state.settings.__setitem__, name)
            bound(st.selectbox, label, state.key(name), value, keep, options=options, width=200)
