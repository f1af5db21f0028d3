"""Do my counts match what I expected?"""

import streamlit as st

from ui.display.answer import show_answer
from ui.display.charts import show_chart
from ui.entry.panel import data_entry
from ui.frame import explained, let_answer_show, page
from ui.goodness_of_fit.answer import answer, side_by_side
from ui.goodness_of_fit.charts import categories_chart
from ui.goodness_of_fit.hypothesis import analyse, hypothesis_controls
from ui.goodness_of_fit.report import goodness_report_tab
from ui.goodness_of_fit.spec import SPEC
from ui.goodness_of_fit.tabs import categories_tab, strength_tab, tests_tab, working_tab
from ui.inference.exact import ExactJob
from ui.inference.planning import planning_tab
from ui.session.state import page_state
from ui.session.widgets import open_tab

with page(SPEC.title, SPEC.question):
    state = page_state(SPEC)
    table = data_entry(state, beside=lambda: hypothesis_controls(state))

    analysis = analyse(state, table)
    reference = analysis.reference_job()

    with st.container(key="answer"):
        reference.show_early(lambda p: show_answer(answer(analysis, p)))
        if isinstance(reference, ExactJob):
            reference.show(reference.offer_more)
        reference.place_bar()
    reference.show_early(lambda p: side_by_side(analysis, p))
    let_answer_show(state)
    show_chart(categories_chart(analysis.result, analysis.category_name), "counts")

    tab, content = open_tab(state)
    with content, explained():
        match tab:
            case "working":
                working_tab(analysis)
            case "cells":
                categories_tab(analysis)
            case "strength":
                strength_tab(analysis)
            case "tests":
                tests_tab(analysis, reference)
            case "planning":
                planning_tab(state, analysis.result.df)
            case "report":
                goodness_report_tab(analysis, reference)
    reference.finish()
