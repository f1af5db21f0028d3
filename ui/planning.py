"""The tab that plans a study's size."""

import streamlit as st

from core.effects import COHEN_THRESHOLDS
from core.power import sample_size
from core.validation import counted

from .charts.base import show_chart
from .charts.curves import power_chart
from .formats import percent
from .state import PageState
from .text import note, say
from .widgets import setting


def planning_tab(state: PageState, df: int) -> None:
    with st.container(horizontal=True):
        w, power = setting(state, "effect", width=200), setting(state, "power", width=200)
    alpha = state["alpha"]
    needed = sample_size(w, df, power, alpha)
    say(
        f"A new study needs {counted(needed, 'observation')} to detect an effect of w = {w:g} "
        f"{percent(power)} of the time, at α = {alpha:g} with df = {df:,}."
    )
    scale = ", ".join(f"{least:g} {word}" for word, least in COHEN_THRESHOLDS.items() if least)
    note(
        f"Choose the smallest effect that would matter to you (Cohen calls {scale}). Power worked "
        "out from the effect you happened to observe only restates p, so it is not offered."
    )
    show_chart(power_chart(w, df, alpha, needed), "power")
