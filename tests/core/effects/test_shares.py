import numpy as np
import pytest
from scipy import stats

from core.effects import percentages, share_intervals
from core.errors import InputError
from core.goodness import goodness_of_fit_test
from tests.reference import load

R = load("r_values")


@pytest.mark.parametrize("case", R["tables"])
def test_percentages_match_r(case):
    for base, expected in case["percentages"].items():
        np.testing.assert_allclose(percentages(case["table"], of=base), expected)


def test_unknown_base():
    with pytest.raises(InputError, match="“row”, “column”, “total”"):
        percentages([[1, 2], [3, 4]], of="cell")


@pytest.mark.parametrize("case", R["categories"])
def test_intervals_match_r(case):
    intervals = share_intervals(goodness_of_fit_test(case["observed"], case["expected"]))
    assert intervals.low == pytest.approx(case["low"])
    assert intervals.high == pytest.approx(case["high"])


@pytest.mark.parametrize("hits", [1, 999, 1000, 1999, 2000, 10**6])
@pytest.mark.parametrize("misses", [5, 3000, 10**10, 10**15])
def test_limits_solve_their_equation(hits, misses):
    """SciPy's inverse beta function is wrong for 999 and 1,000 hits among billions."""
    intervals = share_intervals([hits, misses], 0.99)
    n = hits + misses
    assert stats.binom.sf(hits - 1, n, intervals.low[0]) == pytest.approx(0.005, rel=1e-4)
    assert stats.binom.cdf(hits, n, intervals.high[0]) == pytest.approx(0.005, rel=1e-4)


def test_empty_and_full_categories():
    intervals = share_intervals({"none": 0, "all": 20})
    assert intervals.labels == ("none", "all")
    assert intervals.low == pytest.approx([0, 0.025 ** (1 / 20)])
    assert intervals.high == pytest.approx([1 - 0.025 ** (1 / 20), 1])
