"""A server's memory through many uploads in turn, many at once, and the largest inputs. Linux."""

import argparse
import asyncio
import re
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from core.limits import MAX_CELLS, MAX_FILE_BYTES, MAX_RECORDS
from deploy.servers import app_server, free_ports

from .visitor import Visitor, visit

_MB = 1024**2
_SECONDS_AFTER = 45
_AT_ONCE = 30

Upload = tuple[str, bytes]


def megabytes(pid: int, field: str = "VmRSS") -> float:
    """A process's resident memory now, or with "VmHWM" at its peak."""
    (size,) = re.findall(rf"{field}:\s+(\d+) kB", Path(f"/proc/{pid}/status").read_text())
    return int(size) / 1024


def records(size: int, columns: int, words: Sequence[str] = ("never", "often", "daily")) -> bytes:
    """A survey of about ``size`` bytes, with a different ID in each record."""
    answers = np.array(words, dtype=object)
    count = min(size // (9 + (len(words[0]) + 1) * columns) - columns, MAX_RECORDS - 1)
    rows = answers[np.random.default_rng(0).integers(len(words), size=(count, columns))].tolist()
    header = ",".join(["id", *(f"q{number}" for number in range(columns))])
    lines = (f"p{number:07},{','.join(row)}" for number, row in enumerate(rows))
    return "\n".join([header, *lines]).encode()


def table(rows: int, columns: int, gaps: float = 0) -> bytes:
    rng = np.random.default_rng(0)
    cells = (rng.poisson(30, (rows, columns)) + 1).astype(str)
    cells[rng.random(cells.shape) < gaps] = ""
    header = ",".join(["group", *(f"c{number}" for number in range(columns))])
    lines = (f"r{number},{','.join(row)}" for number, row in enumerate(cells.tolist()))
    return "\n".join([header, *lines]).encode()


def largest_inputs() -> Iterator[tuple[str, Upload]]:
    # Streamlit counts the wrapping of an upload towards its limit.
    size, side = MAX_FILE_BYTES - 1000, int(MAX_CELLS**0.5)
    yield "50 MB, as many records as fit", ("independence", records(size, 3))
    yield "50 MB, 200 questions", ("independence", records(size, 200))
    yield "50 MB of one-letter answers", ("independence", records(size, 50, list("abc")))
    yield f"{side}×{side} counts", ("independence", table(side, side))
    yield f"{side}×{side} measurements with gaps", ("gap_filling", table(side, side, 0.1))
    yield f"{MAX_CELLS:,} categories", ("goodness_of_fit", table(MAX_CELLS, 1))


async def bring(visitor: Visitor, data: bytes) -> str:
    """What came of uploading a file."""
    await visitor.open()
    await visitor.settle()
    await visitor.upload("data.csv", data)
    await visitor.settle()
    if visitor.errors:
        return "turned away" if "no room" in visitor.errors[-1] else visitor.errors[-1]
    return "answered" if visitor.shows("was read as") else "not read"


async def in_turn(port: int, upload: Upload, visits: int) -> list[str]:
    outcomes = []
    for _ in range(visits):
        async with visit(port, upload[0]) as visitor:
            outcomes.append(await bring(visitor, upload[1]))
    return outcomes


async def at_once(port: int, upload: Upload, visits: int) -> list[str]:
    """Nobody leaves until all have had their turn."""
    everyone = asyncio.Barrier(visits)

    async def stay() -> str:
        async with visit(port, upload[0]) as visitor:
            outcome = await bring(visitor, upload[1])
            await everyone.wait()
        return outcome

    return await asyncio.gather(*(stay() for _ in range(visits)))


def measure(name: str, upload: Upload, visits: int, together: bool, linger: float = 0) -> None:
    (port,) = free_ports(1)
    with app_server(port) as server:
        before = megabytes(server.pid)
        outcomes = Counter(asyncio.run((at_once if together else in_turn)(port, upload, visits)))
        time.sleep(linger)
        after = f"{megabytes(server.pid):.0f} MB" if linger else ""
        peak = megabytes(server.pid, "VmHWM")
    told = ", ".join(f"{count} {outcome}" for outcome, count in outcomes.items())
    print(f"| {name} | {told} | {before:.0f} MB | {peak:.0f} MB | {after} |", flush=True)


def main() -> None:
    scenes = ["turn", "crowd", "largest"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenes", nargs="+", choices=scenes, default=scenes)
    parser.add_argument("--visits", type=int, default=100, help="of 20 MB, in turn")
    parser.add_argument("--each", type=int, default=3, help="visitors with each largest input")
    asked = parser.parse_args()
    print(f"| Load | Visitors | Before | Peak | {_SECONDS_AFTER} s after |\n|---|---|---|---|---|")
    survey = "independence", records(20 * _MB, 8)
    if "turn" in asked.scenes:
        measure("20 MB, in turn", survey, asked.visits, False, _SECONDS_AFTER)
    if "crowd" in asked.scenes:
        measure("20 MB, at once", survey, _AT_ONCE, True, _SECONDS_AFTER)
    if "largest" in asked.scenes:
        for name, upload in largest_inputs():
            measure(f"{name}, at once", upload, asked.each, True)


if __name__ == "__main__":
    main()
