"""When does χ² mislead?"""

import streamlit as st

from ui.frame import page
from ui.keeping.tab import keep_in_tab
from ui.links.address import follow_link, share_control, update_address
from ui.session.state import page_state
from ui.session.widgets import buttons, setting
from ui.small_samples.experiments import die, try_this, two_groups
from ui.small_samples.spec import SPEC

with page(SPEC.title, SPEC.question):
    state = page_state(SPEC)
    follow_link(state)
    update_address(state)
    keep_in_tab(state)

    st.write(
        "On small samples χ² errs both ways: it can report a difference that is not there, and "
        "miss one that is."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        demonstration = setting(state, "tab", buttons)
        setting(state, "alpha", width=85)
        share_control(state)
    with st.container():
        if demonstration == "groups":
            two_groups(state)
        else:
            die(state)
    try_this()
