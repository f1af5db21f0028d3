import math

import numpy as np
import pytest
from scipy import stats

from core.effects import category_tests, cell_tests, pairwise_rows
from core.effects.pairwise import MAX_COMPARED_ROWS
from core.errors import InputError
from core.goodness import goodness_of_fit_test
from core.independence import independence_test
from tests.reference import load, pitfalls

R = load("r_values")


def assert_close(found, expected):
    np.testing.assert_allclose(found, np.broadcast_to(expected, found.shape), rtol=1e-9)


@pytest.mark.parametrize("case", R["tables"])
def test_cells_match_r(case):
    cells = cell_tests(independence_test(case["table"]), 0.01)
    for name in ("residuals", "p", "holm_p"):
        assert_close(getattr(cells, name), case[name])
    assert (cells.stands_out == (np.array(case["holm_p"]) <= 0.01)).all()
    assert cells.tests == np.size(case["holm_p"])


@pytest.mark.parametrize("case", R["categories"])
def test_categories_match_r(case):
    categories = category_tests(case["observed"], case["expected"], 0.05)
    assert_close(categories.residuals, case["residuals"])
    assert_close(categories.holm_p, case["holm_p"])


@pytest.mark.parametrize("case", R["tables"])
def test_pairs_match_r(case):
    pairs = pairwise_rows(case["table"], 0.05).pairs
    for pair, expected in zip(pairs, case["pairs"], strict=True):
        found = [pair.statistic, pair.df, pair.p.value, pair.holm_p.value]
        assert_close(np.array(found), list(expected.values()))
        assert pair.differs == (expected["holm_p"] <= 0.05)


def test_logarithms_survive_underflow():
    case = next(c for c in pitfalls("independence") if c["id"] == "overflow-then-underflow")
    assert_close(cell_tests(case["table"]).holm_log10, case["right"]["p_log10"])
    assert pairwise_rows(case["table"]).pairs[0].holm_p.log10 == pytest.approx(
        case["right"]["p_log10"]
    )
    cells = cell_tests(np.diag([9000, 5000, 4000]) + 100)
    smallest = stats.norm.logsf(np.abs(cells.residuals).max()) / math.log(10)
    assert cells.holm_log10.min() == pytest.approx(smallest + math.log10(2 * 9), abs=1e-8)


def test_a_category_with_nearly_the_whole_share():
    residuals = category_tests([999, 1], [1, 1e-20]).residuals
    assert residuals == pytest.approx([-(1e17**0.5), 1e17**0.5])


def test_doubtful_marks_and_fitted_parameters_are_noted():
    cells = cell_tests([[1, 0, 0], [0, 50, 50], [0, 50, 50]])
    assert cells.stands_out[0, 0] and cells.small_expected[0, 0]
    assert "hint only" in cells.notes[0]
    fitted = category_tests(goodness_of_fit_test([20, 50, 30], [1, 2, 1], estimated=1))
    assert "Estimating" in fitted.notes[0]


def test_false_marks_are_held_to_alpha():
    shares = np.outer([0.2, 0.3, 0.5], [0.25, 0.35, 0.4]).ravel()
    tables = np.random.default_rng(0).multinomial(400, shares, 600).reshape(-1, 3, 3)
    assert 0.02 < np.mean([cell_tests(table).stands_out.any() for table in tables]) < 0.065


def test_a_pair_confined_to_one_column_is_no_test():
    result = pairwise_rows([[7, 0], [3, 0], [2, 20]])
    confined, first, _ = result.pairs
    assert (confined.df, confined.holm_p.value, confined.differs) == (0, 1, False)
    assert first.holm_p.value == pytest.approx(2 * first.p.value)
    assert first.small_expected
    assert "cannot differ" in result.notes[0]


def test_pairs_keep_their_digits_on_huge_counts():
    n = 10**14
    assert pairwise_rows([[n + 1, n], [n, n + 1]]).pairs[0].statistic * n == pytest.approx(1)


def test_only_the_largest_of_many_rows_are_compared():
    result = pairwise_rows([[10 + i, 10] for i in range(1000)])
    assert len(result.pairs) == math.comb(MAX_COMPARED_ROWS, 2)
    assert result.pairs[0].first == str(1001 - MAX_COMPARED_ROWS)
    assert "of 1,000" in result.notes[0]


@pytest.mark.parametrize("function", [cell_tests, pairwise_rows])
def test_bad_alpha(function):
    with pytest.raises(InputError, match="α"):
        function([[1, 2], [3, 4]], 5)
