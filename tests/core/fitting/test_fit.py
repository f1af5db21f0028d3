import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core.errors import InputError
from core.fitting import BINNINGS, fit_distribution, p_by_bins
from tests.reference import load

NORMAL = np.random.default_rng(0).normal(10, 2, 200)


@pytest.mark.parametrize("case", load("r_values")["fits"], ids=lambda case: case["family"])
def test_matches_r(case):
    fit = fit_distribution(
        case["values"],
        case["family"],
        parameters={"trials": 6} if case["family"] == "binomial" else None,
        bins=len(case["observed"]),
        binning=case["binning"],
    )
    assert fit.parameters == pytest.approx(case["parameters"])
    assert fit.test.observed.tolist() == case["observed"]
    assert fit.test.expected == pytest.approx(case["expected"])
    found = fit.test.pearson, fit.test.df, fit.test.p.value
    assert found == pytest.approx((case["pearson"], case["df"], case["p"]))


def test_a_frequency_table_is_its_values():
    counts = [109, 65, 22, 3, 1]
    fit = fit_distribution(range(5), "poisson", counts=counts)
    raw = fit_distribution(np.repeat(range(5), counts), "poisson")
    assert fit.test.pearson == raw.test.pearson
    assert (fit.parameters, fit.estimated) == ({"mean": 0.61}, ("mean",))
    assert fit.test.labels == ("0", "1", "2 or more")
    assert "“2 or more”" in fit.notes[0]


def test_huge_counts_that_fit_perfectly():
    counts = (1e14 * stats.poisson.pmf(range(100), 20)).round()
    assert fit_distribution(range(100), "poisson", counts=counts).test.pearson < 0.5
    counts = (1e15 * stats.binom.pmf(range(41), 40, 0.5)).round()
    fit = fit_distribution(range(41), "binomial", counts=counts, parameters={"trials": 40})
    assert fit.test.pearson < 1e-3
    assert (fit.test.labels[0], fit.test.labels[-1]) == ("0", "40")


@pytest.mark.parametrize("mean", [0.8, 50, 3000, 2e6, 1e9])
@pytest.mark.parametrize("family", ["poisson", "binomial"])
def test_discrete_bins_hold_what_their_labels_say(family, mean):
    trials = math.ceil(4 * mean)
    model = stats.poisson(mean) if family == "poisson" else stats.binom(trials, mean / trials)
    given = (
        {"mean": mean} if family == "poisson" else {"trials": trials, "probability": mean / trials}
    )
    values = model.rvs(500, random_state=0)
    test = fit_distribution(values, family, parameters=given).test
    starts = np.array([int(label.split()[0]) for label in test.labels])
    assert test.observed.tolist() == np.histogram(values, [*starts, np.inf])[0].tolist()
    assert test.expected == pytest.approx(-500 * np.diff(model.sf(starts - 1), append=0), rel=1e-5)
    assert test.expected.min() >= 5
    assert test.df == len(starts) - 1


def test_only_what_is_not_given_is_estimated():
    fit = fit_distribution(NORMAL, "normal", parameters={"mean": 10, "sd": None}, bins=8)
    assert (fit.estimated, fit.test.df) == (("sd",), 6)
    assert fit.parameters["sd"] == pytest.approx(stats.norm.fit(NORMAL, floc=10)[1])


def test_sparse_bins_are_pooled_with_a_note():
    fit = fit_distribution(NORMAL, "normal", bins=30, binning="width")
    edges = [-np.inf, *fit.edges, np.inf]
    expected = 200 * np.diff(stats.norm.cdf(edges, NORMAL.mean(), NORMAL.std(ddof=1)))
    assert fit.test.observed.tolist() == np.histogram(NORMAL, edges)[0].tolist()
    assert fit.test.expected == pytest.approx(expected)
    assert expected.min() >= 5
    assert fit.notes == (
        f"The 30 bins were pooled into {len(expected)}, so that each expects at least 5 values.",
    )


def test_bins_that_expect_exactly_5_stay_apart():
    fit = fit_distribution(NORMAL, "normal", bins=40)
    assert fit.test.expected.tolist() == [5] * 40
    assert fit.notes == ()


@pytest.mark.parametrize(("scale", "shift"), [(1e-30, 0), (1e60, 0), (1, 1.7e9), (-1, 0)])
def test_units_change_neither_p_nor_the_labels_clarity(scale, shift):
    test = fit_distribution(NORMAL * scale + shift, "normal").test
    assert test.p.value == pytest.approx(fit_distribution(NORMAL, "normal").test.p.value)
    assert len(set(test.labels)) == len(test.labels)


def test_blanks_are_left_out_with_a_note():
    fit = fit_distribution([*map(str, NORMAL), None, " ", math.nan], "normal")
    assert (fit.test.n, fit.notes) == (200, ("Left out 3 blank values.",))
    nullable = pd.DataFrame({"x": pd.array([0, 1, 2, None] * 20, dtype="Int64")})
    assert fit_distribution(nullable, "poisson").test.n == 60


def test_constant_values_can_be_tested_against_given_parameters():
    fit = fit_distribution([3] * 50, "poisson", parameters={"mean": 3})
    assert fit.test.p.value < 1e-20
    assert "Every value is 3" in fit.notes[0]


@pytest.mark.parametrize("values", [NORMAL, NORMAL.round(1)])
def test_p_by_bins_repeats_the_fit(values):
    table = p_by_bins(values, "normal")
    assert set(table.binning) == set(BINNINGS)
    assert (table.bins.min(), table.bins.max()) == (4, 40)
    for line in table.itertuples():
        test = fit_distribution(values, "normal", bins=line.bins, binning=line.binning).test
        assert (line.p, line.log10) == pytest.approx((test.p.value, test.p.log10))


def test_p_by_bins_is_for_continuous_families():
    with pytest.raises(InputError, match="no bins to choose"):
        p_by_bins([0, 1, 2] * 20, "poisson")


@pytest.mark.parametrize(
    ("values", "family", "options", "message"),
    [
        (NORMAL, "gamma", {}, "Choose one of"),
        ([], "normal", {}, "no values"),
        ("123", "normal", {}, "single list"),
        (np.ones((30, 2)), "normal", {}, "single list"),
        ([1, "two"], "normal", {}, "Value 2 is “two”"),
        ([1, math.inf], "normal", {}, "Value 2 .* not a number"),
        ([1, 10**400], "normal", {}, "Value 2"),
        ([1e200, 1], "normal", {}, "beyond the limit"),
        ([1, 2], "normal", {"counts": [5]}, "one count for each"),
        ([1, 2], "normal", {"counts": [5, 2.5]}, "“2” is 2.5"),
        (NORMAL[:19], "normal", {}, "at least 20 values"),
        ([4] * 50, "normal", {}, "no spread"),
        ([0] * 50, "poisson", {}, "no spread"),
        (NORMAL * 1e-200, "normal", {}, "so narrow"),
        ([1, 2.5], "poisson", {}, "include 2.5"),
        ([1, -1], "exponential", {}, "include -1,"),
        ([1, 7], "binomial", {"parameters": {"trials": 6}}, "include 7,"),
        ([1, 7], "uniform", {"parameters": {"high": 6}}, "up to 6"),
        ([1, 2], "binomial", {}, "needs “trials”"),
        ([1, 2], "binomial", {"parameters": {"trials": 6, "probability": 1}}, "probability"),
        ([0, 1] * 30, "binomial", {"parameters": {"trials": 1}}, "more than one trial"),
        ([0] * 40 + [1], "poisson", {}, "only 1 bin"),
        (NORMAL, "uniform", {"parameters": {"low": 3, "high": 3}}, "the lower"),
        (NORMAL, "normal", {"parameters": {"sd": 0}}, "above 0"),
        (NORMAL, "normal", {"parameters": {"sigma": 1}}, "“mean”, “sd”"),
        (NORMAL, "normal", {"parameters": [0, 1]}, "by name"),
        (NORMAL, "normal", {"bins": 3}, "at least 4 bins"),
        (NORMAL, "normal", {"bins": 0}, "number of bins"),
        ([*NORMAL, 1e6], "normal", {"binning": "width", "bins": 5}, "equal probability"),
    ],
)
def test_bad_input(values, family, options, message):
    with pytest.raises(InputError, match=message):
        fit_distribution(values, family, **options)
