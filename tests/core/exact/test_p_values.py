"""The two public functions against brute force, and what they promise of any input."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core import InputError, exact_goodness_of_fit, exact_independence
from tests.core.exact.brute_force import STATISTICS, HugeOutcomes
from tests.core.exact.cases import Case, random_table, small_case


def assert_exact(case, outcomes):
    for statistic in STATISTICS:
        p = case.p(statistic)
        assert p.method == "exact"
        assert p.low == p.value == p.high <= 1
        assert p.log10 * math.log(10) == pytest.approx(outcomes.log_p(statistic), abs=1e-7)


@pytest.mark.parametrize("seed", range(120))
def test_small_inputs_match_brute_force(seed):
    case = small_case(seed)
    assert_exact(case, case.outcomes)


@pytest.mark.parametrize("seed", range(30))
def test_extreme_shares_match_brute_force(seed):
    generator = np.random.default_rng(seed)
    powers = generator.choice([0, 0, 3, 9, 20, 90], generator.integers(2, 6))
    weights = [float(f"{generator.integers(1, 4)}e-{power}") for power in powers]
    case = Case(generator.multinomial(7, np.ones(len(weights)) / len(weights)).tolist(), weights)
    assert_exact(case, case.outcomes)


@pytest.mark.parametrize(
    "table",
    [
        [[0, 0, 0, 1], [3 * 10**12 + 9, 3 * 10**12 + 3, 2 * 10**12 + 5, 2 * 10**12]],
        [[1, 0, 0, 1], [99_999, 100_001, 100_002, 100_002]],
        [[1, 0, 0, 1], [10**14 - 1, 10**14 + 1, 10**14 + 2, 10**14 + 2]],
        [[0, 0, 1, 1], [0, 1, 0, 1], [2 * 10**14 + 6, 2 * 10**14, 2 * 10**14 + 4, 2 * 10**14]],
        [[1, 1], [0, 1], [3 * 10**11 + 9, 10**11 + 1]],
        [[4, 0, 2], [10**9 - 4, 10**9, 10**9 - 2]],
        [[0, 1, 0], [10**12, 0, 5]],
        [[3, 1], [10**15 - 3, 10**15]],
    ],
)
def test_rare_cases_beside_huge_counts_tie_only_when_they_are_tied(table):
    assert_exact(Case(table), HugeOutcomes.of_table(table))


@pytest.mark.parametrize("statistic", STATISTICS)
def test_log10_is_right_where_the_value_underflows(statistic):
    # Only the three outcomes with every case in one category are this extreme.
    p = exact_goodness_of_fit([700, 0, 0], None, statistic)
    assert (p.method, p.value) == ("exact", 0)
    assert p.log10 == pytest.approx(-699 * math.log10(3), abs=1e-7)

    # Only this table and its mirror image keep the groups apart.
    p = exact_independence([[600, 0, 0], [0, 300, 300]], statistic)
    assert (p.method, p.value) == ("exact", 0)
    assert p.log10 == pytest.approx(math.log10(2) - math.log10(math.comb(1200, 600)), abs=1e-7)


@pytest.mark.slow
@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize(
    ("case", "method"),
    [
        (Case([[12, 14], [18, 16]]), "exact"),
        (Case([[10**9, 10**9 + 70_000], [10**9 + 70_000, 10**9]]), "exact"),
        (Case([[3, 1, 4, 2], [2, 6, 0, 2], [5, 3, 1, 1], [0, 0, 5, 5]]), "exact"),
        (Case([[2, 0, 1], [10**7, 10**7 + 1, 10**7 + 3]]), "exact"),
        (Case([7, 2, 9, 4], [0.1, 0.2, 0.3, 0.1]), "exact"),
        (Case([31, 18, 9, 25, 22, 17, 30, 11, 28, 14], np.log(range(5, 15)).tolist()), "bounded"),
        (random_table(np.random.default_rng(0), (6, 6), 300, 200), "simulated"),
    ],
)
def test_rearranging_never_changes_p(case, method, statistic):
    p = case.p(statistic)
    assert p.method == method
    generator = np.random.default_rng(1)
    for _ in range(2):
        case = case.shuffled(generator)
        assert case.p(statistic) == p


@pytest.mark.parametrize("statistic", STATISTICS)
def test_the_scale_of_the_weights_does_not_break_ties(statistic):
    truth = float(Case([1, 2, 6], [1, 1, 3]).outcomes.p(statistic))
    for weights in ([0.1, 0.1, 0.3], [1e300, 1e300, 3e300], [1 / 7, 1 / 7, 3 / 7]):
        assert exact_goodness_of_fit([1, 2, 6], weights, statistic).value == pytest.approx(truth)


@pytest.mark.parametrize(("share", "cases"), [(0.95, 100), (0.9999, 50_000)])
def test_a_share_found_by_subtraction_does_not_break_ties(share, cases):
    # Five rare cases are expected, so 3 is as far off as 7.
    truth = 1 - stats.binom.pmf([4, 5, 6], cases, 5 / cases).sum()
    for rare in (3, 7):
        p = exact_goodness_of_fit([cases - rare, rare], [share, 1 - share])
        assert p.value == pytest.approx(truth)


def test_empty_lines_and_labels_change_nothing():
    frame = pd.DataFrame([[3, 0, 1, 4], [0, 0, 0, 0], [1, 0, 5, 2]], list("abc"), list("wxyz"))
    assert exact_independence(frame) == exact_independence([[3, 1, 4], [1, 5, 2]])


@pytest.mark.parametrize("statistic", STATISTICS)
def test_counts_that_fit_perfectly_have_p_1(statistic):
    assert exact_independence([[2, 4, 6], [3, 6, 9]], statistic).value == pytest.approx(1)
    assert exact_goodness_of_fit([5, 5, 5], None, statistic).value == pytest.approx(1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"statistic": "fisher"}, "statistic"),
        ({"alternative": "both"}, "alternative"),
        ({"alternative": "less"}, "needs a 2×2 table, and this one is 2×3"),
        ({"budget": "endless"}, "budget"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        exact_independence([[1, 2, 3], [4, 5, 6]], **options)
