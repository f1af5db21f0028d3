import numpy as np
import pytest
from scipy import stats

from core.errors import InputError
from core.small_samples import roll_dice

FAIR = [1] * 6


def test_the_statistic_is_pearsons():
    dice = roll_dice([1, 1, 0, 1, 1, 3], 61, 5, alpha=0.01)
    assert (dice.last_counts.sum(), dice.last_counts[2]) == (61, 0)
    assert dice.statistics[-1] == pytest.approx(stats.chisquare(dice.last_counts).statistic)
    assert dice.critical == pytest.approx(stats.chi2.isf(0.01, 5))


@pytest.mark.parametrize("rolls", [12, 6000])
def test_more_samples_extend_fewer(rolls):
    many = roll_dice(FAIR, rolls, 10_000, seed=7).statistics
    for samples in (1, 100):
        assert (roll_dice(FAIR, rolls, samples, seed=7).statistics == many[:samples]).all()
    assert (roll_dice(FAIR, rolls, 100, seed=8).statistics != many[:100]).any()


@pytest.mark.parametrize("loading", [1, 1.2])
def test_rejections_follow_the_noncentral_chi_square(loading):
    weights = np.array([1, 1, 1, 1, 1, loading])
    noncentrality = stats.chisquare(1200 * weights / weights.sum()).statistic
    expected = stats.ncx2.sf(stats.chi2.isf(0.05, 5), 5, noncentrality)
    assert roll_dice(weights, 1200, 20_000).rejected == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1], 10, 10), "each face"),
        (([1, -1], 10, 10), "face 2"),
        ((["x", 1], 10, 10), "face 1"),
        (([0, 0], 10, 10), "Every share"),
        ((FAIR, 0, 10), "rolls"),
        ((FAIR, 10, 10**7), "samples"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        roll_dice(*arguments)
