ROUTE = "independence"
ANSWER = "X² = 9.091, df = 1"


def test_a_change_to_a_paste_is_listed_and_undone(visit):
    page = visit(ROUTE).paste("group,yes,no\ndrug,20,30\nplacebo,35,15\nother,1,9")
    page.state.change(page.state.data.iloc[:2], "Left out “other”.")
    assert ANSWER in page.run().text
    assert "Left out “other”." in page.text
    assert "df = 2" in page.undo().text
    assert (page.state.mode, page.state.changes) == ("paste", ())
    assert ANSWER in page.redo().text


def test_undoing_an_example_brings_back_the_table_with_its_settings(visit):
    page = visit("goodness_of_fit").type([28, 42, 80]).set("expected", "1:1:2")
    typed = page.text
    assert page.set("example", list(page.state.examples)[1]).text != typed
    assert page.undo().state["expected"] == "1:1:2"
    assert page.state.data["observed"].tolist() == ["28", "42", "80"]
    assert page.state.origin == "Typed in"
