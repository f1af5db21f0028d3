"""What every method must do, on seeded tables and masks."""

import itertools
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import InputError, fill_gaps
from core.gaps import METHODS
from tests.core.gaps.tables import determined, hide, noisy, product, with_gaps

every_method = pytest.mark.parametrize("method", METHODS)


def outputs(fill):
    return np.array([fill.filled, *([] if fill.low is None else [fill.low, fill.high])])


@every_method
@pytest.mark.parametrize("shape", [(2, 2), (6, 12), (15, 3), (4, 3, 5), (2, 3, 2, 3)])
def test_an_exact_product_comes_back_whole_from_any_connected_mask(method, shape):
    rng = np.random.default_rng(0)
    for spare, spread in itertools.product([0, 1, 2, 9], [0.1, 1, 3]):
        truth = product(rng, shape, spread)
        fill = fill_gaps(with_gaps(rng, truth, spare), method)
        assert fill.converged
        assert_allclose(fill.filled, truth, rtol=1e-7)


@pytest.mark.parametrize("method", ["best", "S2"])
def test_an_exact_product_of_both_signs_comes_back_whole(method):
    rng = np.random.default_rng(1)
    for spare in range(12):
        truth = np.outer(rng.normal(size=5), rng.normal(size=6))
        assert_allclose(fill_gaps(with_gaps(rng, truth, spare), method).filled, truth, rtol=1e-7)


@every_method
@pytest.mark.parametrize("unit", [1e-150, 0.0254, 1000, 1e150])
def test_a_change_of_units_scales_the_fill_and_nothing_else(method, unit):
    rng = np.random.default_rng(2)
    for spare in 0, 2, 12, 50:
        values = with_gaps(rng, noisy(rng, (8, 10)), spare)
        fill, scaled = fill_gaps(values, method), fill_gaps(values * unit, method)
        assert_allclose(outputs(scaled) / unit, outputs(fill), rtol=1e-6)
        assert (scaled.summary, scaled.warnings) == (fill.summary, fill.warnings)


@pytest.mark.parametrize("shift", [0, -2])
def test_units_and_order_change_nothing_with_zeros_or_negatives(shift):
    rng = np.random.default_rng(9)
    for spare in 3, 12, 50:
        values = with_gaps(rng, rng.poisson(product(rng, (8, 10), 1) / 8), spare)
        values += shift
        expected = outputs(fill_gaps(values)).swapaxes(1, 2)[:, ::-1]
        assert_allclose(outputs(fill_gaps(7 * values.T[::-1])) / 7, expected, atol=1e-5)


@every_method
@pytest.mark.parametrize("shape", [(7, 11), (8, 8), (3, 5, 4)])
def test_reordering_or_transposing_changes_nothing(method, shape):
    rng = np.random.default_rng(3)
    for spare in 0, 3, 15, 35:
        values = with_gaps(rng, noisy(rng, shape), spare)
        order = np.ix_(*map(rng.permutation, shape))
        expected = [table[order].T for table in outputs(fill_gaps(values, method))]
        assert_allclose(outputs(fill_gaps(values[order].T, method)), expected, rtol=1e-5)


@pytest.mark.slow
@every_method
def test_every_mask_of_a_small_table_fills_just_the_determined_cells(method):
    truth = noisy(np.random.default_rng(4), (3, 3))
    for bits in range(1, 2**9):
        mask = (bits >> np.arange(9) & 1).reshape(3, 3) > 0
        fill, expected = fill_gaps(hide(truth, mask), method), determined(mask)
        assert (np.isfinite(outputs(fill)) == expected).all()
        assert_array_equal(fill.filled[mask], truth[mask])
        assert any("empty" in warning for warning in fill.warnings) != expected.all()


@every_method
def test_beyond_two_factors_rank_decides_which_cells_are_filled(method):
    rng = np.random.default_rng(5)
    for _ in range(30):
        truth = product(rng, (3, 4, 3))
        mask = rng.permutation(36).reshape(truth.shape) < rng.integers(3, 12)
        assert_allclose(fill_gaps(hide(truth, mask), method).filled, hide(truth, determined(mask)))


def test_levels_that_are_all_linked_may_still_leave_cells_open():
    mask = np.zeros((2, 2, 2), dtype=bool)
    mask[0, 0, 0] = mask[0, 1, 1] = mask[1, 0, 1] = True
    assert_array_equal(np.isfinite(fill_gaps(hide(np.ones((2, 2, 2)), mask)).filled), mask)


@pytest.mark.parametrize("shape", [(5, 7), (3, 4, 3)])
def test_measuring_the_named_cells_connects_the_table_in_the_promised_number(shape):
    rng = np.random.default_rng(6)
    for _ in range(10):
        truth = noisy(rng, shape)
        mask = rng.permutation(truth.size).reshape(shape) < 6
        warning = fill_gaps(hide(truth, mask), "X2").warnings[0]
        for _ in range(int(re.search(r"takes (\d+) more", warning)[1])):
            warning = fill_gaps(hide(truth, mask), "X2").warnings[0]
            levels = re.findall(r"(?:row|column|level) (\d+)", warning)
            mask[tuple(int(level) - 1 for level in levels)] = True
        assert "would connect the table" in warning
        assert determined(mask).all()


AWKWARD = {
    "small whole numbers": lambda rng, shape: rng.integers(-2, 3, shape),
    "mostly zeros": lambda rng, shape: rng.poisson(0.5, shape),
    "signs": lambda rng, shape: rng.choice([-1, 1], shape),
    "negative": lambda rng, shape: -noisy(rng, shape),
    "no pattern": lambda rng, shape: rng.lognormal(0, 6, shape),
    "nearly constant": lambda rng, shape: 1e9 + rng.normal(0, 1e-4, shape),
    "wild": lambda rng, shape: rng.standard_cauchy(shape) ** 3,
}


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_values_end_in_an_answer_or_a_message(kind):
    rng = np.random.default_rng(7)
    for _ in range(25):
        shape = tuple(rng.integers(1, 7, rng.choice([2, 2, 3])))
        mask = rng.random(shape) < rng.uniform(0.3, 1)
        mask.flat[0] = True
        values = hide(AWKWARD[kind](rng, shape), mask)
        best = fill_gaps(values)
        assert (np.isfinite(outputs(best)) == determined(mask)).all()
        assert not ((best.low > best.filled) | (best.filled > best.high)).any()
        for method in METHODS:
            try:
                fill = fill_gaps(values, method)
            except InputError as error:
                assert "The cell at" in str(error)
                continue
            assert_array_equal(fill.filled[mask], values[mask])
            assert fill.warnings or (fill.converged and np.isfinite(fill.filled).all())


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_values_with_order_bounds_and_limits_get_a_fill_inside_them(kind):
    rng = np.random.default_rng(10)
    for _ in range(12):
        shape = tuple(rng.integers(1, 8, rng.choice([2, 2, 3])))
        truth = AWKWARD[kind](rng, shape).astype(float)
        mask = rng.random(shape) < rng.uniform(0.3, 1)
        mask.flat[0] = True
        limit = np.median(truth)
        under = ~mask & (truth < limit) & (rng.random() < 0.5)
        cells = np.where(under, f"<{limit}", hide(truth, mask).astype(object))
        low, high = [(-np.inf, np.inf), (truth.min(), truth.max() + 1)][rng.integers(2)]
        best = fill_gaps(cells, ordered=True, bounds=(low, high))
        assert np.isfinite(outputs(best))[:, determined(mask) | under].all()
        assert not ((best.low > best.filled) | (best.filled > best.high)).any()
        assert not ((best.low < low) | (best.high > high) | (under & (best.high >= limit))).any()


@every_method
def test_progress_rises_to_one_and_the_input_is_left_alone(method):
    rng, reports = np.random.default_rng(8), []
    values = with_gaps(rng, noisy(rng, (8, 9)), 30)
    original = values.copy()
    fill = fill_gaps(values, method, progress=reports.append)
    assert len(reports) > 2 and reports == sorted(reports) and reports[-1] == 1
    assert_array_equal(values, original)
    assert_array_equal(outputs(fill), outputs(fill_gaps(values, method)))
