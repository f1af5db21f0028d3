ROUTE = "gap_filling"
PAPER = "The paper's 18 cells"


def test_the_papers_cells_get_converged_fits(visit):
    text = visit(ROUTE).set("example", PAPER).text
    assert "Filled 54 gaps from 18 observed values." in text
    assert "S² 3.1283" in text


def test_paper_mode_gives_the_published_objectives(visit):
    assert "S² 3.4052" in visit(ROUTE).set("example", PAPER).set("paper", True).text


def test_an_exact_product_is_filled_exactly(visit):
    assert "Row 3 Column 3 90 " in visit(ROUTE, table="10,20,30;20,40,60;30,60,").text


def test_separate_blocks_stay_empty_and_a_connecting_cell_is_named(visit):
    page = visit(ROUTE, table="1,2,,;2,4,,;,,3,4;,,6,8")
    assert "No gap can be filled" in page.text
    assert "“Column " in page.warnings


def test_a_method_that_cannot_take_a_value_is_left_out_by_name(visit):
    page = visit(ROUTE, table="1,-2,3;2,4,;3,5,9")
    assert "Filled 1 gap" in page.text
    assert "V² is left out" in page.warnings
    assert "“Column 2”" in page.warnings


def test_text_in_a_cell_is_named(visit):
    assert "holds “n/k”" in visit(ROUTE, table="1,n/k;2,4").errors


def test_three_factors_get_the_papers_fits(visit):
    lines = [f"a{a},b{b},c{c},{a * b * c}" for a in (1, 2) for b in (1, 3) for c in (1, 5)]
    page = visit(ROUTE).paste("\n".join(["first,second,third,value", *lines[:-1]]))
    assert "a2 b3 c5 30 " in page.text


def test_the_simulator_scores_the_papers_own_cells(visit):
    assert "S² 4.04" in visit(ROUTE, tab="simulator", paper="true").text


def test_many_draws_report_the_share_not_connected(visit):
    page = visit(ROUTE, tab="simulator", censoring="random", draws="5").click("Run the experiment")
    assert "of all draws were not connected" in page.text


def test_a_detection_limit_shows_its_bias(visit):
    page = visit(ROUTE, tab="simulator", censoring="smallest").click("Run the experiment")
    assert "Bias (fill − true value) for each method" in page.text


def test_a_detection_limit_cannot_hide_more_than_the_table_has(visit):
    page = visit("gap_filling", table="1,2;3,4", tab="simulator", censoring="smallest")
    assert "3 of 4 cells hidden" in page.text
