"""Forty visitors edit 5×5 tables on one server: alone, and beside two of the heaviest jobs."""

import argparse
import asyncio
import itertools
import time
from collections.abc import Callable, Coroutine
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import psutil
from numpy.typing import NDArray
from scipy import stats

from deploy.servers import app_server, free_ports
from ui.display.formats import statistic

from .visitor import visit

_VISITORS = 40
_SECONDS_BETWEEN_EDITS = 10


@dataclass
class Tally:
    first_answers: list[float] = field(default_factory=list)
    answers: list[float] = field(default_factory=list)
    exact_answers: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    peak_bytes: int = 0


def as_query(table: NDArray[np.int64]) -> str:
    return "table=" + ";".join(",".join(map(str, row)) for row in table)


def answer_for(table: NDArray[np.int64]) -> str:
    return f"X² = {statistic(stats.chi2_contingency(table).statistic)},"


async def student(port: int, seed: int, edits: int, tally: Tally) -> None:
    """Everyone arrives at once, with a table of their own so that no cache helps."""
    rng = np.random.default_rng(seed)
    table = rng.poisson(rng.uniform(3, 20), (5, 5)) + 1
    async with visit(port, "independence") as visitor:
        start = time.perf_counter()
        await visitor.open(as_query(table))
        await visitor.sees(answer_for(table))
        tally.first_answers.append(time.perf_counter() - start)
        due = time.perf_counter() + rng.uniform(0, _SECONDS_BETWEEN_EDITS)
        for _ in range(edits):
            await asyncio.sleep(due - time.perf_counter())
            due += _SECONDS_BETWEEN_EDITS
            table[0, 0] += 1
            wanted, start = answer_for(table), time.perf_counter()
            await visitor.edit_first_cell(table[0, 0])
            await visitor.sees(wanted)
            tally.answers.append(time.perf_counter() - start)
            try:
                async with asyncio.timeout(due - time.perf_counter()):
                    await visitor.until(lambda: visitor.finished)
                tally.exact_answers.append(time.perf_counter() - start)
            except TimeoutError:
                tally.exact_answers.append(np.inf)
        tally.errors += visitor.errors


async def longest_exact_test(port: int, seed: int) -> None:
    rng = np.random.default_rng(seed)
    async with visit(port, "independence") as visitor:
        while True:
            await visitor.open(as_query(rng.poisson(12, (7, 7))))
            await visitor.until(lambda: visitor.finished)
            await visitor.click("Work longer on the exact p")
            await visitor.until(lambda: visitor.finished)


async def longest_experiment(port: int, seed: int) -> None:
    async with visit(port, "gap_filling") as visitor:
        for run in itertools.count(1000 * seed):
            await visitor.open(f"tab=simulator&censoring=random&draws=2000&seed={run}")
            await visitor.until(lambda: visitor.finished)
            await visitor.click("Run the experiment")
            await visitor.until(lambda: visitor.finished)


HeavyJob = Callable[[int, int], Coroutine[Any, Any, None]]
SCENES: dict[str, tuple[HeavyJob, ...]] = {
    "40 visitors": (),
    "and two longest exact tests": (longest_exact_test,) * 2,
    "and two longest experiments": (longest_experiment,) * 2,
}


async def watch_memory(pid: int, tally: Tally) -> None:
    server = psutil.Process(pid)
    while True:
        tally.peak_bytes = max(tally.peak_bytes, server.memory_info().rss)
        await asyncio.sleep(0.05)


async def lesson(port: int, pid: int, heavy: tuple[HeavyJob, ...], edits: int) -> Tally:
    tally = Tally()
    async with asyncio.TaskGroup() as group:
        background = [group.create_task(job(port, seed)) for seed, job in enumerate(heavy)]
        background.append(group.create_task(watch_memory(pid, tally)))
        await asyncio.gather(*(student(port, seed, edits, tally) for seed in range(_VISITORS)))
        for task in background:
            task.cancel()
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=6, choices=range(1, 31), metavar="1..30")
    edits = parser.parse_args().edits
    print("| Load | Median | 95% within | Exact p, median | All in, cold | Errors | Peak memory |")
    print("|---|---|---|---|---|---|---|")
    for name, heavy in SCENES.items():
        (port,) = free_ports(1)
        with app_server(port) as server:
            tally = asyncio.run(lesson(port, server.pid, heavy, edits))
        seconds = (
            *np.percentile(tally.answers, [50, 95]),
            np.median(tally.exact_answers),
            max(tally.first_answers),
        )
        times = " | ".join(f"{x:.2f} s" if x < np.inf else "after 10 s" for x in seconds)
        print(f"| {name} | {times} | {len(tally.errors)} | {tally.peak_bytes / 1e6:.0f} MB |")


if __name__ == "__main__":
    main()
