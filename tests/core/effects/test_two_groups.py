import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core.effects import two_by_two
from core.errors import InputError
from tests.reference import load

MEASURES = ("phi", "odds_ratio", "risk_ratio", "risk_difference")


def figures(estimate):
    return [estimate.value, estimate.low, estimate.high]


@pytest.mark.parametrize("case", load("r_values")["two_by_two"], ids=lambda c: str(c["table"]))
def test_matches_r(case):
    result = two_by_two(case["table"])
    assert result.phi.value == pytest.approx(case["phi"])
    for name in MEASURES[1:]:
        # fisher.test solves for its limits to about three digits.
        loose = getattr(result, name).method == "exact conditional"
        expected = [float(case[name][key]) for key in ("value", "low", "high")]
        assert figures(getattr(result, name)) == pytest.approx(
            expected, rel=5e-3 if loose else 1e-5
        )


@pytest.mark.parametrize(
    "table", [[[2, 0], [5, 3]], [[0, 12], [7, 9]], [[5, 0], [0, 5]], [[900, 700], [4000, 0]]]
)
def test_zero_cell_limits_match_scipy(table):
    expected = stats.contingency.odds_ratio(table).confidence_interval(0.9)
    assert figures(two_by_two(table, 0.9).odds_ratio)[1:] == pytest.approx(list(expected))


def test_a_zero_cell_among_billions_has_the_poisson_limit():
    odds = two_by_two([[0, 4 * 10**9], [10**9, 10**15]]).odds_ratio
    assert odds.high == pytest.approx(-math.log(0.025) * 10**15 / (4 * 10**18))


def test_huge_counts_approach_the_large_sample_intervals():
    a, b, c, d = 3 * 10**14, 10**15, 2 * 10**14, 9 * 10**14
    ratio = two_by_two([[a, b], [c, d]]).risk_ratio
    katz = stats.contingency.relative_risk(a, a + b, c, c + d).confidence_interval()
    assert np.subtract(figures(ratio)[1:], ratio.value) == pytest.approx(
        np.subtract(katz, ratio.value), rel=1e-5
    )


def test_a_zero_cell_is_named_in_the_users_labels():
    table = pd.DataFrame([[6, 4], [0, 15]], index=["drug", "placebo"], columns=["well", "ill"])
    result = two_by_two(table)
    assert result.risks == (0.6, 0)
    assert "row “placebo”, column “well”" in result.notes[0]
    assert "odds ratio and the risk ratio are infinite" in result.notes[0]
    assert "odds ratio is 0" in two_by_two([[3, 8], [40, 0]]).notes[0]


def test_swapping_rows_mirrors_every_interval():
    generator = np.random.default_rng(0)
    for _ in range(60):
        table = (10 ** generator.uniform(0, generator.choice([1, 15]), (2, 2))).round()
        table.flat[generator.integers(4)] *= generator.integers(2)
        result, swapped = two_by_two(table), two_by_two(table[::-1])
        for name in MEASURES:
            value, low, high = figures(getattr(result, name))
            assert low <= value <= high
            with np.errstate(divide="ignore"):
                mirror = np.reciprocal if "ratio" in name else np.negative
                expected = mirror([value, high, low])
            assert figures(getattr(swapped, name)) == pytest.approx(expected, rel=1e-9)


def test_only_two_by_two():
    with pytest.raises(InputError, match="2 rows and 3 columns"):
        two_by_two([[1, 2, 3], [4, 5, 6]])
    assert two_by_two([[1, 0, 3], [4, 0, 6]]).columns == ("1", "3")
