"""Prints gap filling's accuracy, coverage, speed and memory as Markdown tables."""

import argparse
from pathlib import Path

import pandas as pd

from core.gaps import PAPER_TABLE
from core.gaps.data.table import Floats

from . import gaps_accuracy, gaps_speed
from .gaps_tables import KINDS, Maker


def always(table: Floats) -> Maker:
    return lambda _: table


def read_folder(folder: Path) -> dict[str, Floats]:
    paths = sorted(folder.glob("*.csv"))
    if not paths:
        raise SystemExit(f"There is no CSV file in {folder}.")
    return {path.stem: pd.read_csv(path, index_col=0).to_numpy(float) for path in paths}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", nargs="?", type=Path, help="complete CSV tables, with row and column labels"
    )
    parser.add_argument("--masks", type=int, default=200, help="for each table and share kept")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", choices=["real", "simulated", "speed"])
    options = parser.parse_args()
    if options.only in (None, "real"):
        tables = read_folder(options.folder) if options.folder else {}
        tables["the paper's"] = PAPER_TABLE
        makers = {name: always(table) for name, table in tables.items()}
        gaps_accuracy.report("Real table", makers, options.masks, options.seed)
    if options.only in (None, "simulated"):
        gaps_accuracy.report("Simulated table", KINDS, options.masks, options.seed)
    if options.only in (None, "speed"):
        gaps_speed.report()


if __name__ == "__main__":
    main()
