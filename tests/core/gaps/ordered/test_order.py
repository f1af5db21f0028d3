"""The order of levels: when it is used, what it gains, and what must not depend on it."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from threadpoolctl import threadpool_info, threadpool_limits

from core import InputError, fill_gaps
from core.gaps import censor_blocks
from core.gaps.ordered.covariance import Covariance, Model
from tests.core.gaps.tables import hide, noisy, with_gaps

MONTHS = pd.date_range("2001", periods=12, freq="MS").strftime("%b")


def surface(rng, shape=(14, 12)):
    """A ridge that runs across the table, as a birth cohort's does."""
    age, year = np.indices(shape)
    ridge = np.sin(age / 3 - year / 4 + rng.uniform(0, 6))
    return 50 * np.exp(age / shape[0] + ridge / 3 + rng.normal(0, 0.02, shape))


def dated(values):
    return pd.DataFrame(values, range(1990, 1990 + len(values)), MONTHS)


def outputs(fill):
    return np.array([fill.filled, fill.low, fill.high])


def error(fill, truth):
    return np.sqrt(np.mean((fill.filled - truth)[fill.gaps] ** 2))


def coverage(fill, truth):
    return ((fill.low <= truth) & (truth <= fill.high))[fill.gaps].mean()


def test_the_covariance_and_its_slopes_match_their_definition():
    rng, shape = np.random.default_rng(0), (4, 3)
    model = Model(shape, [np.arange(4.0), np.arange(3.0)], 0.1, 10)
    mask = rng.random(shape) < 0.8
    covariance = Covariance(model, [np.arange(size) for size in shape], mask)
    i, j = (np.abs(np.subtract.outer(at, at)) for at in np.nonzero(mask))
    across = np.flatnonzero(mask)
    down = np.ravel_multi_index(np.nonzero(mask), shape, order="F")

    def defined(parameters):
        noise, row, column, *rest = np.exp(parameters)
        l1, v1, l2, v2, l3, v3, l4, v4, both, length, by_rows, by_columns = rest

        def matern(lag, length):
            return (1 + 3**0.5 * lag / length) * np.exp(-(3**0.5) * lag / length)

        def series(time):
            return np.exp(-np.abs(np.subtract.outer(time, time)) / length)

        main = 10 + row * (i == 0) + column * (j == 0) + v1 * matern(i, l1) + v3 * matern(j, l3)
        curves = v2 * matern(i, l2) * (j == 0) + v4 * matern(j, l4) * (i == 0)
        joint = both * matern(i, l2) * matern(j, l4) + by_rows * series(across)
        return main + curves + joint + by_columns * series(down) + noise * (i + j == 0)

    parameters, vector = rng.normal(size=15), rng.normal(size=len(i))
    covariance.update(parameters)
    slopes = [(defined(parameters + h) - defined(parameters - h)) / 2e-6 for h in 1e-6 * np.eye(15)]
    assert_allclose(covariance.inverse(), np.linalg.inv(defined(parameters)), atol=1e-9)
    assert_allclose(covariance.slopes_times(vector), slopes @ vector, atol=1e-6)
    assert_allclose(
        covariance.slope_traces(np.outer(vector, vector)), slopes @ vector @ vector, 1e-5
    )


@pytest.mark.slow
@pytest.mark.parametrize("blocks", [False, True])
def test_order_cuts_the_error_and_the_intervals_hold(blocks):
    rng, ratios, held = np.random.default_rng(1), [], []
    for seed in range(25):
        truth = surface(rng)
        values = hide(truth, censor_blocks(truth.shape, seed=seed))
        table = dated(values if blocks else with_gaps(rng, truth, 50))
        fill, plain = fill_gaps(table), fill_gaps(table, ordered=False)
        if np.isfinite(plain.filled).all():
            ratios.append(error(fill, truth) / error(plain, truth))
            held.append([coverage(fill, truth), coverage(plain, truth)])
    assert np.mean(ratios) < 0.6
    assert np.mean(held, axis=0).min() > 0.88


def test_an_order_that_means_nothing_costs_little():
    rng, errors = np.random.default_rng(2), []
    for _ in range(12):
        truth = noisy(rng, (10, 12))
        values = with_gaps(rng, truth, 40)
        errors.append([error(fill_gaps(values, ordered=flag), truth) for flag in (True, False)])
    ordered, plain = np.mean(errors, axis=0)
    assert ordered < 1.06 * plain


@pytest.mark.parametrize("rows", [14, 90])
@pytest.mark.parametrize("named", [False, True])
def test_shuffling_transposing_and_units_change_nothing(rows, named):
    rng = np.random.default_rng(3)
    table = dated(hide(surface(rng, (rows, 12)), rng.random((rows, 12)) < 0.6))
    table = table.rename(index="G{}x".format) if named else table
    fill = fill_gaps(table)
    assert fill.ordered == (not named, True)
    down, across = rng.permutation(rows), rng.permutation(12)
    other = fill_gaps(table.iloc[down, across].T * 1000)
    expected = outputs(fill)[:, down][:, :, across].swapaxes(1, 2)
    assert_allclose(outputs(other) / 1000, expected, rtol=1e-5)


def test_only_labels_that_show_an_order_or_a_flag_change_the_fill():
    rng = np.random.default_rng(4)
    values = with_gaps(rng, surface(rng), 60)
    plain, named = fill_gaps(values), pd.DataFrame(values).rename(index="G{}".format)
    for table in pd.DataFrame(values), named:
        assert_array_equal(outputs(fill_gaps(table)), outputs(plain))
    assert_array_equal(outputs(fill_gaps(dated(values), ordered=[False, False])), outputs(plain))
    assert_allclose(fill_gaps(values, ordered=[True, True]).filled, fill_gaps(dated(values)).filled)
    assert fill_gaps(dated(values), ordered=[False, None]).ordered == (False, True)
    assert_array_equal(fill_gaps(dated(values), "X2").filled, fill_gaps(values, "X2").filled)


def test_a_missing_year_is_filled_between_others_but_not_after_the_last():
    truth = surface(np.random.default_rng(5))
    values = truth.copy()
    values[[6, 13]] = np.nan
    fill = fill_gaps(dated(values))
    assert_allclose(fill.filled[6], truth[6], rtol=0.08)
    assert np.isnan(fill.filled[13]).all()
    assert "12 cells stay empty" in fill.warnings[0]
    assert "neighbouring levels alone" in fill.warnings[1]


def test_tiles_of_a_large_table_gain_from_order_too():
    rng = np.random.default_rng(6)
    truth = surface(rng, (60, 60))
    values = hide(truth, rng.random(truth.shape) < 0.4)
    fill = fill_gaps(values, ordered=True)
    assert error(fill, truth) < 1.5 * 0.02 * np.sqrt(np.mean(truth**2))
    assert 0.92 < coverage(fill, truth) < 0.98


def test_the_libraries_get_their_threads_back():
    def threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    rng, during = np.random.default_rng(8), []
    table = dated(with_gaps(rng, surface(rng), 20))
    fill_gaps(table)
    with threadpool_limits(2):
        fill_gaps(table, progress=lambda _: during.append(threads()))
        assert {1} in during and threads() == {2}


def test_an_exact_product_stays_exact():
    rng = np.random.default_rng(7)
    truth = noisy(rng, (6, 12), 0)
    assert_allclose(fill_gaps(dated(with_gaps(rng, truth, 3))).filled, truth)


def test_it_says_when_the_order_could_not_be_used():
    fill = fill_gaps([[1, 2, 3], [2, 5, None], [3, 6, 8]], ordered=True)
    assert fill.ordered == (False, False)
    assert "at least 10 observed values" in fill.notes[0]


@pytest.mark.parametrize("ordered", [[True], "yes", [True, "no"], 2, [[1], [0]]])
def test_bad_flags_are_refused(ordered):
    with pytest.raises(InputError, match="each of the table's 2 factors"):
        fill_gaps([[1, 2], [3, None]], ordered=ordered)
