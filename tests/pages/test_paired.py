import pytest

ROUTE = "paired"


def test_opens_on_the_approval_ratings(visit):
    page = visit(ROUTE)
    assert "59% are “Approve” in “First survey” and 55% in “Second survey”" in page.text
    assert "down 4 percentage points (95% interval 2.12 to 5.87)" in page.text
    assert list(page.metrics.values()) == ["2.9e-5", "3.7e-5", "3.1e-5", "0.7"]


def test_beyond_two_categories_stuart_maxwell_leads(visit):
    page = visit(ROUTE).set("example", "Right eye and left eye")
    assert "Stuart–Maxwell test, X² = 11.96, df = 3, p = 0.00753" in page.text
    assert page.metrics["Bowker's symmetry p"] == "0.00399"
    text = page.go(ROUTE, tab="agreement").set("example", "Right eye and left eye").text
    assert "Linear weights 0.652 0.639 0.666" in text
    assert "Quadratic weights 0.702 0.686 0.719" in text


def test_a_borderline_verdict_names_the_test_that_parts_from_it(visit):
    page = visit(ROUTE, table="1,1;7,12")
    assert "mid-p test, p = 0.0391" in page.text
    assert "the exact test gives p = 0.0703" in page.warnings


def test_records_are_matched_by_label_and_a_one_sided_category_counts(visit):
    lines = ["no,yes"] * 9 + ["yes,yes"] * 7 + ["no,no"] * 5 + ["yes,unsure"] * 3
    page = visit(ROUTE).paste("\n".join(["Before,After", *lines]))
    assert "N = 24 pairs" in page.text
    assert "X² = 12, df = 2" in page.text


@pytest.mark.parametrize("tab", ["working", "change", "agreement", "tests", "report"])
def test_with_no_pair_that_differs_no_mid_p_or_empty_interval_shows(visit, tab):
    page = visit(ROUTE, table="10,0;0,15", tab=tab)
    assert "No subject changed" in page.text
    assert not any(part in page.text for part in ("mid-p", "1 to 1", "[1.00, 1.00]"))


def test_totals_before_and_after_are_refused(visit):
    page = visit(ROUTE, table="40,20;23,37", rows="Before,After", columns="Yes,No")
    assert "do not say who changed" in page.errors


def test_independence_asks_about_before_and_after_and_one_click_carries_the_table(visit):
    page = visit("independence").paste("Before \\ After,Yes,No\nYes,15,25\nNo,8,12")
    assert "Are these the same subjects" in page.warnings
    page.click("Yes, go to Paired")
    assert "66.7% are “Yes” in “Before” and 38.3% in “After”" in page.text
    assert page.metrics["Exact p"] == "0.00455"


def test_a_no_puts_the_question_away(visit):
    page = visit("independence", table="15,25;8,12", rows="Yes,No", columns="Yes,No")
    assert "same subjects" not in page.click("No").warnings
