import math

import numpy as np
import pytest
from scipy import stats

from core.errors import InputError
from core.power import chi2_power, power_curve, sample_size
from tests.reference import load


@pytest.mark.parametrize("case", load("r_values")["power"])
def test_matches_pwr(case):
    w, df, alpha = case["w"], case["df"], case["alpha"]
    assert chi2_power(w, case["n"], df, alpha) == pytest.approx(case["power"])
    assert sample_size(w, df, 0.8, alpha) == case["n_for_80"]


def test_the_c_square_papers_first_row_has_power_0_273():
    assert chi2_power(math.sqrt(1.838235 / 100), 100, 1) == pytest.approx(0.273, abs=5e-4)


@pytest.mark.parametrize("alpha", [0.5, 0.05, 5e-8, 1e-40])
@pytest.mark.parametrize("df", [1, 7, 250_000])
@pytest.mark.parametrize("noncentrality", [1e-3, 5, 300, 2e6])
def test_matches_scipy(noncentrality, df, alpha):
    expected = stats.ncx2.sf(stats.chi2.isf(alpha, df), df, noncentrality)
    found = chi2_power(math.sqrt(noncentrality / 50), 50, df, alpha)
    assert found == pytest.approx(expected, rel=1e-7, abs=0)


def test_power_runs_from_alpha_to_1():
    assert chi2_power(0, 100, 3, 0.01) == 0.01
    assert chi2_power(1e200, 1e15, 3) == 1


@pytest.mark.parametrize("w", [2, 0.3, 1e-4])
def test_sample_size_is_the_smallest_that_will_do(w):
    n = sample_size(w, 3, 0.9)
    short, enough = stats.ncx2.sf(stats.chi2.isf(0.05, 3), 3, np.array([n - 1, n]) * w * w)
    assert short < 0.9 <= enough


def test_one_observation_has_any_power_up_to_alpha():
    assert sample_size(0.1, 1, power=0.04) == 1


@pytest.mark.parametrize("up_to", [1, 30, 10**6])
def test_curve(up_to):
    n, power = power_curve(0.1, 2, 0.05, up_to)
    assert (n[0], n[-1], len(n)) == (1, up_to, min(up_to, 200))
    assert power == pytest.approx(stats.ncx2.sf(stats.chi2.isf(0.05, 2), 2, n * 0.01))


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (chi2_power, (-0.1, 10, 1), "effect size"),
        (chi2_power, (math.nan, 10, 1), "effect size"),
        (chi2_power, (0.1, 0, 1), "observations"),
        (chi2_power, (0.1, 10, 1.5), "degrees of freedom"),
        (chi2_power, (0.1, 10, 1, 1), "α"),
        (sample_size, (0, 1), "larger effect"),
        (sample_size, (0.3, 1, 80), "power"),
        (power_curve, (0.3, 1, 0.05, 0), "largest"),
    ],
)
def test_bad_input(function, arguments, message):
    with pytest.raises(InputError, match=message):
        function(*arguments)
