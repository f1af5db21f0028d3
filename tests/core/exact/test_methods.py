"""Each method by itself, since a small input would otherwise reach only the first."""

from contextlib import suppress
from functools import cache

import numpy as np
import pytest

from core.exact.bounds.inversion import (
    enclosing_series,
    lattice_bounds,
    lattice_step,
    smoothed_bounds,
)
from core.exact.bounds.tail_bound import bound_by_cells, bound_by_columns
from core.exact.direct.integer_sums import integer_log_p
from core.exact.model.budget import OverBudgetError
from core.exact.network.graph import build_network
from core.exact.network.paths import log_extreme_paths, network_log_p
from core.exact.routes import by_network_around_ties
from tests.core.exact.brute_force import STATISTICS, HugeOutcomes
from tests.core.exact.cases import Case, new_meter, small_case


@cache
def small_problems(statistic):
    """Problems, each with its ln p by brute force."""
    cases = [small_case(seed) for seed in range(1000, 1060)]
    pairs = [(case.problem(statistic), case.outcomes.log_p(statistic)) for case in cases]
    return [(problem, truth) for problem, truth in pairs if problem.threshold > 0]


@pytest.mark.parametrize("statistic", STATISTICS)
def test_the_network_by_complement_and_by_exits(statistic):
    for problem, truth in small_problems(statistic):
        for log_negligible in [problem.log_negligible, *[None] * (truth > -12)]:
            layers = build_network(problem, problem.threshold, log_negligible, new_meter())
            log_p = log_extreme_paths(layers, problem.threshold, new_meter())
            assert log_p == pytest.approx(truth, abs=1e-7)


@pytest.mark.parametrize("statistic", STATISTICS)
def test_integer_sums(statistic):
    for problem, truth in small_problems(statistic):
        assert integer_log_p(problem, new_meter()) == pytest.approx(truth, abs=1e-7)


def test_bounds_around_blurred_ties_hold_the_truth():
    for weights in ([1e-7, 1, 2, 3], [1e-20, 1, 2, 3], [1e-9, 1e-9, 1, 1]):
        case = Case([1, 2, 5, 4], weights)
        bounds = by_network_around_ties(case.problem("pearson"), new_meter())
        assert bounds.log_low - 1e-7 <= case.outcomes.log_p("pearson") <= bounds.log_high + 1e-7


def test_lattice_bounds_hold_the_truth():
    answered = 0
    for problem, truth in small_problems("pearson"):
        if step := lattice_step(problem):
            meter = new_meter()
            meter.allow(0.05)
            with suppress(OverBudgetError):
                bounds = lattice_bounds(problem, meter, step)
                assert bounds.log_low - 1e-12 <= truth <= bounds.log_high + 1e-12
                answered += bounds.within(1e-6)
    assert answered >= 30


@pytest.mark.slow
@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize(
    "case",
    [
        Case([21, 9, 6, 4], [0.37, 0.29, 0.211, 0.129]),
        Case([[14, 9, 3, 8, 4], [7, 10, 14, 5, 12]]),
    ],
)
def test_smoothed_bounds_hold_the_truth_by_brute_force(case, statistic):
    bounds = smoothed_bounds(case.problem(statistic), new_meter())
    assert bounds.within(0.01)
    assert bounds.log_low <= case.outcomes.log_p(statistic) <= bounds.log_high


@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize("seed", range(8))
def test_smoothed_bounds_hold_the_networks_answer(seed, statistic):
    generator = np.random.default_rng(seed)
    weights = generator.uniform(1, 3, 6)
    shares = weights * np.exp(generator.normal(0, 0.1 + 0.04 * seed, (2, 6)))
    counts = [generator.multinomial(150, line / line.sum()).tolist() for line in shares]
    problem = (Case(counts) if seed % 2 else Case(counts[0], weights.tolist())).problem(statistic)
    bounds = smoothed_bounds(problem, new_meter())
    assert bounds.within(0.01)
    truth = network_log_p(problem, problem.threshold, new_meter())
    assert bounds.log_low <= truth <= bounds.log_high


@pytest.mark.parametrize(("nodes", "decay"), [(5, 0.8), (40, 0.05), (101, 0.3)])
def test_the_two_series_enclose_the_step(nodes, decay):
    points = np.linspace(0, nodes, 3001)[:-1]
    step = np.exp(-decay * points) / -np.expm1(-decay * nodes)
    waves = np.exp(2j * np.pi * np.outer(points, np.arange(nodes)) / nodes)
    below, above = (2 * (waves @ c).real - c[0].real for c in enclosing_series(nodes, decay))
    assert (below <= step + 1e-12).all()
    assert (step <= above + 1e-12).all()


@pytest.mark.parametrize("statistic", STATISTICS)
def test_tail_bounds_hold_the_truth(statistic):
    for problem, truth in small_problems(statistic):
        assert bound_by_cells(problem) >= truth - 1e-12
        assert bound_by_columns(problem, new_meter()) >= truth - 1e-12


@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize("huge", [10**3, 10**5, 10**8, 10**12])
def test_the_tail_bound_holds_where_one_cell_has_almost_every_case(huge, statistic):
    table = [[0, 0, 3, 1], [huge, 5, 1, 0]]
    truth = HugeOutcomes.of_table(table).log_p(statistic)
    assert truth <= bound_by_cells(Case(table).problem(statistic)) < truth / 4
