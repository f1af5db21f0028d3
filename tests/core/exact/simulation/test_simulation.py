"""The samplers draw from the null distribution, and a simulated p says what it is."""

import math
from functools import partial

import numpy as np
import pytest
from scipy import stats

from core import exact_goodness_of_fit, exact_independence
from core.exact.simulation.estimate import simulated_p
from core.exact.simulation.samplers import (
    CaseByCase,
    hypergeometric,
    multinomial_costs,
    table_costs,
)
from core.exact.simulation.small_tables import small_table_costs
from tests.core.exact.brute_force import STATISTICS
from tests.core.exact.cases import Case, new_meter, random_table, small_case

DRAWS = 40_000
TOO_LARGE = random_table(np.random.default_rng(0), (6, 6), 3600, 2000).counts


@pytest.mark.parametrize("seed", range(16))
def test_every_sampler_draws_the_null_distribution(seed):
    case = small_case(seed)
    problem, distribution = case.problem("pearson"), case.outcomes.pearson_distribution()
    values = np.array([float(value) for value in distribution])
    truth = np.cumsum([float(chance) for chance in distribution.values()])
    samplers = [table_costs, small_table_costs] if problem.is_table else [multinomial_costs]
    for draw in [CaseByCase(problem).costs, *(partial(sampler, problem) for sampler in samplers)]:
        drawn = np.sort(2 * draw(DRAWS, np.random.default_rng(seed)))
        shares = np.searchsorted(drawn, values + 1e-9) / DRAWS
        assert np.abs(shares - truth).max() < stats.kstwo.isf(1e-4, DRAWS)


@pytest.mark.parametrize(
    ("sampler", "cases"), [(small_table_costs, 15_000), (table_costs, 10**6), (table_costs, 10**15)]
)
def test_large_tables_draw_x2_from_the_chi_square_distribution(sampler, cases):
    generator = np.random.default_rng(0)
    problem = random_table(generator, (3, 5), cases).problem("pearson")
    assert stats.kstest(2 * sampler(problem, DRAWS, generator), stats.chi2(8).cdf).pvalue > 1e-3


@pytest.mark.parametrize(
    ("good", "bad", "taken"),
    [
        (2 * 10**9, 3 * 10**9, 10**9),
        (10**15, 3, 4 * 10**14),
        (10**15, 10**12, 10**15 - 9),
        (5, 8, 6),
    ],
)
def test_hypergeometric_draws_have_the_right_moments_at_any_size(good, bad, taken):
    # Each array also holds a small problem, which takes the other branch.
    arguments = (np.tile([number, 2], (DRAWS, 1)) for number in (good, bad, taken))
    drawn = hypergeometric(*arguments, np.random.default_rng(0))[:, 0]
    cases = good + bad
    variance = taken * good * bad * (cases - taken) / (cases**2 * (cases - 1))
    whole, part = divmod(taken * good, cases)
    errors = drawn - whole - part / cases
    assert abs(errors.mean()) < 4 * math.sqrt(variance / DRAWS)
    assert errors.var() == pytest.approx(variance, rel=0.03)


@pytest.mark.parametrize("statistic", STATISTICS)
def test_the_interval_holds_the_truth_and_ties_count(statistic):
    for case in (Case([[3, 1, 0], [1, 2, 1], [0, 1, 3]]), Case([5, 1, 2, 0], [1, 1, 1, 1])):
        p = simulated_p(case.problem(statistic), 0, new_meter())
        assert (p.method, p.draws) == ("simulated", 100_000)
        assert p.low < case.outcomes.p(statistic) < p.high


def test_the_seed_fixes_the_estimate():
    p = exact_independence(TOO_LARGE, seed=5)
    assert p.method == "simulated"
    assert p == exact_independence(TOO_LARGE, seed=5) != exact_independence(TOO_LARGE, seed=6)


@pytest.mark.slow
def test_the_large_budget_narrows_the_interval():
    usual, longer = (exact_independence(TOO_LARGE, budget=size) for size in ("default", "large"))
    assert longer.high - longer.low < (usual.high - usual.low) / 3


@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize("each", [3, 400])
def test_a_p_too_small_to_simulate_is_a_labelled_upper_bound(each, statistic):
    # Only the 50! tables that pair each row with one column are this extreme.
    log_truth = math.lgamma(51) + 50 * math.lgamma(each + 1) - math.lgamma(50 * each + 1)
    p = exact_independence(each * np.eye(50, dtype=int), statistic)
    assert (p.method, p.is_upper_bound, p.low) == ("simulated", True, 0)
    assert p.value == p.high > 0
    assert log_truth <= p.log10 * math.log(10) < math.log(1e-4)


def test_an_upper_bound_keeps_its_log10_under_underflow():
    counts = [10**10 + 10**7, 10**10, 10**10, 10**10 - 10**7]
    p = exact_goodness_of_fit(counts, None, "g")
    assert p.is_upper_bound
    # G is 20,000, and the χ² tail beyond it is 10 to the power −4340.9.
    assert -4341 < p.log10 < -4330
