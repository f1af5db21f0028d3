"""Home: which page answers which question."""

import streamlit as st

from ui.frame import NAME, page
from ui.specs import ANALYSES

ABOUT = {
    "independence": "You counted cases by two categories, such as treatment and outcome. Find "
    "out whether they go together, how strongly, and in which cells.",
    "goodness_of_fit": "You counted one thing, such as the faces of a die. Compare the counts with "
    "equal shares, a ratio like 9:3:3:1, or a distribution.",
    "gap_filling": "You measured something across rows and columns, and some values are missing. "
    "Get an estimate for each, and how sure it is.",
    "small_samples": "For a class: watch the tests raise false alarms and miss real effects when "
    "there are few observations.",
}

with page(NAME, "What do you want to know?"):
    st.write("Bring a table: type it, paste it or upload it. Each page opens on a worked example.")
    for pair in (ANALYSES[:2], ANALYSES[2:]):
        for card, spec in zip(st.columns(2, border=True), pair, strict=True):
            with card:
                st.subheader(spec.question, anchor=False)
                st.write(ABOUT[spec.route])
                st.page_link(
                    f"pages/{spec.route}.py", label=spec.title, icon=":material/arrow_forward:"
                )
