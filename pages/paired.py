"""Did the same subjects change, and do they agree?"""

import streamlit as st

from ui.display.answer import show_answer
from ui.display.charts import show_chart
from ui.display.text import warn
from ui.entry.panel import data_entry
from ui.frame import explained, let_answer_show, page
from ui.paired.analysis import analyse
from ui.paired.answer import answer, side_by_side
from ui.paired.charts import shares_chart
from ui.paired.report import paired_report_tab
from ui.paired.spec import SPEC
from ui.paired.tabs import agreement_tab, change_tab, tests_tab
from ui.paired.working import working_tab
from ui.session.state import page_state
from ui.session.widgets import open_tab

with page(SPEC.title, SPEC.question):
    state = page_state(SPEC)
    table = data_entry(state)

    analysis = analyse(state, table)
    exact = analysis.exact_job()

    warn(analysis.result.warnings)
    with st.container(key="answer"):
        exact.show_early(lambda p: show_answer(answer(analysis, p)))
        exact.place_bar()
    side_by_side(analysis)
    let_answer_show(state)
    show_chart(shares_chart(analysis), "shares")

    tab, content = open_tab(state)
    with content, explained():
        match tab:
            case "working":
                working_tab(analysis, exact)
            case "change":
                change_tab(analysis, exact)
            case "agreement":
                agreement_tab(analysis)
            case "tests":
                tests_tab(analysis, exact)
            case "report":
                paired_report_tab(analysis, exact)
    exact.finish_if_wanted()
