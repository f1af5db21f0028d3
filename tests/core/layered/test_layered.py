import math
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from core import InputError, independence_test, layered_test
from tests.reference import load

CASES = load("designs")["layered"]
HOSPITALS = [[[18, 2], [80, 20]], [[30, 20], [25, 25]], [[30, 70], [4, 16]]]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_matches_the_reference(case):
    result = layered_test(case["table"])
    found = {"cmh_x2": result.statistic, "cmh_df": result.df, "cmh_p": result.p.value}
    if "mh_odds_ratio" in case:
        ratio, agree = result.odds_ratio, result.homogeneity_p
        assert ratio.value == approx(float(case["mh_odds_ratio"]), rel=1e-9)
        found |= {"tarone_x2": result.homogeneity, "tarone_df": result.homogeneity_df}
        found["tarone_p"] = agree and agree.value
        if case["mh_odds_ratio_low"]:
            found |= {"mh_odds_ratio_low": ratio.low, "mh_odds_ratio_high": ratio.high}
    if "exact_two_sided_p" in case:
        assert result.exact_p.method == "exact"
        found["exact_two_sided_p"] = result.exact_p.value
    for key, value in found.items():
        assert value == (case[key] and approx(case[key], rel=1e-6)), key


def ways_by_sum(layers):
    ways = Counter({0: 1})
    for (a, b), (c, d) in layers:
        before, ways = ways, Counter()
        for x in range(a + c + 1):
            for total, count in before.items():
                ways[total + x] += count * math.comb(a + b, x) * math.comb(c + d, a + c - x)
    return ways


@pytest.mark.slow
def test_exact_p_matches_whole_number_arithmetic():
    rng = np.random.default_rng(3)
    tables = [rng.integers(0, 9, (4, 2, 2)).tolist() for _ in range(20)]
    for layers in [*tables, [[[400, 1], [2, 390]], [[300, 0], [1, 310]]], [[[5, 0], [0, 900]]] * 3]:
        ways = ways_by_sum(layers)
        own = ways[sum(layer[0][0] for layer in layers)]
        rare = sum(count for count in ways.values() if count <= own)
        expected = math.log10(rare) - math.log10(ways.total())
        assert layered_test(layers).exact_p.log10 == approx(expected, abs=1e-8)


def test_an_infinite_odds_ratio_has_an_exact_lower_limit():
    layers = [[[5, 0], [2, 4]], [[3, 2], [0, 6]]]
    ratio = layered_test(layers).odds_ratio
    weights = {total: count * ratio.low**total for total, count in ways_by_sum(layers).items()}
    assert weights[8] / sum(weights.values()) == approx(0.025)
    assert layered_test(np.array(layers)[:, ::-1]).odds_ratio.high == approx(1 / ratio.low)


def test_huge_counts_are_simulated():
    case = next(case for case in CASES if case["id"] == "huge_layers")
    p = layered_test(case["table"]).exact_p
    assert p.method == "simulated"
    assert p.low < case["cmh_p"] < p.high


def test_one_layer_is_pearsons_test_scaled():
    rng = np.random.default_rng(8)
    for _ in range(20):
        table = rng.integers(1, 10 ** rng.integers(1, 12, (3, 4)))
        pearson, result = independence_test(table), layered_test([table])
        assert result.df == 6
        assert result.statistic == approx(pearson.pearson * (1 - 1 / pearson.n), rel=1e-6)


def test_a_contrast_that_no_layer_holds_costs_its_df():
    layers = [[[9, 3], [4, 8], [0, 0], [0, 0]], [[0, 0], [0, 0], [7, 5], [2, 10]]]
    apart = [independence_test(layer).pearson * 23 / 24 for layer in layers]
    result = layered_test(layers)
    assert (result.df, result.statistic) == (2, approx(sum(apart)))


def test_frames_are_matched_by_label():
    frames = [pd.DataFrame(x, ["drug", "placebo"], ["well", "ill"]) for x in HOSPITALS]
    frames[1] = frames[1].iloc[::-1, ::-1]
    named = dict(zip("ABC", frames, strict=True))
    for tables in (frames, named, pd.concat(named)):
        assert layered_test(tables).odds_ratio.value == approx(1.67, abs=5e-3)
    assert layered_test(named).layers == ("A", "B", "C")


@pytest.mark.slow
def test_the_interval_covers_at_about_its_rate():
    rng, odds = np.random.default_rng(4), np.array([[0.2], [1], [3]]) * [2, 1]
    held = []
    for _ in range(1000):
        hits = rng.binomial(40, odds / (1 + odds))
        ratio = layered_test(np.stack([hits, 40 - hits], axis=2)).odds_ratio
        held.append(ratio.low <= 2 <= ratio.high)
    assert 0.93 < np.mean(held) < 0.97


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ([[1, 2], [3, 4]], "list of tables"),
        ([[[1, 2], [3, 4]], [[1, 2, 3], [4, 5, 6]]], "same rows and columns|differ in shape"),
        ([[[1, 2], [3, 4]], [[1, 2], [-3, 4]]], "In layer 2, row 2, column 1 is -3"),
        ([[[1, 2], [0, 0]], [[0, 0], [3, 4]]], "No layer has counts in two rows"),
        (np.ones((2, 40, 40)), "too much to test"),
    ],
)
def test_bad_layers_are_named(tables, message):
    with pytest.raises(InputError, match=message):
        layered_test(tables)
