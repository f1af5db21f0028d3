"""The p-values of R, of independent enumerations, and of inputs that other tools got wrong."""

import math

import pytest

from core import InputError, exact_goodness_of_fit, exact_independence
from tests.reference import load

REFERENCE = load("exact")
PITFALLS = {case["id"]: case | case["right"] for case in load("pitfalls")["cases"]}


def pitfalls_with(key):
    return [pytest.param(case, id=name) for name, case in PITFALLS.items() if case.get(key, 0) != 0]


@pytest.mark.parametrize(
    "case",
    [
        pytest.param(case, marks=[] if case["r_large_workspace"] else [pytest.mark.slow])
        for case in REFERENCE["independence"]
    ],
)
def test_reference_tables(case):
    p = exact_independence(case["table"])
    assert p.method == "exact"
    if case["p"] is None:
        error = math.sqrt(p.value * (1 - p.value) / 400_000)
        assert p.value == pytest.approx(case["simulated_p"], abs=3 * error)
    else:
        assert p.value == pytest.approx(case["p"], rel=1e-6)


@pytest.mark.parametrize("statistic", ["probability", "pearson", "g"])
@pytest.mark.parametrize("case", REFERENCE["goodness_of_fit"])
def test_reference_fits(case, statistic):
    p = exact_goodness_of_fit(case["observed"], case["expected"], statistic)
    if statistic in case["p"]:
        assert p.method == "exact"
        assert p.value == pytest.approx(case["p"][statistic], rel=1e-6, abs=0)
    else:
        assert p.method in ("exact", "bounded")
        assert 0 < p.low <= p.value <= p.high <= 1.01 * p.low


@pytest.mark.parametrize("case", pitfalls_with("fisher_p"))
def test_fisher_pitfalls(case):
    p = exact_independence(case["table"])
    log10 = case.get("fisher_p_log10") or math.log10(case["fisher_p"])
    assert p.method == "exact"
    assert p.log10 == pytest.approx(log10, abs=4e-7)
    assert p.value == pytest.approx(case["fisher_p"] or 0, rel=1e-6, abs=0)


@pytest.mark.parametrize("case", pitfalls_with("exact_multinomial_p"))
def test_multinomial_pitfalls(case):
    p = exact_goodness_of_fit(case["observed"], case.get("expected"), "probability")
    assert p.method == "exact"
    assert p.value == pytest.approx(case["exact_multinomial_p"], rel=1e-6, abs=0)


def test_a_tiny_p_of_a_wide_table_lies_within_its_known_bounds():
    case = PITFALLS["fexact-2x16-large"]
    p = exact_independence(case["table"])
    assert case["fisher_p_lower_bound_log10"] < p.log10 < case["fisher_p_upper_bound_log10"]


def test_an_impossible_category_is_refused_by_name():
    case = PITFALLS["gof-zero-expected"]
    with pytest.raises(InputError, match="category 3 is 0"):
        exact_goodness_of_fit(case["observed"], case["expected"])
