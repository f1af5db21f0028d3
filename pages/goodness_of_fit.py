"""Do my counts match what I expected?"""

import streamlit as st

from ui.charts.base import show_chart
from ui.charts.counts import categories_chart
from ui.entry.panel import data_entry
from ui.exact import ExactJob
from ui.frame import explained, let_answer_show, page
from ui.goodness.answer import answer, side_by_side
from ui.goodness.hypothesis import analyse, hypothesis_controls
from ui.goodness.report import goodness_report_tab
from ui.goodness.tabs import categories_tab, strength_tab, tests_tab, working_tab
from ui.planning import planning_tab
from ui.specs import GOODNESS_OF_FIT
from ui.state import page_state
from ui.verdict import show_answer
from ui.widgets import open_tab

with page(GOODNESS_OF_FIT.title, GOODNESS_OF_FIT.question):
    state = page_state(GOODNESS_OF_FIT)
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
