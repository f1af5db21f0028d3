"""Exact p-values: what the reference inputs get, and the CPU time beside R's ``fisher.test``."""

import math
import statistics
import subprocess
import time
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from core import PValue, exact_goodness_of_fit, exact_independence
from core.exact import STATISTICS
from core.exact.model.budget import BUDGETS, Meter
from core.exact.model.problem import Problem, table_problem
from core.exact.simulation.estimate import simulated_p
from tests.reference import load

_R_SCRIPT = Path(__file__).with_name("exact_times.R")
_R_PATIENCE_SECONDS = 15
_R_WORKSPACE = 2e7
_HARD_INPUTS = (
    ((2, 3), 10**9),
    ((3, 3), 20_000),
    ((5, 5), 100),
    ((50, 50), 5000),
    ((500, 500), 2000),
    ((500, 500), 10**12),
    ((5000,), 3000),
    ((20,), 10**12),
)


def timed(call: Callable[[], PValue]) -> tuple[float, PValue]:
    """The best CPU time of five calls, or of as many as start within a second, as in R."""
    seconds: list[float] = []
    while len(seconds) < 5 and sum(seconds) < 1:
        start = time.process_time()
        p = call()
        seconds.append(time.process_time() - start)
    return min(seconds), p


def timed_in_r(table: Any, mode: str, size: float) -> tuple[float, float] | None:
    """Seconds and p, or None where R refuses or takes too long."""
    text = "".join(" ".join(map(str, row)) + "\n" for row in table)
    with suppress(subprocess.TimeoutExpired):
        answer = subprocess.run(
            ["Rscript", _R_SCRIPT, mode, str(size)],
            input=text,
            capture_output=True,
            text=True,
            check=True,
            timeout=_R_PATIENCE_SECONDS,
        ).stdout
        if answer:
            seconds, p = map(float, answer.split())
            return seconds, p
    return None


def reference_tables(tables: list[list[list[int]]]) -> None:
    print("Table      n  Kind       p             Seconds  R seconds")
    ratios = []
    settled = settled_with_more = 0
    for table in tables:
        seconds, p = timed(partial(exact_independence, table))
        settled += p.method != "simulated"
        longer = exact_independence(table, budget="large") if p.method == "simulated" else p
        settled_with_more += longer.method != "simulated"
        line = f"{len(table)}×{len(table[0]):<3} {np.sum(table):6}  {p.method:9}  {p.value:<12.7g}"
        line += f"{seconds:9.3f}"
        if in_r := timed_in_r(table, "exact", _R_WORKSPACE):
            line += f"{in_r[0]:11.3f}"
            if p.method != "simulated":
                ratios.append(seconds / in_r[0])
            if not math.isclose(p.value, in_r[1], rel_tol=1e-6):
                line += f"  R has p = {in_r[1]:.7g}"
        print(line)
    print(f"Exact or bounded: {settled} of {len(tables)}; {settled_with_more} with a large budget")
    print(
        f"Time over R's, geometric mean of {len(ratios)}: {statistics.geometric_mean(ratios):.2f}"
    )


def reference_fits(cases: list[dict[str, Any]]) -> None:
    results = [
        timed(partial(exact_goodness_of_fit, case["observed"], case["expected"], statistic))
        for case in cases
        for statistic in STATISTICS
    ]
    kinds = [p.method for _, p in results]
    print(
        f"Goodness of fit: {kinds.count('exact')} exact and {kinds.count('bounded')} bounded "
        f"of {len(kinds)}, the slowest in {max(seconds for seconds, _ in results):.2f} s"
    )


def two_by_two() -> None:
    tables = [
        [[n // 4 + shift, n // 4 - shift], [n // 5, n - n // 4 * 2 - n // 5]]
        for n in (10**power for power in range(2, 10))
        for shift in (0, n // 5, math.isqrt(n) - n // 36, -(n // 36))
    ]
    slowest = max(
        timed(partial(exact_independence, table, statistic))[0]
        for table in tables
        for statistic in STATISTICS
    )
    print(f"2×2 up to a billion cases, the slowest of {3 * len(tables)}: {1000 * slowest:.1f} ms")


def _simulate(problem: Problem) -> PValue:
    return simulated_p(problem, 0, Meter(BUDGETS["default"]))


def simulation() -> None:
    generator = np.random.default_rng(0)
    for cases in (50, 200, 1000, 10_000, 1_000_000):
        table = generator.multinomial(cases, [1 / 25] * 25).reshape(5, 5)
        problem = table_problem(table, "probability")
        seconds, p = timed(partial(_simulate, problem))
        if in_r := timed_in_r(table, "simulate", p.draws):
            print(
                f"Simulating {p.draws:,} tables of 5×5 with {cases:,} cases: {seconds:.3f} s, "
                f"{seconds / in_r[0]:.2f} of R's time"
            )


def hard_inputs() -> None:
    """Memory is traced in a call of its own, since tracing slows the work."""
    generator = np.random.default_rng(0)
    for shape, cases in _HARD_INPUTS:
        cells = math.prod(shape)
        counts = generator.multinomial(cases, np.full(cells, 1 / cells)).reshape(shape)
        test = exact_independence if len(shape) == 2 else exact_goodness_of_fit
        call = partial(test, counts, statistic="probability")
        seconds, p = timed(call)
        tracemalloc.start()
        call()
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        size = "×".join(map(str, shape))
        print(f"{size} cells, {cases:.3g} cases: {p.method}, {seconds:.2f} s, {peak / 1e6:.0f} MB")


if __name__ == "__main__":
    reference = load("exact")
    reference_tables([case["table"] for case in reference["independence"]])
    reference_fits(reference["goodness_of_fit"])
    two_by_two()
    simulation()
    hard_inputs()
