"""Which method suits a table, and the warnings about it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import fill_gaps
from core.gaps import METHODS, diagnose
from tests.core.gaps.tables import hide, noisy, product, with_gaps


def test_errors_are_those_of_leaving_each_cell_out():
    table = noisy(np.random.default_rng(0), (3, 4))
    found = diagnose(table)
    masks = ~np.eye(12, dtype=bool).reshape(12, 3, 4)
    assert found.cv_cells == 12
    for method in METHODS:
        errors = [(fill_gaps(hide(table, mask), method).filled - table)[~mask] for mask in masks]
        assert found.cv_errors[method] == pytest.approx(np.sqrt(np.mean(np.square(errors))))
    assert_allclose(found.fitted + found.residuals, table.ravel())


@pytest.mark.parametrize(("power", "words"), [(0, "suits S²"), (0.5, "suits X²"), (1, "suits V²")])
def test_the_residuals_tell_absolute_from_relative_error(power, words):
    rng = np.random.default_rng(1)
    means = product(rng, (12, 12), 0.7)
    found = diagnose(means + 0.03 * means**power * rng.normal(size=means.shape))
    assert words in found.spread
    assert found.warnings == ()


def test_the_best_fill_wins_on_an_additive_table():
    rng = np.random.default_rng(2)
    table = np.add.outer(np.arange(1, 7), np.arange(1, 7)) + rng.normal(0, 0.02, (6, 6))
    assert "the best fill predicts with the least error" in diagnose(table).verdict


def test_a_table_far_from_multiplicative_names_its_worst_cell():
    table = np.random.default_rng(3).uniform(10, 20, (7, 7))
    table[2, 4] = 60
    [warning] = diagnose(table).warnings
    assert "far from multiplicative" in warning and "60 at row 3, column 5" in warning


def test_a_fill_that_hangs_on_one_cell_names_it():
    [warning] = diagnose([[1, 2, 3], [2, 4.1, 6], [3, None, None]]).warnings
    assert warning.startswith("2 fills each hang")
    assert "error at row 3, column 1" in warning


def test_without_a_spare_cell_the_methods_cannot_be_compared():
    rng = np.random.default_rng(4)
    found = diagnose(with_gaps(rng, noisy(rng, (4, 5)), 0))
    assert found.cv_cells == 0
    assert set(found.cv_errors.values()) == {None}
    assert "cannot be compared" in found.verdict


def test_negative_values_leave_out_the_methods_that_cannot_take_them():
    found = diagnose([[1, -2, 3], [2, -4.2, 6], [3, -6, 9.5]])
    assert {m for m, error in found.cv_errors.items() if error is not None} == {"best", "S2"}
    assert found.reference == "S2"
