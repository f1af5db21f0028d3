"""The tab that plans a study's size."""

import pandas as pd
import streamlit as st

from core.effects import COHEN_THRESHOLDS
from core.power import power_curve, sample_size
from core.wording import counted

from ..display.charts import Chart, axis, figure, guide, series, show_chart
from ..display.formats import percent
from ..display.text import note, say
from ..session.state import PageState
from ..session.widgets import setting

_LINES_IN_TABLE = 20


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


def power_chart(w: float, df: int, alpha: float, needed: int) -> Chart:
    sizes, power = power_curve(w, df, alpha, max(2 * needed, 10))
    step = max(len(sizes) // _LINES_IN_TABLE, 1)
    return Chart(
        figure(
            [series(0, "Power", sizes.tolist(), power.tolist(), markers=False)],
            axis("Observations"),
            axis("Power", range=[0, 1.02], tickformat=".0%"),
            shapes=[guide(f"n = {needed:,}", x=needed)],
        ),
        pd.DataFrame({"Observations": sizes[::step], "Power": power[::step]}),
        f"Power is how often a study of that size gets p ≤ α when the true effect is w = {w:g}.",
    )
