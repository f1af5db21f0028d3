"""Censoring, and the experiments that score fills on hidden cells."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from core import InputError, censor, fill_gaps
from core.gaps import (
    censor_smallest,
    most_draws,
    score_mask,
    simulate_censoring,
    simulate_detection_limit,
)
from tests.core.gaps.tables import CENSORED, COMPLETE, KEPT, PAPER_METHODS, hide, noisy


def test_censoring_keeps_a_cell_in_every_line_and_17_on_average():
    masks = np.array([censor((6, 12), seed=seed) for seed in range(1000)])
    assert masks.any(axis=1).all() and masks.any(axis=2).all()
    # Each of the 6 rows' cells coincides with its column's with chance 1/6.
    assert masks.sum(axis=(1, 2)).mean() == pytest.approx(17, abs=0.1)
    assert np.abs(masks.mean(axis=0) - 17 / 72).max() < 0.05


@pytest.mark.parametrize("shape", [(6, 12), (3, 4, 5)])
@pytest.mark.parametrize("extra", [1, 20, 10**6])
def test_extra_means_exactly_that_many_more_cells(shape, extra):
    plain, more = censor(shape, seed=3), censor(shape, extra, seed=3)
    assert more[plain].all()
    assert more.sum() == min(plain.sum() + extra, plain.size)


def test_a_detection_limit_hides_the_smallest_values_with_ties_in_row_order():
    assert_array_equal(censor_smallest([[5, 2], [2, 1]], 2), [[True, False], [True, False]])


def test_about_46_percent_of_the_papers_draws_are_not_connected():
    experiment = simulate_censoring(COMPLETE, [0], 3000, methods=["margins"])
    assert experiment.not_connected == pytest.approx(0.46, abs=0.03)


def test_error_falls_as_more_cells_are_kept_and_intervals_cover():
    summary = simulate_censoring(COMPLETE, [2, 40], 60).summary.set_index(["extra", "method"])
    assert (summary.loc[40, "rmse"] < summary.loc[2, "rmse"]).all()
    assert summary.xs("best", level="method")["coverage"].between(0.9, 0.99).all()
    assert summary.drop("best", level="method")["coverage"].isna().all()
    assert summary.loc[(40, "X2"), "kept"] == pytest.approx(57, abs=0.5)


def test_a_seed_fixes_the_experiment():
    first, again, other = (simulate_censoring(COMPLETE, [5], 4, seed=s).summary for s in (1, 1, 2))
    pd.testing.assert_frame_equal(first, again)
    assert not first.equals(other)


@pytest.mark.parametrize("shift", [0, -10])
def test_an_experiment_scores_as_single_fills_do(shift):
    table = COMPLETE + shift
    mask = censor(table.shape, 20, seed=5)
    summary = simulate_censoring(table, [20], 1, seed=5).summary
    for row in summary.itertuples():
        errors = (fill_gaps(hide(table, mask), row.method).filled - table)[~mask]
        assert (row.rmse, row.bias) == pytest.approx((np.sqrt(np.mean(errors**2)), errors.mean()))
    assert {"best", "S2"} <= set(summary["method"])


def test_every_connected_draw_of_the_papers_experiment_converges():
    notes = simulate_censoring(COMPLETE, [0, 3], 500, methods=PAPER_METHODS).notes
    assert notes == ("Draws that were not connected are not scored.",)


def test_a_detection_limit_biases_every_fill_upwards():
    table = noisy(np.random.default_rng(0), (12, 12), noise=0.4)
    assert (simulate_detection_limit(table, [15, 40]).summary["bias"] > 0).all()


def test_the_default_limits_hide_up_to_half():
    assert simulate_detection_limit(COMPLETE, methods=["X2"]).summary["hidden"].max() == 36


def test_a_method_that_cannot_take_the_values_is_left_out_with_a_note():
    score = score_mask(COMPLETE - 5, np.arange(72).reshape(6, 12) % 5 > 0)
    assert "V2" not in score.fills
    assert any(note.startswith("V² is left out") for note in score.notes)


def test_separate_blocks_have_no_score():
    score = score_mask([[1, 2], [3, 4]], [[True, False], [False, True]])
    assert not score.connected
    assert score.coverage is None and score.hidden_rmse["best"] is None


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: censor(6), "numbers of rows and columns"),
        (lambda: censor((6, 0)), "A side of the table"),
        (lambda: censor((6, 12), -1), "extra cells"),
        (lambda: censor((6, 12), seed=0.5), "The seed"),
        (lambda: censor_smallest(COMPLETE, 72), "from 0 to 71"),
        (lambda: score_mask(CENSORED, KEPT), "row 1, column 1 is blank"),
        (lambda: score_mask(COMPLETE, KEPT.T), "6 × 12"),
        (lambda: score_mask(COMPLETE, KEPT & False), "Keep at least one"),
        (lambda: simulate_censoring(COMPLETE, [], 5), "at least one"),
        (lambda: simulate_censoring(COMPLETE, [0], 5, methods=[]), "No method"),
        (lambda: simulate_censoring(COMPLETE, [0], most_draws((6, 12)) + 1), "Use fewer draws"),
    ],
)
def test_bad_settings(call, words):
    with pytest.raises(InputError, match=words):
        call()
