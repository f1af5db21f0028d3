"""The published figures, and paper mode on gaps that the published program cannot finish."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import censor, fill_gaps
from core.gaps import PAPER_KEPT, PAPER_TABLE, score_mask
from tests.core.gaps.tables import (
    CENSORED,
    COMPLETE,
    KEPT,
    PAPER_METHODS,
    PUBLISHED,
    connected_mask,
    determined,
    hide,
    product,
)

OBJECTIVES = ["S2", "V2", "X2"]


def test_the_preset_is_the_published_table_and_mask():
    assert_array_equal(PAPER_TABLE, COMPLETE)
    assert_array_equal(PAPER_KEPT, KEPT)


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_published_cells(method):
    fill = fill_gaps(CENSORED, method, paper=True)
    assert_allclose(fill.fitted, PUBLISHED["published"][method]["fitted"], rtol=0, atol=0.0005)
    assert_array_equal(fill.filled[KEPT], COMPLETE[KEPT])


@pytest.mark.parametrize("method", OBJECTIVES)
def test_published_factors_and_objectives(method):
    fill, published = fill_gaps(CENSORED, method, paper=True), PUBLISHED["published"][method]
    assert_allclose(fill.factors[0], published["row_factors"], rtol=0, atol=0.0005)
    assert_allclose(fill.factors[1], published["column_factors"], rtol=0, atol=0.0005)
    assert fill.objectives == pytest.approx(published["objectives"], abs=0.00005)
    assert not fill.converged
    assert "before the fit has converged" in fill.notes[0]


@pytest.mark.parametrize("method", OBJECTIVES)
@pytest.mark.parametrize(
    ("values", "key"),
    [(CENSORED, "minimum_on_kept_cells"), (COMPLETE, "minimum_on_complete_table")],
)
def test_converged_minima(method, values, key):
    fill = fill_gaps(values, method)
    assert fill.converged
    assert fill.objectives[method] == pytest.approx(PUBLISHED[key][method], rel=1e-9)


@pytest.mark.parametrize("paper", [False, True])
@pytest.mark.parametrize(("method", "steps"), [("S2", 2), ("V2", 3), ("X2", 2)])
def test_stopping_rule_on_the_complete_table(method, steps, paper):
    assert fill_gaps(COMPLETE, method, paper).steps_to_settle == steps


def test_errors_on_the_cells_that_the_paper_hid():
    errors = np.array(PUBLISHED["published"]["S2"]["fitted"]) - COMPLETE
    score = score_mask(COMPLETE, KEPT, paper=True)
    assert score.hidden_rmse["S2"] == pytest.approx(np.sqrt(np.mean(errors[~KEPT] ** 2)), abs=1e-3)
    assert score.kept_rmse["S2"] == pytest.approx(np.sqrt(np.mean(errors[KEPT] ** 2)), abs=1e-3)
    assert score.bias["S2"] == pytest.approx(errors[~KEPT].mean(), abs=1e-3)


def test_every_draw_of_the_papers_censoring_ends_and_stalls_are_reported():
    stalled = 0
    for seed in range(150):
        mask = censor(COMPLETE.shape, seed=seed)
        fill = fill_gaps(hide(COMPLETE, mask), "X2", paper=True)
        assert_array_equal(np.isfinite(fill.fitted), determined(mask))
        stalled += any("stalled" in note for note in fill.notes)
    assert 0 < stalled < 150


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_paper_mode_returns_an_exact_product_whole(method):
    rng = np.random.default_rng(0)
    for spare in range(20):
        truth = product(rng, (5, 8))
        values = hide(truth, connected_mask(rng, truth.shape, spare % 4))
        assert_allclose(fill_gaps(values, method, paper=True).filled, truth, rtol=1e-9)


def test_paper_mode_says_when_it_does_not_apply():
    fill = fill_gaps([[1, -2], [3, None]], "S2", paper=True)
    assert fill.filled[1, 1] == pytest.approx(-6)
    assert "run to convergence instead" in fill.notes[0]
