import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core import InputError, goodness_of_fit_test, table_bracket
from core.goodness.expected_text import parse_expected
from core.goodness.printed_table import CRITICAL_VALUES, UPPER_TAILS
from tests.reference import load, pitfalls

PUBLISHED = load("published")
ANSWERED = [case for case in pitfalls("gof") if "p" in case["right"]]


@pytest.mark.parametrize("case", PUBLISHED["goodness_of_fit"], ids=lambda case: case["name"])
def test_published_examples(case):
    result = goodness_of_fit_test(case["observed"], case["expected"])
    assert result.pearson == pytest.approx(case["statistic"])
    assert result.p.value == pytest.approx(case["p"], rel=1e-9, abs=0)
    assert list(table_bracket(result.pearson, result.df)) == case["bracket"]


@pytest.mark.parametrize("case", ANSWERED, ids=lambda case: case["id"])
def test_inputs_that_tripped_other_tools(case):
    result, right = goodness_of_fit_test(case["observed"], case["expected"]), case["right"]
    found = (result.pearson, result.p.value, result.g, result.g_p.value, *result.expected)
    wanted = (right["chi2"], right["p"], right["g"], right["g_p"], *right["expected_counts"])
    assert found == pytest.approx(wanted, rel=1e-9)


@pytest.mark.parametrize("seed", range(30))
def test_agrees_with_scipy(seed):
    rng = np.random.default_rng(seed)
    shares = rng.dirichlet(np.full(rng.integers(3, 30), 5.0))
    observed, estimated = rng.multinomial(500, shares), seed % 2
    result = goodness_of_fit_test(observed, 7 * shares, estimated)
    peer = stats.chisquare(observed, 500 * shares, ddof=estimated)
    assert (result.pearson, result.p.value) == pytest.approx((peer.statistic, peer.pvalue))


def test_expected_values_are_matched_by_label():
    result = goodness_of_fit_test(
        {"A": 40, "AB": 30, "B": 30}, pd.Series({"B": 1, "A": 2, "AB": 1})
    )
    assert result.expected.tolist() == [50, 25, 25]


@pytest.mark.parametrize(
    ("expected", "reading"),
    [
        (None, "equal share"),
        ([3, 1], "ratios and rescaled"),
        ([75, 25], "read as percentages."),
        ([0.75, 0.25], "read as proportions."),
        ([45, 15], "read as expected counts."),
        ([66, 33], "percentages and rescaled"),
    ],
)
def test_says_how_it_read_the_expected_values(expected, reading):
    assert reading in goodness_of_fit_test([40, 20], expected).notes[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([8, 3, 5], [5, 5, 0]), "category 3 is 0"),
        (([8, 3, 5], [5, -5, 1]), "category 2 is -5"),
        (([8, 3, 5], [1, 1]), "3 observed counts but 2 expected"),
        (([8, 2.5],), "Category 2 is 2.5"),
        (([8],), "fewer than two"),
        (([8, 3, 5], None, 2), "no degrees of freedom"),
        (({"a": 1, "b": 2}, {"a": 1, "c": 1}), "labelled “b”"),
    ],
)
def test_bad_input_names_the_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        goodness_of_fit_test(*arguments)


def test_the_printed_table_is_the_published_one():
    printed = PUBLISHED["critical_values"]
    assert list(UPPER_TAILS) == printed["upper_tail"]
    assert {str(df): list(row) for df, row in CRITICAL_VALUES.items()} == printed["by_df"]


def test_a_statistic_on_a_critical_value_is_past_it():
    assert table_bracket(3.84, 1) == (0.01, 0.05)
    assert table_bracket(3.839, 1) == (0.05, 0.1)
    assert table_bracket(30, 21) is None


@pytest.mark.parametrize(
    ("text", "values"),
    [
        (" ", None),
        ("9:3:3:1", [9, 3, 3, 1]),
        ("9 : 3", [9, 3]),
        ("9,3,3,1", [9, 3, 3, 1]),
        ("100,200,300", [100, 200, 300]),
        ("50 %, 25%, 25%", [50, 25, 25]),
        ("1/2 1 / 4 1/4", [0.5, 0.25, 0.25]),
        ("0,5; 0,125", [0.5, 0.125]),
        ("0,5 0,25", [0.5, 0.25]),
        ("[0.2, 0.8]", [0.2, 0.8]),
    ],
)
def test_expected_values_as_people_write_them(text, values):
    assert parse_expected(text) == values


@pytest.mark.parametrize("text", ["9:x", "1/0, 1", "50%, 0.5", "1,200; 800", "1::2", "nan 1"])
def test_unclear_expected_values_are_refused(text):
    with pytest.raises(InputError, match="expected value “"):
        parse_expected(text)
