"""What Independence says beside its verdict."""

import re

import numpy as np
import pytest

ROUTE = "independence"
TABS = ("cells", "strength", "trend", "tests", "report")
WORDS = re.compile(r"is (negligible|small|medium|large) in this sample")


def test_the_salk_trial_leads_with_two_risks(visit):
    page = visit(ROUTE, table="33,200712;115,201114", rows="Vaccine,Placebo", columns="Polio,None")
    assert "“Polio” makes up 0.0164% of “Vaccine”, against 0.0571% of “Placebo”" in page.text
    assert "The risk ratio is 0.288" in page.text
    assert "case-control" in page.text
    assert not WORDS.search(page.text)


def test_yes_is_the_event_until_the_visitor_chooses(visit):
    page = visit(ROUTE, table="10,40;30,20", rows="0,1", columns="no,yes", tab="strength")
    assert "“yes” is 0.5 times as likely in “1” as in “0”" in page.text
    assert "“no” is 3 times as likely in “1” as in “0”" in page.set("event", "no").text
    assert "“no” is 0.333 times as likely in “0” as in “1”" in page.set("reference", "1").text
    page.set("groups", "columns").set("event", "0")
    assert "“0” makes up 66.7% of “yes” and 25% of “no”" in page.text


def test_a_bare_yes_is_told_by_its_factor(visit):
    page = visit(ROUTE).paste("Smokes \\ Coughs,Yes,No\nYes,30,20\nNo,10,40")
    assert "“Coughs: Yes” makes up 60% of “Smokes: Yes”, against 20% of “Smokes: No”" in page.text
    page = visit(ROUTE, table="30,20;10,40", rows="Yes,No", columns="Yes,No")
    assert "column “Yes” makes up 60% of row “Yes”" in page.text


def test_an_interval_that_disagrees_is_explained(visit):
    page = visit(ROUTE, table="1,0;1,30", tab="strength")
    assert "do not show" in page.text
    assert "although the test is not significant" in page.text
    assert not WORDS.search(page.text)


def test_no_cell_stands_out_after_a_null_result(visit):
    page = visit(ROUTE, table="4,1;1,5", tab="cells")
    assert "No single cell stands out" in page.text


def test_a_null_result_on_two_million_cases_says_what_it_rules_out(visit):
    # The difference is 0.02 ± 1.96 × √(0.5 / 10⁶) × 100 = 0.02 ± 0.139 points.
    text = visit(ROUTE, table="500100,499900;499900,500100").text
    assert "rule out a true difference above 0.16 percentage points" in text


def test_pairs_of_columns_are_compared(visit):
    page = visit(ROUTE, table="20,30,7;35,15,9", columns="a,b,c", tab="cells")
    assert "a b 9.091 1 0.00257" in page.unfold("column_pairs").text


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_no_page_contradicts_itself(visit, seed):
    rng = np.random.default_rng(seed)
    shape = [(2, 2), (2, 2), (3, 2), (2, 4), (3, 3)][seed % 5]
    counts = rng.poisson([2, 6, 15][seed % 3] * rng.lognormal(0, 0.5, shape))
    counts[0] += 1
    counts[:, 0] += 1
    table = ";".join(",".join(map(str, row)) for row in counts)
    page = visit(ROUTE, table=table)
    headline = re.search(r"(There is evidence that|do not show that) .*? p = ([\d.e-]+)", page.text)
    found = headline[1].startswith("There")
    assert found == (float(headline[2]) <= 0.05)
    assert found == ("so reject H₀" in page.text) != ("so do not reject H₀" in page.text)

    text = " ".join(page.go(ROUTE, table=table, tab=tab).text for tab in TABS)
    assert found == ("showed a significant association" in text)
    assert "[.00, .00]" not in text
    if not found:
        assert not WORDS.search(text)
        assert "cases than expected in" not in text
    low = re.search(r"Cramér's V [\d.e-]+ ([\d.e-]+) to", text)
    if low and (float(low[1]) > 0) != found:
        assert "although the test is" in text
