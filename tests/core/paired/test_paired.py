import itertools
import math
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.paired import cohens_kappa, exact_paired, paired_test
from core.paired.square import counts_occasions, looks_paired, square_table
from tests.reference import load

CASES = pytest.mark.parametrize("case", load("designs")["paired"], ids=lambda case: case["id"])


def close(*values):
    return pytest.approx(
        [math.nan if x is None else float(x) for x in values], 1e-6, 1e-12, nan_ok=True
    )


def labelled(cells, rows, columns, names=(None, None)):
    sides = zip((rows, columns), names, strict=True)
    return pd.DataFrame(cells, *(pd.Index(side.split(","), name=name) for side, name in sides))


@CASES
def test_tests_of_change_match_the_reference(case):
    result = paired_test(case["table"])
    if case["kind"] == "2x2":
        change = result.difference
        found = [result.statistic, result.p.value, result.exact_p.value, result.mid_p.value]
        found += [change.value, change.low, change.high, result.symmetry_p.value]
        keys = "mcnemar_x2 mcnemar_p mcnemar_exact_p mcnemar_mid_p difference"
        keys += " difference_newcombe_low difference_newcombe_high mcnemar_p"
        if odds := result.odds_ratio:
            found += [odds.value, odds.low, odds.high]
            keys += " odds_ratio odds_ratio_wilson_low odds_ratio_wilson_high"
        assert (odds is None) == (case["odds_ratio"] is None)
    else:
        found = [result.statistic, result.df, result.p.value]
        found += [result.symmetry_statistic, result.symmetry_df, result.symmetry_p.value]
        keys = "stuart_maxwell_x2 stuart_maxwell_df stuart_maxwell_p bowker_x2 bowker_df bowker_p"
    assert found == close(*(case[key] for key in keys.split()))


@CASES
def test_kappa_matches_the_reference(case):
    for weights in (None, "linear", "quadratic")[: 1 if case["kind"] == "2x2" else 3]:
        kappa, key = (
            cohens_kappa(case["table"], weights),
            f"kappa_{weights}" if weights else "kappa",
        )
        wanted = close(*(case[key + part] for part in ("", "_se", "_low", "_high")))
        assert [kappa.value, kappa.se, kappa.low, kappa.high] == wanted


def test_a_p_too_small_for_a_double_keeps_its_logarithm():
    result = paired_test([[0, 5000], [0, 0]])
    assert result.exact_p.log10 == pytest.approx(-4999 * math.log10(2))
    assert result.mid_p.log10 == pytest.approx(-5000 * math.log10(2))


def test_a_few_moves_count_beside_huge_ones():
    # Along a chain of categories the statistic is the sum of each link's McNemar.
    result = paired_test([[0, 10**15, 0], [10**15, 0, 9], [0, 1, 0]])
    assert (result.statistic, result.df) == (pytest.approx(6.4), 2)


def test_the_exact_p_beyond_2x2_matches_turning_every_pair_round():
    table = np.array([[3, 4, 2], [0, 1, 3], [1, 0, 2]])
    pairs = [(i, j) for (i, j), count in np.ndenumerate(table) if i != j for _ in range(count)]
    steps = np.array([np.eye(3)[i] - np.eye(3)[j] for i, j in pairs])
    inverse = np.linalg.pinv(steps.T @ steps)
    sums = np.array(list(itertools.product((1, -1), repeat=len(pairs)))) @ steps
    statistics = np.vecdot(sums @ inverse, sums)
    wanted = Fraction(int((statistics >= statistics[0] - 1e-9).sum()), len(sums))
    assert exact_paired(table).value == pytest.approx(float(wanted))


def test_a_large_table_is_simulated_near_its_chi_square_p():
    vision = next(case for case in load("designs")["paired"] if case["id"] == "vision")
    p = exact_paired(vision["table"])
    assert p.method == "simulated"
    assert p.low < vision["stuart_maxwell_p"] < p.high


@pytest.mark.parametrize(
    ("rows", "columns"),
    [
        ("Yes,No", "No,Yes"),
        ("Yes,No", "no , YES"),
        ("Before: yes,Before: no", "After: no,After: yes"),
        ("Test A +,Test A -", "Test B negative,Test B positive"),
        ("1.0,0.0", "0,1"),
        ("-1,1", "1,-1"),
    ],
)
def test_columns_are_matched_to_rows_by_label(rows, columns):
    result = paired_test(labelled([[25, 15], [12, 8]], rows, columns))
    assert (result.observed.tolist(), result.warnings) == ([[15, 25], [8, 12]], ())


def test_words_that_a_side_shares_name_the_side_and_not_its_categories():
    result = paired_test(labelled([[40, 3], [12, 145]], "Rapid +,Rapid -", "PCR +,PCR -"))
    assert (result.sides, result.labels) == (("Rapid", "PCR"), ("positive", "negative"))


def test_unused_points_of_a_scale_keep_its_order():
    result = paired_test(labelled([[4, 1], [2, 6]], "1,2", "1,3"))
    assert (result.labels, result.warnings) == (("1", "2", "3"), ())


def test_a_category_on_one_side_only_still_counts():
    result = paired_test(labelled([[4, 6]], "Yes", "No,Yes"))
    assert (result.labels, result.observed.tolist()) == (("No", "Yes"), [[0, 0], [4, 6]])
    gap = paired_test(labelled([[5, 1, 0], [0, 2, 5]], "a,c", "a,b,c"))
    assert gap.observed.tolist() == [[5, 1, 0], [0, 0, 0], [0, 2, 5]]


@pytest.mark.parametrize(
    ("rows", "columns", "doubt"),
    [("Yes,No", "Yes,Noo", "only the columns “Noo”"), ("Drug,Placebo", "Well,Ill", "by position")],
)
def test_a_doubtful_matching_warns(rows, columns, doubt):
    assert doubt in paired_test(labelled([[1, 2], [3, 4]], rows, columns)).warnings[0]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ([[1, 2, 3], [4, 5, 6]], "2×3"),
        ([[1, 2], [3]], "square table"),
        ([[5]], "only one category"),
        ([[1, -2], [3, 4]], "negative"),
        ([[0, 0], [0, 0]], "Every count is 0"),
        (labelled([[40, 20], [23, 37]], "Before,After", "Yes,No"), "who changed"),
    ],
)
def test_bad_tables_are_explained(table, message):
    with pytest.raises(InputError, match=message):
        paired_test(table)


@pytest.mark.parametrize(
    ("rows", "columns", "names", "wanted"),
    [
        ("Yes,No", "no,yes", (None, None), True),
        ("Pre pass,Pre fail", "Post pass,Post fail", (None, None), True),
        ("Well,Ill", "Fine,Sick", ("Before", "After"), True),
        ("Row 1,Row 2", "Column 1,Column 2", (None, None), False),
        ("Group A,Group B", "Outcome A,Outcome B", (None, None), False),
        ("Drug,Other", "Cured,Other", (None, None), False),
    ],
)
def test_which_tables_look_paired(rows, columns, names, wanted):
    assert looks_paired(labelled([[1, 2], [3, 4]], rows, columns, names)) is wanted


def test_totals_before_and_after_are_recognised():
    assert counts_occasions(labelled([[1, 2], [3, 4]], "Yes,No", "Pre-test,Post-test"))
    assert not counts_occasions(labelled([[1, 2], [3, 4]], "Yes,No", "Pressure,Posture"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shares", "n"),
    [
        ([[0.3, 0.25], [0.1, 0.35]], 60),
        ([[0.25, 0.1, 0.02], [0.05, 0.25, 0.08], [0, 0.05, 0.2]], 150),
    ],
)
def test_intervals_cover_at_about_their_rate(shares, n):
    shares = np.array(shares)
    rows, columns, places = shares.sum(axis=1), shares.sum(axis=0), np.arange(len(shares))
    steps = np.abs(places[:, None] - places)
    truths = list(rows - columns)
    truths += [1 - (w * shares).sum() / (rows @ w @ columns) for w in (steps > 0, steps, steps**2)]
    covered = []
    for table in np.random.default_rng(1).multinomial(n, shares.ravel(), 400):
        square = square_table(table.reshape(shares.shape))
        found = list(paired_test(square).differences)
        found += [cohens_kappa(square, weights) for weights in (None, "linear", "quadratic")]
        covered.append([x.low <= truth <= x.high for x, truth in zip(found, truths, strict=True)])
    changes, kappas = np.split(np.array(covered), [len(shares)], axis=1)
    # Bonferroni's correction errs on the safe side.
    assert 0.93 <= changes.all(axis=1).mean() <= 0.985
    assert kappas.mean(axis=0) == pytest.approx(0.95, abs=0.03)


def test_the_odds_ratios_interval_covers_at_about_its_rate():
    intervals = [paired_test([[0, b], [30 - b, 0]]).odds_ratio for b in range(31)]
    chances = [math.comb(30, b) * 3**b / 4**30 for b in range(31)]
    covered = sum(p for p, x in zip(chances, intervals, strict=True) if x.low <= 3 <= x.high)
    assert covered == pytest.approx(0.95, abs=0.02)
