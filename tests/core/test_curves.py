import numpy as np
import pytest
from scipy import stats

from core.curves import chi2_curve, histogram
from core.pvalue import chi2_tail


@pytest.mark.parametrize("df", [1, 2, 5, 40, 200_000])
def test_the_curve_is_the_density_and_passes_through_the_mark(df):
    curve = chi2_curve(df, df + 0.123)
    assert curve.density == pytest.approx(stats.chi2.pdf(curve.x, df), rel=1e-6)
    assert df + 0.123 in curve.x


def test_a_far_statistic_does_not_squash_the_curve():
    assert chi2_curve(3, 1e9).x[-1] == pytest.approx(stats.chi2.isf(5e-4, 3))


@pytest.mark.parametrize("seed", range(10))
def test_the_bars_from_the_edge_on_hold_the_tail_with_its_ties(seed):
    rng = np.random.default_rng(seed)
    values, weights = np.arange(60) * 0.4, rng.dirichlet(np.ones(60))
    k = int(rng.integers(0, 40))
    bars = histogram(values, weights, values[k], 20)
    tail = bars.share[(bars.left + bars.right) / 2 > values[k]].sum() + bars.beyond
    assert tail == pytest.approx(weights[k:].sum())
    assert (bars.density * (bars.right - bars.left)).sum() + bars.beyond == pytest.approx(1)


@pytest.mark.parametrize("statistic", [1300, 1400, 1e5, 1e12])
def test_the_far_tail_matches_closed_forms(statistic):
    half = statistic / 2
    assert chi2_tail(statistic, 2).log10 == pytest.approx(-half / np.log(10), rel=1e-12)
    four = (np.log1p(half) - half) / np.log(10)
    assert chi2_tail(statistic, 4).log10 == pytest.approx(four, rel=1e-12)
