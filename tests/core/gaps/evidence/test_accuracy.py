"""The typical error from held-out cells, and hiding blocks."""

import numpy as np
import pandas as pd
import pytest

from core import InputError, fill_gaps
from core.gaps import ALL_METHODS, censor_blocks, held_out_accuracy, simulate_blocks
from tests.core.gaps.tables import hide, product, with_gaps


def additive(rng, shape, noise):
    effects = np.add.outer(rng.uniform(5, 40, shape[0]), rng.uniform(5, 40, shape[1]))
    return effects + rng.normal(0, noise, shape)


def test_the_typical_error_is_the_median_of_normal_noise_in_any_row_order():
    rng = np.random.default_rng(0)
    table = pd.DataFrame(with_gaps(rng, additive(rng, (30, 20), 2), 480)).rename("G{}".format)
    accuracy = held_out_accuracy(table)
    assert accuracy.typical == pytest.approx(0.6745 * 2, rel=0.2)
    assert accuracy.most == pytest.approx(1.645 * 2, rel=0.2)
    assert held_out_accuracy(table.sample(frac=1, random_state=0)) == accuracy


def test_a_block_of_gaps_is_judged_by_hiding_blocks():
    rows, columns = np.indices((20, 16))
    truth = 50 + 10 * np.sin(rows / 2) * np.cos(columns / 2 + rows / 5)
    kept = np.ones(truth.shape, dtype=bool)
    kept[5:14, 4:11] = False
    values = hide(truth, kept)
    actual = np.median(np.abs(fill_gaps(values, ordered=True).filled - truth)[~kept])
    assert actual / 3 < held_out_accuracy(values, ordered=True).typical < 3 * actual


def test_an_exact_table_has_no_error_and_a_tiny_one_no_estimate():
    rng = np.random.default_rng(1)
    assert held_out_accuracy(with_gaps(rng, product(rng, (5, 6)), 15)).most == 0
    assert held_out_accuracy([[1, 2], [3, None]]) is None


def test_blocks_hide_their_share_and_leave_a_cell():
    for seed in range(20):
        assert 0.25 <= 1 - censor_blocks((12, 20), seed=seed).mean() < 0.5
        assert censor_blocks((2, 2), 0.99, seed).any()
    with pytest.raises(InputError, match="between 0 and 1"):
        censor_blocks((4, 4), 25)


def test_the_verdict_names_the_winner_and_its_lead():
    truth = additive(np.random.default_rng(2), (8, 8), 0.1)
    methods = [method for method in ALL_METHODS if method != "best"]
    experiment = simulate_blocks(truth, [0.2], 5, methods=methods)
    first, second = np.sort(experiment.summary["rmse"])[:2]
    assert f"The additive fill won, with {1 - first / second:.0%} less" in experiment.verdict
