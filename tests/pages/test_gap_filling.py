import re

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


YATES = "12,,6,7;10,13,21,18;19,17,19,27;10,7,11,12"
SHARES = "0.1,0.2,0.5,0.6;0.02,0.05,0.1,0.15;0.2,0.4,0.95,;0.05,0.1,0.3,0.3"


def test_the_answer_says_how_close_and_which_factors_are_ordered(visit):
    page = visit(ROUTE)
    assert "typically within" in page.text
    assert "Took “Year” and “Month” as ordered." in page.text
    page.unfold(f"{ROUTE}_assumptions").set("ordered_0", False)
    assert "Took “Month” as ordered." in page.text
    assert "Took no factor as ordered." in page.set("example", PAPER).text


def test_shares_are_offered_their_bounds(visit):
    page = visit(ROUTE, table=SHARES)
    assert "Are these shares?" in page.warnings
    page.click("Yes, keep within 0 to 1")
    assert "Fills are at least 0 and at most 1." in page.text
    assert not page.warnings
    assert not visit(ROUTE, table=SHARES).click("No").warnings


def test_bounds_that_a_value_breaks_can_be_mended(visit):
    page = visit(ROUTE, table=YATES, highest="20")
    assert "is 21, outside the bounds" in page.errors
    assert "Filled 1 gap" in page.unfold(f"{ROUTE}_assumptions").set("highest", 30.0).text


def test_yates_estimate_stands_beside_the_best_fill_or_answers(visit):
    assert " 4.3333 " in visit(ROUTE, table=YATES).text
    assert "estimate is 4.333 " in visit(ROUTE, table=YATES, method="additive").text


def test_a_limit_is_kept_and_reported(visit):
    page = visit(ROUTE, table="1,2,3;2,4.1,6;3,6,9.2;<0.5,1.1,1.4", tab="report")
    assert "1 cell gave only a limit" in page.text
    found = re.search(r"The fill is (\S+) \(95% interval (\S+) to (\S+)\)", page.text)
    assert 0 < float(found[2]) < float(found[1]) < float(found[3]) <= 0.5


def test_a_latin_square_has_only_its_lost_plot_filled(visit):
    plots = [(i, j, "ABCDE"[(i + j) % 5]) for i in range(5) for j in range(5)]
    lines = [f"r{i},c{j},{t},{50 + i + 2 * j + (i * j) % 3}" for i, j, t in plots[1:]]
    page = visit(ROUTE, tab="report").paste("\n".join(["row,col,trt,yield", "r0,c0,A,", *lines]))
    assert "Filled 1 gap from 24 observed values." in page.text


def test_the_simulator_hides_blocks_and_names_the_winner(visit):
    page = visit(ROUTE, tab="simulator", censoring="blocks", draws="3").click("Run the experiment")
    assert "less error on hidden cells than" in page.text
