"""The four converged fits, against SciPy's optimiser and their defining equations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import least_squares

from core import InputError, fill_gaps
from tests.core.gaps.tables import (
    CENSORED,
    PAPER_METHODS,
    design_matrix,
    noisy,
    product,
    with_gaps,
)

POWERS = {"S2": 0, "X2": 0.5, "V2": 1}
SHAPES = [(2, 7), (9, 4), (4, 3, 5), (3, 2, 2, 3)]


def optimised(values, method, start=None):
    """The fitted table and its objective, by SciPy in the logarithms of the factors."""
    design, seen = design_matrix(values.shape), ~np.isnan(values.ravel())
    observed = values.ravel()[seen]

    def residuals(effects):
        fitted = np.exp(design[seen] @ effects)
        return (observed - fitted) / fitted ** POWERS[method]

    effects = np.linalg.lstsq(design[seen], np.log(observed))[0]
    found = least_squares(residuals, effects + (0 if start is None else start), ftol=1e-14)
    return np.exp(design @ found.x).reshape(values.shape), 2 * found.cost


@pytest.mark.parametrize("method", POWERS)
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("spare", [1, 5])
def test_minimum_agrees_with_scipy(method, shape, spare):
    rng = np.random.default_rng(spare)
    values = with_gaps(rng, noisy(rng, shape), spare)
    fitted, objective = optimised(values, method)
    fill = fill_gaps(values, method)
    assert fill.converged
    assert fill.objectives[method] == pytest.approx(objective, rel=1e-7)
    assert_allclose(fill.fitted, fitted, rtol=1e-3)


@pytest.mark.parametrize("shape", SHAPES)
def test_margins_fill_is_the_expected_table_of_itself(shape):
    rng = np.random.default_rng(1)
    fill = fill_gaps(with_gaps(rng, noisy(rng, shape), 3), "margins")
    total = expected = fill.filled.sum()
    for axis in range(len(shape)):
        others = tuple(set(range(len(shape))) - {axis})
        expected = expected * fill.filled.sum(axis=others, keepdims=True) / total
    assert_allclose(fill.fitted, expected, rtol=1e-8)


def test_s2_on_a_complete_table_of_both_signs_is_the_leading_singular_pair():
    rng = np.random.default_rng(2)
    for _ in range(20):
        table = rng.normal(size=(5, 7))
        left, sizes, right = np.linalg.svd(table)
        expected = sizes[0] * np.outer(left[:, 0], right[0])
        assert_allclose(fill_gaps(table, "S2").fitted, expected, atol=1e-6)


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_factors_multiply_to_the_fit_and_the_objective_never_rises(method):
    fill = fill_gaps(CENSORED, method)
    assert_allclose(np.outer(*fill.factors), fill.fitted)
    assert (np.diff(fill.history) <= 1e-12 * fill.history[0]).all()


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_a_long_chain_of_cells_converges(method):
    rng, size = np.random.default_rng(3), 150
    ring = np.eye(size, dtype=bool) | np.roll(np.eye(size, dtype=bool), 1, axis=1)
    values = np.where(ring, product(rng, ring.shape) * rng.lognormal(0, 0.05, ring.shape), np.nan)
    fill = fill_gaps(values, method)
    u, m = values, fill.fitted
    slopes = {
        "margins": u - m,
        "S2": (u - m) * m,
        "V2": (u - m) * u / m**2,
        "X2": (u * u - m * m) / m,
    }[method]
    assert fill.converged
    assert_allclose([np.nansum(slopes, axis=0), np.nansum(slopes, axis=1)], 0, atol=1e-6)


@pytest.mark.parametrize("method", ["S2", "V2"])
def test_the_lowest_of_several_minima_is_found(method):
    rng = np.random.default_rng(4)
    for _ in range(6):
        values = with_gaps(rng, noisy(rng, (4, 4), noise=1.5), 4)
        lowest = min(optimised(values, method, rng.normal(size=8))[1] for _ in range(8))
        assert fill_gaps(values, method).objectives[method] <= lowest * (1 + 1e-6)


@pytest.mark.parametrize("method", ["margins", "S2"])
def test_a_line_of_zeros_is_filled_with_zeros(method):
    fill = fill_gaps([[0, 0, None], [1, 2, 3], [2, None, 6]], method)
    assert_allclose(fill.filled, [[0, 0, 0], [1, 2, 3], [2, 4, 6]])


@pytest.mark.parametrize("method", ["margins", "S2", "X2"])
def test_a_fill_that_runs_off_to_infinity_stays_empty(method):
    fill = fill_gaps([[0, 1], [1, None]], method)
    assert np.isnan(fill.filled[1, 1])
    assert not fill.converged
    assert "row 1, column 1" in fill.warnings[0]


@pytest.mark.parametrize(
    ("method", "values", "words"),
    [
        ("V2", [[1, 2], [0, 4]], "row 2, column 1 is 0, but V²"),
        ("V2", [[1, -2], [3, 4]], "row 1, column 2 is -2, but V²"),
        ("X2", [[1, -2], [3, 4]], "row 1, column 2 is -2, but X²"),
        ("X2", [[1, 2], [0, 0]], "row 2, column 1 is 0, but so is the rest"),
        ("margins", [[1, -2], [3, 4]], "row 1, column 2 is -2, but the margins"),
    ],
)
def test_values_that_a_method_cannot_take(method, values, words):
    with pytest.raises(InputError, match=f"{words}.*use S² or the best fill"):
        fill_gaps(values, method)


def test_objectives_without_meaning_are_none():
    objectives = fill_gaps([[1, -2], [3, -5]], "S2").objectives
    assert objectives["X2"] is None
    assert objectives["S2"] == pytest.approx(np.linalg.svd([[1, -2], [3, -5]]).S[1] ** 2)
