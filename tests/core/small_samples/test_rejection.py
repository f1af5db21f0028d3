import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from core.errors import InputError
from core.small_samples import (
    MAX_CURVE_SIZE,
    MAX_GROUP_SIZE,
    TESTS,
    rejection_curves,
    rejection_rate,
)
from tests.reference import load


@pytest.mark.parametrize("case", load("r_values")["rejection"])
@pytest.mark.parametrize("test", TESTS)
def test_matches_r_run_on_every_table(case, test):
    found = rejection_rate(case["sizes"], case["rates"], test, case["alpha"])
    assert found == pytest.approx(case["rejected"][test], rel=1e-10)


@pytest.mark.parametrize("sizes", [(1, 19), (3, 3), (2, 14), (6, 9), (12, 12), (1, 1)])
@pytest.mark.parametrize("alpha", ["0.05", "0.1", "0.5"])
def test_fisher_in_fractions_where_p_can_equal_alpha(sizes, alpha):
    n1, n2 = sizes
    expected = 0.0
    for total in range(1, n1 + n2):
        firsts = range(max(total - n2, 0), min(total, n1) + 1)
        ways = {a: math.comb(n1, a) * math.comb(n2, total - a) for a in firsts}
        for a, own in ways.items():
            p = Fraction(sum(w for w in ways.values() if w <= own), math.comb(n1 + n2, total))
            if p <= Fraction(alpha):
                expected += stats.binom.pmf([a, total - a], sizes, [0.3, 0.6]).prod()
    assert rejection_rate(sizes, (0.3, 0.6), "fisher", float(alpha)) == pytest.approx(expected)


def test_large_groups_summed_in_blocks():
    n1, n2 = 700, 450
    a, c = np.ogrid[: n1 + 1, : n2 + 1]
    totals = (a + c) * (n1 + n2 - a - c)
    statistic = (n1 + n2) * (a * n2 - c * n1) ** 2.0 / (n1 * n2 * np.maximum(totals, 1))
    chances = stats.binom.pmf(a, n1, 0.3) * stats.binom.pmf(c, n2, 0.36)
    expected = chances[statistic >= stats.chi2.isf(0.05, 1)].sum()
    assert rejection_rate((n1, n2), (0.3, 0.36)) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("test", TESTS)
def test_certain_outcomes(test):
    assert rejection_rate((10, 10), (0, 0), test) == rejection_rate((10, 10), (1, 1), test) == 0
    assert rejection_rate((10, 10), (0, 1), test) == 1


@pytest.mark.parametrize("sizes", [(20, 20), (37, 11), (1, 1), (1, 200), (200, 199)])
def test_curves_hold_the_chosen_sizes(sizes):
    curves = rejection_curves(sizes, (0.2, 0.5), 0.1)
    pooled = np.average([0.2, 0.5], weights=sizes)
    chosen = curves[(curves.size_1 == sizes[0]) & (curves.size_2 == sizes[1])]
    assert list(chosen.test) == list(TESTS)
    for line in chosen.itertuples():
        assert line.power == pytest.approx(rejection_rate(sizes, (0.2, 0.5), line.test, 0.1))
        null = rejection_rate(sizes, (pooled, pooled), line.test, 0.1)
        assert line.false_alarm == pytest.approx(null)
    fisher = curves[curves.test == "fisher"]
    assert 10 <= len(fisher) <= 40
    assert fisher.false_alarm.max() <= 0.1
    assert (abs(fisher.size_1 * sizes[1] - fisher.size_2 * sizes[0]) <= min(sizes) / 2).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((10, (0.5, 0.5)), "two group sizes"),
        (((10, 10, 10), (0.5, 0.5)), "two group sizes"),
        (((10, 0), (0.5, 0.5)), "size of group 2"),
        (((MAX_GROUP_SIZE + 1, 5), (0.5, 0.5)), "size of group 1"),
        (((10, 10), (0.5, 50)), "rate in group 2"),
        (((10, 10), (0.5, 0.5), "t"), "The test"),
        (((10, 10), (0.5, 0.5), "g", 0), "α"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        rejection_rate(*arguments)


def test_curves_have_their_own_limit():
    with pytest.raises(InputError, match=f"to {MAX_CURVE_SIZE}"):
        rejection_curves((MAX_CURVE_SIZE + 1, 10), (0.5, 0.5))
