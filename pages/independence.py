"""Are these two things related?"""

import streamlit as st

from core import cramers_v, exact_independence, independence_test
from core.advice import needs_exact
from ui.display.answer import show_answer
from ui.display.charts import show_chart
from ui.entry.panel import data_entry
from ui.frame import explained, let_answer_show, page
from ui.independence.answer import Analysis, answer, side_by_side
from ui.independence.cells import cells_tab
from ui.independence.charts import cells_chart
from ui.independence.report import independence_report_tab
from ui.independence.spec import SPEC
from ui.independence.strength import strength_tab
from ui.independence.tests import tests_tab
from ui.independence.working import working_tab
from ui.inference.exact import ExactJob
from ui.inference.planning import planning_tab
from ui.session.state import page_state
from ui.session.widgets import open_tab
from ui.work.jobs import computed

with page(SPEC.title, SPEC.question):
    state = page_state(SPEC)
    table = data_entry(state)

    result = computed(table.size, independence_test, table)
    analysis = Analysis(state, table, result, cramers_v(result))
    exact = ExactJob(
        state, exact_independence, result.observed, needed=needs_exact(result, state["alpha"])
    )

    with st.container(key="answer"):
        exact.show_early(lambda p: show_answer(answer(analysis, p)))
        exact.show(exact.offer_more)
        exact.place_bar()
    side_by_side(result)
    let_answer_show(state)
    show_chart(cells_chart(result), "counts")

    tab, content = open_tab(state)
    with content, explained():
        match tab:
            case "working":
                working_tab(analysis)
            case "cells":
                cells_tab(analysis)
            case "strength":
                strength_tab(analysis)
            case "tests":
                tests_tab(analysis, exact)
            case "planning":
                planning_tab(state, result.df)
            case "report":
                independence_report_tab(analysis, exact)
    exact.finish_if_wanted()
