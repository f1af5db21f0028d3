"""A worked example, and a short way to write its table."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from .cells import labelled_table


@dataclass(frozen=True, eq=False)
class Example:
    """``complete`` holds the values that were hidden to make a table with gaps."""

    table: pd.DataFrame
    about: str
    settings: dict[str, Any] = field(default_factory=dict)
    complete: pd.DataFrame | None = None


def example_table(rows: str, columns: str, cells: Any) -> pd.DataFrame:
    """Labels are written as "Variable: first, second"."""
    (factor, _, labels), (heading, _, names) = rows.rpartition(": "), columns.rpartition(": ")
    return labelled_table(cells, [labels.split(", ")], names.split(", "), [factor], heading)


def layered_example(layers: str, rows: str, columns: str, tables: Any) -> pd.DataFrame:
    name, _, labels = layers.rpartition(": ")
    parts = [example_table(rows, columns, cells) for cells in tables]
    return pd.concat(parts, keys=labels.split(", "), names=[name])


def numbered(name: str, first: int, last: int) -> str:
    return f"{name}: {', '.join(map(str, range(first, last + 1)))}"
