import numpy as np
import pytest
from scipy import stats

from core.errors import InputError
from core.fitting import bootstrap, bootstrap_p, fit_distribution

NORMAL = np.random.default_rng(0).normal(10, 2, 60)


def test_seeded_and_labelled():
    fit = fit_distribution(NORMAL, "normal")
    p = bootstrap_p(fit, seed=1)
    assert p == bootstrap_p(fit, seed=1) != bootstrap_p(fit, seed=2)
    assert (p.method, p.draws) == ("simulated", bootstrap.MOST_DRAWS)


def test_with_nothing_estimated_it_is_the_exact_test():
    given = {"trials": 1, "probability": 0.5}
    p = bootstrap_p(fit_distribution([0, 1], "binomial", counts=[14, 6], parameters=given))
    assert p.low < stats.binomtest(6, 20).pvalue < p.high


@pytest.mark.parametrize("n", [60, 50_000])
def test_matches_a_plain_loop(n):
    """At the larger n the refit is linearised."""
    generator = np.random.default_rng(2)

    def pearson(values):
        edges = values.mean() + values.std(ddof=1) * quartiles
        counts = np.diff([0, *((values < edge).sum() for edge in edges), n])
        return ((counts - n / 4) ** 2).sum() / (n / 4)

    quartiles = stats.norm.ppf([0.25, 0.5, 0.75])
    values = generator.normal(size=n)
    fit = fit_distribution(values, "normal", bins=4)
    simulated = np.array([pearson(generator.normal(size=n)) for _ in range(1500)])
    expected = (simulated >= pearson(values) - 1e-9).mean()
    assert bootstrap_p(fit).value == pytest.approx(expected, abs=0.035)
    assert expected > fit.test.p.value + 0.07


def test_a_gross_misfit_gets_a_bound_not_0():
    p = bootstrap_p(fit_distribution(np.exp(np.tile(NORMAL, 3) + np.arange(180) / 1e3), "normal"))
    assert p.is_upper_bound
    assert 0 < p.value < 1e-3


@pytest.mark.parametrize("mean", [3, 1e14])
def test_with_many_bins_it_nears_the_chi_square_p(mean):
    generator = np.random.default_rng(0)
    if mean == 3:
        values = np.arange(40)[::-1]
        counts = generator.multinomial(10**15, stats.poisson.pmf(values, mean))
    else:
        values, counts = generator.normal(mean, mean**0.5, 1000).round(), None
    fit = fit_distribution(values, "poisson", counts=counts)
    assert bootstrap_p(fit).value == pytest.approx(fit.test.p.value, abs=0.03)


def test_progress_reaches_1_and_can_cancel():
    fit = fit_distribution(NORMAL, "normal")
    shares = []
    bootstrap_p(fit, progress=shares.append)
    assert shares == sorted(shares) and shares[0] < shares[-1] == 1

    def cancel(share):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        bootstrap_p(fit, progress=cancel)


def test_refused_when_no_simulated_sample_can_be_tested():
    given = {"mean": 0, "sd": 1}
    values = np.linspace(-1, 1, 10)
    fit = fit_distribution(values, "normal", parameters=given, bins=2, binning="width")
    with pytest.raises(InputError, match="no bootstrap p"):
        bootstrap_p(fit)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "draw", "options"),
    [
        ("normal", lambda g: g.normal(size=60), {"bins": 4}),
        ("normal", lambda g: g.normal(size=100), {"binning": "width"}),
        ("normal", lambda g: g.normal(0, 2, 300).round(), {}),
        ("exponential", lambda g: g.exponential(2, 300).round(), {}),
        ("uniform", lambda g: g.uniform(size=60), {}),
        ("poisson", lambda g: g.poisson(2, 40), {}),
        ("binomial", lambda g: g.binomial(8, 0.7, 100), {"parameters": {"trials": 8}}),
    ],
)
def test_true_hypotheses_are_rejected_at_about_alpha(family, draw, options, monkeypatch):
    monkeypatch.setattr(bootstrap, "MOST_DRAWS", 199)
    generator = np.random.default_rng(0)
    fits = (fit_distribution(draw(generator), family, **options) for _ in range(500))
    p = np.array([bootstrap_p(fit, seed=seed).value for seed, fit in enumerate(fits)])
    assert (p <= 0.1).mean() == pytest.approx(0.1, abs=0.04)
    assert (p <= 0.5).mean() == pytest.approx(0.5, abs=0.08)
