"""Whatever the input, work and memory stay within the budget and progress is reported."""

import tracemalloc

import numpy as np
import pytest

from core import exact_independence
from core.exact.model.budget import BUDGETS, Meter
from core.exact.routes import best_p
from tests.core.exact.cases import Case, random_table


def table(shape, cases):
    return random_table(np.random.default_rng(0), shape, cases, 1e18)


def fit(weights, cases):
    weights = np.sort(weights)
    counts = np.random.default_rng(0).multinomial(cases, weights / weights.sum())
    return Case(counts.tolist(), weights.tolist())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("build", "size", "cases", "statistic"),
    [
        (table, (50, 50), 5000, "probability"),
        (table, (500, 500), 2000, "g"),
        (table, (500, 500), 10**15, "pearson"),
        (table, (2, 3), 10**12, "probability"),
        (table, (2, 5000), 30_000, "pearson"),
        (table, (5, 5), 130, "probability"),
        (fit, np.ones(5000), 3000, "g"),
        (fit, np.ones(20), 10**12, "pearson"),
        (fit, np.geomspace(1e-90, 1, 200), 10**9, "probability"),
    ],
)
def test_hard_inputs_keep_to_the_budget(build, size, cases, statistic):
    problem, shares = build(size, cases).problem(statistic), []
    meter = Meter(BUDGETS["default"], shares.append)
    tracemalloc.start()
    try:
        p = best_p(problem, 0, meter)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert p.value > 0 and p.low <= p.value <= p.high <= 1
    assert peak < 700e6
    assert meter.spent < 1.5 * meter.budget.work
    assert len(shares) >= meter.spent // 2e8
    assert shares == sorted(shares)
    assert all(0 < share <= 1 for share in shares)


def test_a_hopeless_table_goes_straight_to_simulation():
    meter = Meter(BUDGETS["default"])
    problem = table((8, 8), 640).problem("probability")
    assert best_p(problem, 0, meter).draws == meter.budget.draws
    assert meter.spent < meter.budget.work / 4


@pytest.mark.parametrize(("shape", "cases"), [((4, 5), 400), ((2, 30), 900), ((50, 50), 5000)])
def test_raising_from_the_callback_cancels(shape, cases):
    def cancel(share):
        raise InterruptedError(share)

    with pytest.raises(InterruptedError) as stopped:
        exact_independence(table(shape, cases).counts, progress=cancel)
    assert stopped.value.args[0] < 0.2
