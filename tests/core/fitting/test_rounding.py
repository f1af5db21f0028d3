import numpy as np
import pytest
from scipy import stats

from core.fitting import bootstrap_p, fit_distribution


def rounded_table(model, values):
    """Counts in exact proportion to the chance of rounding to each of some evenly spaced values."""
    half = (values[1] - values[0]) / 2
    return (1e9 * (model.cdf(values + half) - model.cdf(values - half))).round()


@pytest.mark.parametrize("binning", ["probability", "width"])
@pytest.mark.parametrize(
    ("family", "model", "values", "parameters"),
    [
        ("normal", stats.norm(171, 7), np.arange(102.5, 240, 5), {"mean": 171, "sd": 7}),
        ("normal", stats.norm(0, 4), np.arange(-20, 21) * 2.54, {"mean": 0, "sd": 4}),
        ("exponential", stats.expon(scale=2), np.arange(60.0), {"rate": 0.5}),
        ("exponential", stats.expon(scale=0.2), np.arange(0.05, 6, 0.1), {"rate": 5}),
        ("uniform", stats.uniform(0, 10), np.arange(11.0), {"low": 0, "high": 10}),
    ],
)
def test_rounding_alone_is_no_misfit(family, model, values, parameters, binning):
    fit = fit_distribution(values, family, counts=rounded_table(model, values), binning=binning)
    assert fit.parameters == pytest.approx(parameters, abs=1e-5)
    assert fit.test.p.value > 0.99
    assert "read as rounded" in fit.notes[0]
    assert not any("Many values" in note for note in fit.notes)


def test_rounding_hides_no_misfit():
    values = np.random.default_rng(0).gamma(4, 2, 1000).round()
    assert fit_distribution(values, "normal").test.p.value < 1e-10


def test_a_die_is_uniform_from_1_to_6():
    counts = [8, 12, 9, 14, 7, 10]
    fit = fit_distribution(range(1, 7), "uniform", counts=counts, parameters={"low": 1, "high": 6})
    assert fit.test.p.value == pytest.approx(stats.chisquare(counts).pvalue)
    assert "moved out by 0.5" in fit.notes[-1]


def test_differences_of_rounded_readings_keep_their_step():
    generator = np.random.default_rng(0)
    start = generator.uniform(0, 1000, 400).round(1)
    end = (start + generator.normal(5, 0.3, 400)).round(1)
    assert "steps of 0.1," in fit_distribution(end - start, "normal").notes[0]


def test_fine_rounding_is_left_alone():
    values = np.random.default_rng(0).normal(170, 10, 100).round(1)
    assert fit_distribution(values, "normal").notes == ()


def test_uneven_rounding_is_noted():
    values = np.random.default_rng(0).normal(12, 3, 2000)
    two_digits = [float(f"{value:.2g}") for value in values]
    midpoints = np.array([1, 4.3, 9, 12, 16.1])[np.digitize(values, [3, 7, 11, 14])]
    for recorded in (two_digits, midpoints):
        assert any("Many values" in note for note in fit_distribution(recorded, "normal").notes)


@pytest.mark.parametrize("given", [(), ("mean",), ("sd",)])
@pytest.mark.parametrize("mean", [0, 0.4, 1])
@pytest.mark.parametrize("sd", [0.6, 0.8, 2])
def test_steps_wider_than_the_standard_deviation_bias_no_estimate(sd, mean, given):
    values, truth = np.arange(-20.0, 21, 2), {"mean": mean, "sd": sd}
    counts = rounded_table(stats.norm(mean, sd), values)
    known = {name: truth[name] for name in given}
    fit = fit_distribution(values, "normal", counts=counts, parameters=known, binning="width")
    assert fit.parameters == pytest.approx(truth, abs=1e-4)
    assert fit.test.p.value > 0.5


def test_the_bootstrap_rejects_a_huge_coarse_sample_that_is_not_normal():
    # Rounded normal values with this spread would put 1% beyond the first three.
    fit = fit_distribution([1, 2, 3, 4], "normal", counts=[10**12, 2 * 10**12, 10**12, 5])
    assert bootstrap_p(fit).is_upper_bound
