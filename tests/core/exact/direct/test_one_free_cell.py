"""2×2 tables and two categories."""

import itertools
import math

import numpy as np
import pytest
from scipy import special, stats

from core import exact_goodness_of_fit, exact_independence
from tests.core.exact.brute_force import STATISTICS
from tests.core.exact.cases import Case, random_table


@pytest.mark.parametrize("statistic", STATISTICS)
def test_every_tiny_table_matches_brute_force(statistic):
    for a, b, c, d in itertools.product(range(1, 5), range(4), range(4), range(1, 5)):
        case = Case([[a, b], [c, d]])
        assert case.p(statistic).value == pytest.approx(float(case.outcomes.p(statistic)))


@pytest.mark.parametrize("seed", range(30))
def test_random_inputs_match_brute_force(seed):
    generator = np.random.default_rng(seed)
    table = random_table(generator, (2, 2), generator.integers(5, 400), generator.choice([1, 30]))
    pair = Case(generator.integers(1, 60, 2).tolist(), (generator.integers(1, 5, 2) / 10).tolist())
    for case, statistic in itertools.product((table, pair), STATISTICS):
        log_p = case.p(statistic).log10 * math.log(10)
        assert log_p == pytest.approx(case.outcomes.log_p(statistic), abs=1e-9)


@pytest.mark.parametrize("alternative", ["less", "greater"])
@pytest.mark.parametrize("seed", range(20))
def test_one_sided_values_match_scipy(seed, alternative):
    generator = np.random.default_rng(seed)
    table = random_table(generator, (2, 2), generator.integers(4, 300), 2).counts
    p = exact_independence(table, alternative=alternative)
    truth = stats.fisher_exact(table, alternative=alternative).pvalue
    assert p.value == pytest.approx(truth, rel=1e-9, abs=0)


@pytest.mark.parametrize("deviations", [0.01, 1, 5, 30])
@pytest.mark.parametrize("half", [10**5, 10**8, 10**10])
def test_a_fair_coin_matches_the_beta_function(half, deviations):
    shift = math.ceil(deviations * math.sqrt(half / 2))
    truth = 2 * special.betainc(half + shift, half - shift + 1, 0.5)
    for statistic in STATISTICS:
        p = exact_goodness_of_fit([half + shift, half - shift], None, statistic)
        assert p.value == pytest.approx(truth, rel=1e-6, abs=0)


@pytest.mark.parametrize("deviations", [0.5, 3, 50])
@pytest.mark.parametrize("cell", [10**12, 9 * 10**14])
def test_a_huge_balanced_table_matches_its_normal_limit(cell, deviations):
    spread = math.sqrt(cell) / 2
    shift = round(deviations * spread)
    table = [[cell + shift, cell - shift], [cell - shift, cell + shift]]
    log_tail = special.log_ndtr(-(shift - 0.5) / spread)
    for statistic in STATISTICS:
        log_p = exact_independence(table, statistic).log10 * math.log(10)
        assert log_p == pytest.approx(log_tail + math.log(2), abs=1e-6)
    log_p = exact_independence(table, alternative="greater").log10 * math.log(10)
    assert log_p == pytest.approx(log_tail, abs=1e-6)
