"""Beside the first release: a new 5×5 table's cost, and how many visitors one server holds."""

import argparse
import asyncio
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import psutil

from deploy.servers import app_server, free_ports

from .classroom import SECONDS_BETWEEN_EDITS, Tally, as_query, edit, homework, student
from .release import HERE, RELEASE, both_trees, launch
from .visitor import visit

_CROWDS = (30, 40, 50, 60, 75, 90, 110, 130, 150, 180, 210, 250, 300, 360)


async def cost_of_a_table(port: int, server: psutil.Process, seed: int) -> float:
    """The server's CPU seconds from an edit until the whole page is drawn."""
    table = homework(np.random.default_rng(seed))
    async with visit(port, "independence") as visitor:
        await visitor.open(as_query(table))
        await visitor.settle()
        before = sum(server.cpu_times()[:2])
        await edit(visitor, table)
        await visitor.settle()
        return sum(server.cpu_times()[:2]) - before


def mean_costs(trees: dict[str, Path], tables: int) -> dict[str, float]:
    """The trees take turns, so that both meet the same noise. The first table warms them up."""
    with ExitStack() as stack:
        servers = [
            (
                port,
                psutil.Process(stack.enter_context(app_server(port, launch(tree), cwd=tree)).pid),
            )
            for port, tree in zip(free_ports(len(trees)), trees.values(), strict=True)
        ]
        costs = [
            [asyncio.run(cost_of_a_table(*server, seed)) for server in servers]
            for seed in range(tables + 1)
        ]
    return dict(zip(trees, np.mean(costs[1:], axis=0), strict=True))


async def largest_crowd(port: int, most: int) -> int:
    """Visitors join every 10 s, until answers have been late in two rounds running."""
    tally, held, late_rounds = Tally(), 0, 0
    crowds = [size for size in _CROWDS if size < most] + [min(most, _CROWDS[-1])]
    students: list[asyncio.Task[None]] = []
    async with asyncio.TaskGroup() as group:
        for crowd in (*crowds, crowds[-1]):
            # Newcomers first edit in the next round, so a round measures the crowd before it.
            editing = len(students)
            students += [
                group.create_task(student(port, seed, len(_CROWDS) + 2, tally))
                for seed in range(editing, crowd)
            ]
            start = time.perf_counter()
            await asyncio.sleep(SECONDS_BETWEEN_EDITS)
            if not editing:
                continue
            waits = tally.waits(start)
            slowest = np.percentile(waits, 95)
            print(f"  {editing} visitors: 95% of {len(waits)} answers within {slowest:.2f} s")
            if slowest <= 1 and not tally.errors:
                held, late_rounds = editing, 0
            elif (late_rounds := late_rounds + 1) == 2:
                break
        for task in students:
            task.cancel()
    return held


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", type=int, default=30, help="for the cost of one")
    parser.add_argument("--most", type=int, default=_CROWDS[-1], help="visitors; 0 for none")
    asked = parser.parse_args()
    with both_trees() as trees:
        costs = mean_costs(trees, asked.tables)
        rows = {"Server CPU for a new 5×5 table, ms": {k: 1000 * v for k, v in costs.items()}}
        if asked.most:
            crowds = rows["Visitors with 95% of answers within 1 s"] = {}
            for (name, tree), port in zip(trees.items(), free_ports(len(trees)), strict=True):
                print(name)
                with app_server(port, launch(tree), cwd=tree):
                    crowds[name] = asyncio.run(largest_crowd(port, asked.most))
    print(f"| | {RELEASE} | {HERE} | Ratio |\n|---|---|---|---|")
    for name, row in rows.items():
        ratio = f"{row[HERE] / row[RELEASE]:.2f}" if row[RELEASE] else "–"
        print(f"| {name} | {row[RELEASE]:.0f} | {row[HERE]:.0f} | {ratio} |")


if __name__ == "__main__":
    main()
