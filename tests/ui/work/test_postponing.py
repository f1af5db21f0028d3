import pytest
from streamlit.testing.v1 import AppTest


def script(after_edit):
    import streamlit as st

    from ui.work.postponing import answer_first, catch_up, postpone

    drawn = st.session_state["drawn"] = []

    def draw(name):
        drawn.append(name)
        st.text(name)

    if after_edit:
        answer_first()
    postpone(lambda: draw("grid"))
    draw("answer")
    catch_up()
    postpone(lambda: draw("chart"))


@pytest.mark.parametrize(
    ("after_edit", "order"),
    [(False, ["grid", "answer", "chart"]), (True, ["answer", "grid", "chart"])],
)
def test_an_edit_changes_the_order_of_drawing_but_not_the_page(after_edit, order):
    app = AppTest.from_function(script, args=(after_edit,), default_timeout=60).run()
    assert app.session_state["drawn"] == order
    assert [text.value for text in app.text] == ["grid", "answer", "chart"]
