"""The distribution of X² that the pages draw over the χ² curve."""

import numpy as np
import pytest

from core.exact import goodness_of_fit_null, independence_null
from tests.core.exact.cases import Case, small_case


@pytest.mark.parametrize(
    "case", [Case([[3, 1], [1, 3]]), Case([7, 3], [1, 2]), *map(small_case, range(30))]
)
def test_matches_brute_force(case):
    if case.weights is None:
        null = independence_null(case.counts)
    else:
        null = goodness_of_fit_null(case.counts, case.weights)
    truth = case.outcomes.pearson_distribution()
    assert (np.diff(null.values) > 0).all()
    assert null.probabilities.sum() == pytest.approx(1, abs=1e-9)
    for value, chance in truth.items():
        matching = np.isclose(null.values, float(value), rtol=1e-10, atol=1e-10)
        assert null.probabilities[matching].sum() == pytest.approx(float(chance), abs=1e-9)


def test_a_table_of_one_line_has_one_value():
    null = independence_null([[0, 36], [0, 850]])
    assert (null.values.tolist(), null.probabilities.tolist()) == ([0], [1])


def test_large_inputs_have_none():
    assert independence_null(np.full((6, 6), 20)) is None
    assert independence_null(np.full((2, 2), 10**14)) is None
    assert goodness_of_fit_null(np.full(5000, 10)) is None
