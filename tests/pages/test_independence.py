import pytest

ROUTE = "independence"


def test_opens_on_the_papers_example_with_one_number(visit):
    page = visit(ROUTE)
    assert "are related at α = 0.05 (X² = 11.82, df = 2, p = 0.00272)" in page.text
    assert "N = 200, the largest difference is that “High school” makes up 23% of" in page.text
    assert list(page.metrics.values()) == ["11.8157"] * 4


def test_a_two_by_two_table_adds_the_shortcut_and_no_silent_yates(visit):
    page = visit(ROUTE, table="20,30;35,15")
    assert page.metrics["2×2 shortcut"] == "9.090909"
    assert "p = 0.00257" in page.text


def test_alpha_changes_the_verdict(visit):
    assert "do not show" in visit(ROUTE).set("alpha", 0.001).text


def test_small_expected_counts_put_the_exact_p_in_the_headline(visit):
    page = visit(ROUTE, table="1,3,1,4;3,5,1,3")
    assert "(Fisher–Freeman–Halton exact test, p = 0.793)" in page.text
    assert "too small for the χ² approximation" in page.warnings


def test_a_p_below_the_smallest_double_still_shows(visit):
    assert "p = 4.3e-9478" in visit(ROUTE, table="640,39;100,52900").text


def test_a_simulated_p_says_so_and_offers_more_work(visit):
    table = ";".join(",".join(str(5 + i * j % 7) for j in range(9)) for i in range(9))
    page = visit(ROUTE, table=table)
    assert "exact test" not in page.text
    assert "simulated from" in page.go(ROUTE, table=table, tab="tests").text
    assert "Work longer on the exact p" in [button.label for button in page.app.button]


@pytest.mark.slow
def test_a_p_far_from_alpha_is_first_estimated_and_exact_on_request(visit):
    # R's fisher.test gives 0.717.
    page = visit(ROUTE, table="3,5,4,6,2;4,4,7,3,5;6,2,3,5,4;5,6,2,4,3;2,4,5,3,7")
    assert "simulated from" in page.text
    assert "exact test, p = 0.717)" in page.click("Work longer on the exact p").text


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("20,-3;35,15", "Row “Row 1”, column “Column 2” is -3"),
        ("20,3;2.7,15", "Row “Row 2”, column “Column 1” is 2.7"),
        ("20,many;35,15", "holds “many”"),
        ("0,0;0,0", "Every count is 0"),
        ("20,30", "only one row"),
    ],
)
def test_bad_input_is_named_and_stays_in_the_grid(visit, table, message):
    page = visit(ROUTE, table=table)
    assert message in page.errors
    assert not page.metrics
    assert page.state.table.iloc[0].tolist() == table.split(";")[0].split(",")


def test_an_empty_row_is_dropped_with_a_note(visit):
    assert "Dropped row “b”" in visit(ROUTE, table="20,30;0,0;35,15", rows="a,b,c").text


def test_hand_rounding_follows_its_control(visit):
    assert "11.8156" in visit(ROUTE).unfold("rounding").set("decimals", 4).text


def test_folded_sections_show_doubles_and_the_papers_power(visit):
    assert "James's form 0 -100%" in visit(ROUTE).unfold("large_counts").text
    assert "0.824842 0.824842 0.273" in visit(ROUTE).unfold("paper_slips").text


@pytest.mark.parametrize(
    ("tab", "expected"),
    [
        ("cells", "more cases than expected in “drug · ill” and “placebo · well”"),
        ("strength", "“well” makes up 40% of “drug” and 70% of “placebo”"),
        ("tests", "With Yates's correction 7.919 1 0.00489"),
        ("planning", "needs 88 observations"),
        ("report", "χ²(1, N = 100) = 9.09, p = .003, Cramér's V = .30"),
    ],
)
def test_tabs_answer_in_the_visitors_labels(visit, tab, expected):
    page = visit(ROUTE, table="20,30;35,15", rows="drug,placebo", columns="well,ill", tab=tab)
    assert expected in page.text


def test_a_page_that_had_to_wait_behind_others_is_drawn_whole(visit, monkeypatch):
    monkeypatch.setattr("ui.frame.step_back", lambda _, waiting: waiting())
    assert "so reject H₀" in visit(ROUTE).text
