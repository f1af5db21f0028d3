"""What belongs in my table's empty cells?"""

import streamlit as st

from ui.charts.base import show_chart
from ui.charts.gaps import fill_chart
from ui.entry.panel import data_entry
from ui.frame import explained, let_answer_show, page
from ui.gaps.answer import answer, compare, downloads, one_fill, side_by_side
from ui.gaps.simulator import simulator_tab
from ui.gaps.tabs import diagnosis_tab, gaps_report_tab, methods_tab
from ui.specs import GAP_FILLING
from ui.state import page_state
from ui.verdict import show_answer
from ui.widgets import open_tab

with page(GAP_FILLING.title, GAP_FILLING.question):
    state = page_state(GAP_FILLING)
    table = data_entry(state)

    with st.container():
        best = one_fill(table, "best")
    with st.container(key="answer"):
        show_answer(answer(best))
    let_answer_show(state)
    show_chart(fill_chart(best), "fill")
    downloads(best)

    with st.container():
        comparison = compare(state, table, best)
    side_by_side(state, comparison)

    tab, content = open_tab(state)
    with content, explained():
        match tab:
            case "methods":
                methods_tab(state, comparison)
            case "diagnosis":
                diagnosis_tab(table)
            case "simulator":
                simulator_tab(state, best)
            case "report":
                gaps_report_tab(state, comparison)
