"""Prints gap filling's accuracy, coverage, speed and memory as Markdown tables."""

import argparse
import importlib.util
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

from core.gaps import PAPER_TABLE

from . import gaps_accuracy, gaps_speed
from .gaps_tables import KINDS, Maker


def always(table: pd.DataFrame) -> Maker:
    return lambda _: table


def read_folder(folder: Path) -> dict[str, Maker]:
    paths = sorted(folder.glob("*.csv"))
    if not paths:
        raise SystemExit(f"There is no CSV file in {folder}.")
    return {path.stem: always(pd.read_csv(path, index_col=0).astype(float)) for path in paths}


def released_fill(checkout: Path) -> Callable[..., Any]:
    """``fill_gaps`` of another checkout, whose ``core`` is loaded under another name."""
    spec = importlib.util.spec_from_file_location("released", checkout / "core" / "__init__.py")
    assert spec and spec.loader
    module = sys.modules["released"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.fill_gaps


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folders", nargs="*", type=Path, help="complete CSV tables, with row and column labels"
    )
    parser.add_argument("--masks", type=int, default=50, help="for each table and way of hiding")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--release", type=Path, help="a checkout of a release to compare with")
    parser.add_argument("--peers", action="store_true", help="also score scikit-learn's imputers")
    parser.add_argument("--only", choices=["real", "simulated", "speed"])
    options = parser.parse_args()
    release = released_fill(options.release) if options.release else None
    run = gaps_accuracy.Run(options.masks, options.seed, release, options.peers)
    if options.only in (None, "real"):
        for folder in options.folders:
            run.report(folder.name, read_folder(folder))
    if options.only in (None, "simulated"):
        run.report("Simulated", KINDS)
        run.report("Published", {"the paper's": always(pd.DataFrame(PAPER_TABLE))})
    if options.only in (None, "speed"):
        gaps_speed.report(release)


if __name__ == "__main__":
    main()
