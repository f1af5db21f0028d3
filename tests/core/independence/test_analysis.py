from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core import InputError, independence_test
from tests.reference import load, pitfalls

FORMS = ("pearson", "c_square", "cofactor", "james")
ANSWERED = [case for case in pitfalls("independence") if case["right"]["chi2"] is not None]


def random_table(seed, largest=60):
    rng = np.random.default_rng(seed)
    return rng.integers(1, largest, size=rng.integers(2, 7, size=2))


def in_fractions(table):
    table = [[int(x) for x in row] for row in table]
    n, columns = sum(map(sum, table)), [sum(column) for column in zip(*table, strict=True)]
    return sum(
        (x - Fraction(sum(row) * total, n)) ** 2 / Fraction(sum(row) * total, n)
        for row in table
        for x, total in zip(row, columns, strict=True)
    )


@pytest.mark.parametrize("case", load("published")["independence"], ids=lambda case: case["name"])
def test_published_examples(case):
    result = independence_test(case["table"])
    for form in FORMS:
        assert getattr(result, form) == pytest.approx(case["statistic"], rel=1e-12)
    assert (result.df, result.p.method) == (case["df"], "asymptotic")
    assert result.p.value == pytest.approx(case["p"], rel=1e-9)


@pytest.mark.parametrize("case", ANSWERED, ids=lambda case: case["id"])
def test_inputs_that_tripped_other_tools(case):
    result, right = independence_test(case["table"]), case["right"]
    assert (result.n, result.df) == (right["n"], right["df"])
    assert result.expected.min() == pytest.approx(right["min_expected"])
    for name, value, p_name, p in (
        ("chi2", result.pearson, "p", result.p),
        ("g", result.g, "g_p", result.g_p),
        ("yates_chi2", result.yates, "yates_p", result.yates_p),
    ):
        if name not in right:
            assert value is None
            continue
        assert value == pytest.approx(right[name], rel=1e-9)
        log10 = right.get(f"{p_name}_log10") or np.log10(right[p_name])
        assert p.log10 == pytest.approx(log10, abs=1e-7)


@pytest.mark.parametrize("seed", range(40))
def test_forms_agree_with_scipy(seed):
    table = random_table(seed)
    result, peer = independence_test(table), stats.chi2_contingency(table, correction=False)
    assert [getattr(result, form) for form in FORMS] == pytest.approx([peer.statistic] * 4)
    assert result.p.value == pytest.approx(peer.pvalue, rel=1e-9, abs=0)
    assert result.expected == pytest.approx(peer.expected_freq)


@pytest.mark.parametrize("seed", range(20))
def test_order_and_transposition_change_nothing(seed):
    table, rng = random_table(seed), np.random.default_rng(seed)
    shuffled = rng.permutation(rng.permutation(table, axis=0), axis=1).T
    first, second = independence_test(table), independence_test(shuffled)
    assert (first.pearson, first.james, first.p) == (second.pearson, second.james, second.p)


@pytest.mark.parametrize("seed", range(20))
def test_huge_nearly_independent_counts_keep_every_digit(seed):
    table = 10**12 + random_table(seed, 5)
    result = independence_test(table)
    for form in FORMS:
        assert getattr(result, form) == pytest.approx(float(in_fractions(table)), rel=1e-12, abs=0)


def test_empty_lines_are_dropped_with_a_note():
    table = pd.DataFrame([[20, 0, 30], [0, 0, 0], [35, 0, 15]], list("abc"), list("xyz"))
    result = independence_test(table)
    assert (result.rows, result.columns, result.df) == (("a", "c"), ("x", "z"), 1)
    assert result.shortcut == pytest.approx(100 / 11)
    assert "“b”" in result.notes[0]
    assert "“y”" in result.notes[1]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ([[1, -2], [3, 4]], "Row 1, column 2 is -2.*negative"),
        ([[1, 2], [3.5, 4]], "Row 2, column 1 is 3.5.*whole number"),
        ([[1, 2], [3, "x"]], "Row 2, column 2 holds “x”"),
        ([[1, None], [3, 4]], "Row 1, column 2 is blank"),
        ([[1, np.inf], [3, 4]], "Row 1, column 2 holds “inf”"),
        ([["2.000", "5"], ["3", "4"]], "could mean 2 or 2000"),
        ([[1, 10**16], [3, 4]], "above the limit"),
        ([[1, 2, 3]], "only one row"),
        ([[1], [2]], "only one column"),
        ([[0, 36], [0, 850]], "Only one column"),
        ([[0, 0], [0, 0]], "Every count is 0"),
        ([[1, 2], [3]], "Row 2 has length 1"),
        ("1 2 3 4", "Give a table"),
    ],
)
def test_bad_input_names_the_cause(table, message):
    with pytest.raises(InputError, match=message):
        independence_test(table)


def test_small_expected_counts_warn():
    assert "4 of 4" in independence_test([[3, 1], [1, 3]]).warning
    assert independence_test([[5, 5], [5, 5]]).warning is None
