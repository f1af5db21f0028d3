"""Home: which page answers which question."""

import streamlit as st

from ui.frame import NAME, page
from ui.menu import PAGES

with page(NAME, "What do you want to know?"):
    st.write("Bring a table: type it, paste it or upload it. Each page opens on a worked example.")
    specs = list(PAGES.values())
    for first in range(0, len(specs), 2):
        for card, spec in zip(st.columns(2, border=True), specs[first:], strict=False):
            with card:
                st.subheader(spec.question, anchor=False)
                st.write(spec.about)
                st.page_link(
                    f"pages/{spec.route}.py", label=spec.title, icon=":material/arrow_forward:"
                )
