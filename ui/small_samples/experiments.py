"""The two demonstrations of the small-samples page, and prompts that set them up."""

import streamlit as st

from core.small_samples import TESTS, rejection_curves, roll_dice
from core.wording import counted

from ..display.answer import Answer, show_answer
from ..display.charts import show_chart
from ..display.formats import percent, statistic
from ..display.tables import show_table
from ..display.text import note, say
from ..inference.curves import samples_chart
from ..session.settings import Whole
from ..session.state import PageState
from ..session.widgets import buttons, setting
from ..work.jobs import computed
from .charts import rejection_chart

PROMPTS = {
    "Five against fifty: does Pearson keep its 5% promise?": (
        {"size1": "5", "size2": "50", "rate1": "0.04", "rate2": "0.04"}
    ),
    "Eight in each group: which tests miss a real difference most often?": (
        {"size1": "8", "size2": "8", "rate1": "0.2", "rate2": "0.8"}
    ),
    "Six rolls of a fair die: does the histogram ever match the curve?": (
        {"tab": "die", "rolls": "6", "samples": "10000"}
    ),
    "A loaded die: how many rolls does it take to catch it?": (
        {"tab": "die", "die": "loaded", "six": "0.25", "rolls": "30", "samples": "10000"}
    ),
}
_FACES = 6


def two_groups(state: PageState) -> None:
    with st.container(horizontal=True):
        size1, rate1, size2, rate2 = (
            setting(state, name, width=160) for name in ("size1", "rate1", "size2", "rate2")
        )
    alpha = state["alpha"]
    # Each pair of sizes is a sum over all outcomes, so the work grows as their product.
    curves = computed(size1 * size2 * 8, rejection_curves, (size1, size2), (rate1, rate2), alpha)
    chosen = curves[(curves["size_1"] == size1) & (curves["size_2"] == size2)].set_index("test")
    false_alarm, power = chosen.loc["pearson", ["false_alarm", "power"]]
    lead = (
        f"With groups of {size1} and {size2}, Pearson's test raises a false alarm in "
        f"{percent(false_alarm)} of studies, where α promises {percent(alpha)}."
    )
    rest = (
        f"It finds this real difference in {percent(power)} of studies and misses it in the rest."
    )
    pooled = "False alarms are counted with both groups at their pooled rate."
    if rate1 == rate2:
        rest, pooled = "Give the groups different rates to see its power too.", ""
    exact = "These are exact sums over every possible outcome, not simulations."
    with st.container(key="answer"):
        show_answer(Answer(lead, rest, (exact, pooled)))

    columns = {"false_alarm": "False alarms"} | ({"power": "Power"} if rate1 != rate2 else {})
    table = chosen[list(columns)].map(percent).rename(index=TESTS, columns=columns)
    show_table(table.rename_axis("Test"))
    for place, column in zip(st.columns(len(columns)), columns, strict=True):
        with place:
            show_chart(rejection_chart(curves, column, alpha, size1 + size2), column)


def die(state: PageState) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        loaded = setting(state, "die", buttons) == "loaded"
        six = setting(state, "six", width=170) if loaded else 1 / _FACES
        rolls, seed = setting(state, "rolls", width=150), setting(state, "seed", width=130)
    _draw_buttons(state)
    shares = [(1 - six) / (_FACES - 1)] * (_FACES - 1) + [six] if loaded else [1] * _FACES
    samples, alpha = state["samples"], state["alpha"]
    rolled = roll_dice(shares, rolls, max(samples, 1), seed=seed, alpha=alpha)
    with st.container(key="answer"):
        if samples:
            lead = (
                f"χ² calls this {state['die']} die loaded in {percent(rolled.rejected)} of "
                f"{counted(samples, 'sample')} of {counted(rolls, 'roll')}."
            )
            rest = f"Each of those is a false alarm; α promises {percent(alpha)}."
            last = (
                f"The last sample's faces came up {', '.join(map(str, rolled.last_counts))} times, "
                f"for X² = {statistic(rolled.statistics[-1])}."
            )
            show_answer(Answer(lead, "In the rest it is fooled." if loaded else rest, (last,)))
        else:
            say("Draw a sample to begin.")
    show_chart(samples_chart(rolled.statistics[:samples], rolled.critical, rolled.df), "samples")
    note("The same seed gives everyone the same samples.")


def try_this() -> None:
    st.subheader("Try this", anchor=False)
    with st.container(key="prompts"):
        for prompt, query in PROMPTS.items():
            st.page_link(
                "pages/small_samples.py",
                label=prompt,
                icon=":material/arrow_forward:",
                query_params=query,
            )


def _draw_buttons(state: PageState) -> None:
    limits = state.spec.settings["samples"]
    assert isinstance(limits, Whole)

    def draw(more: int) -> None:
        state.settings["samples"] = min(state["samples"] + more, limits.high)

    with st.container(horizontal=True):
        for more in (1, 100, 10_000):
            full = state["samples"] == limits.high
            st.button(f"Draw {more:,}", on_click=draw, args=(more,), disabled=full)
        st.button("Start again", on_click=state.settings.update, args=({"samples": 0},))
