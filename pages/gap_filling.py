"""What belongs in my table's empty cells?"""

import streamlit as st

from ui.display.answer import show_answer
from ui.display.charts import show_chart
from ui.entry.panel import data_entry
from ui.frame import explained, let_answer_show, page
from ui.gap_filling.answer import answer, compare, downloads, one_fill, side_by_side
from ui.gap_filling.charts import fill_chart
from ui.gap_filling.simulator import simulator_tab
from ui.gap_filling.spec import SPEC
from ui.gap_filling.tabs import diagnosis_tab, gaps_report_tab, methods_tab
from ui.session.state import page_state
from ui.session.widgets import open_tab

with page(SPEC.title, SPEC.question):
    state = page_state(SPEC)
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
