import itertools
import math
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from core import InputError, trend_test
from core.trend import exact_trend
from tests.reference import load

CASES = load("designs")["ordered"]
DOSES = [[5, 35], [6, 29], [10, 28], [12, 27]]
Z = 1.959963984540054


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_matches_the_reference(case):
    result = trend_test(case["table"], case["row_scores"], case["column_scores"])
    found = {
        "linear_m2": result.statistic,
        "linear_p": result.p.value,
        "correlation": result.correlation,
    }
    if "trend_x2" in case:
        found |= {"trend_x2": result.armitage, "trend_p": result.armitage_p.value}
    if "trend_exact_two_sided_p" in case:
        assert result.exact_p.method == "exact"
        found["trend_exact_two_sided_p"] = result.exact_p.value
    assert found == approx({key: case[key] for key in found}, rel=1e-6, abs=1e-15)
    for name in ("gamma", "tau_b"):
        estimate, reach = getattr(result, name), Z * case[f"{name}_se"]
        expected = case[name], max(case[name] - reach, -1), min(case[name] + reach, 1)
        assert (estimate.value, estimate.low, estimate.high) == approx(expected, rel=1e-6)


def by_enumeration(table, scores):
    sizes, taken = [sum(row) for row in table], sum(row[0] for row in table)

    def distance(hits):
        pairs = zip(scores, hits, sizes, strict=True)
        return abs(sum(s * (x - Fraction(n * taken, sum(sizes))) for s, x, n in pairs))

    observed = distance([row[0] for row in table])
    ways = sum(
        math.prod(map(math.comb, sizes, hits))
        for hits in itertools.product(*(range(n + 1) for n in sizes))
        if sum(hits) == taken and distance(hits) >= observed - 1e-11
    )
    return ways / math.comb(sum(sizes), taken)


@pytest.mark.parametrize(
    "scores",
    [[1, 2, 3, 4], [0.1, 0.2, 0.3, 0.7], [5, -1, 5, 2], [math.log(x) for x in (1, 2, 4, 10)]],
)
def test_exact_p_matches_enumeration_either_way_up(scores):
    rng = np.random.default_rng(12)
    for _ in range(8):
        table = rng.integers(0, 4, (4, 2)) + np.eye(4, 2, dtype=int)
        expected = approx(by_enumeration(table.tolist(), scores), rel=1e-9)
        assert trend_test(table, scores).exact_p.value == expected
        assert trend_test(table.T, None, scores).exact_p.value == expected


def test_exact_p_far_below_the_smallest_double():
    p = trend_test([[900, 0], [0, 1], [0, 899]]).exact_p
    # The mirror image, with the middle case, is the only other table that comes close.
    assert p.log10 == approx(math.log10(2) - math.log10(math.comb(1800, 900)), rel=1e-9)


def test_huge_counts_are_simulated():
    case = next(case for case in CASES if case["id"] == "huge_trend")
    p = trend_test(case["table"]).exact_p
    assert p.method == "simulated"
    assert p.low < case["trend_p"] < p.high


def test_labels_give_the_scores_in_any_order():
    table = pd.DataFrame(DOSES, index=["10 mg", "20 mg", "40 mg", "80 mg"]).iloc[[2, 0, 3, 1]]
    result = trend_test(table)
    assert result.row_scores.tolist() == [40, 10, 80, 20]
    assert result.armitage_p.value == approx(0.039, abs=5e-4)
    assert result.gamma == trend_test(DOSES).gamma


def test_a_u_shape_departs_from_the_trend():
    # X² is 128 × 30 / 209 on 2 df, and none of it is trend.
    departure = trend_test([[9, 1], [1, 9], [9, 1]]).departure_p
    assert departure.value == approx(math.erfc(math.sqrt(128 * 30 / 209 / 2)))


@pytest.mark.slow
def test_intervals_cover_at_about_their_rate():
    shares = np.array([[6, 3, 1], [3, 5, 3], [2, 3, 5]])
    truth, rng = trend_test(shares), np.random.default_rng(5)
    drawn = rng.multinomial(200, shares.ravel() / shares.sum(), 1000).reshape(-1, 3, 3)
    results = [trend_test(table) for table in drawn]
    for name in ("gamma", "tau_b"):
        estimates, true = [getattr(x, name) for x in results], getattr(truth, name).value
        assert 0.925 < np.mean([x.low <= true <= x.high for x in estimates]) < 0.97


@pytest.mark.parametrize(
    ("scores", "message"),
    [
        ([1, 2], "4 rows but 2 scores"),
        ([1, 2, "high", 4], "score of row “3” is “high”"),
        ([1, 2, math.inf, 4], "score of row “3”"),
        ([2, 2, 2, 2], "same score"),
    ],
)
def test_bad_scores_are_named(scores, message):
    with pytest.raises(InputError, match=message):
        trend_test(DOSES, scores)


def test_no_exact_test_beyond_two_lines():
    table = [[1, 2, 3], [3, 2, 1], [2, 2, 2]]
    assert trend_test(table).exact_p is None
    with pytest.raises(InputError, match="two rows or two columns"):
        exact_trend(table)
