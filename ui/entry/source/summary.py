"""A table as it was read: its size, its totals and its cells."""

import pandas as pd

from core.wording import counted
from core.writing import Table

from ...display.tables import show_table


def size_of(table: pd.DataFrame, kind: str) -> str:
    if kind in ("frequencies", "values"):
        noun = "category" if len(table) == 1 else "categories"
        return f"{len(table):,} {noun}, N = {_counts(table.iloc[:, :1]).to_numpy().sum():,}"
    layers = table.index.unique(0).size if kind == "counts" and table.index.nlevels > 1 else 1
    size = f"{counted(len(table) // layers, 'row')} by {counted(table.shape[1], 'column')}"
    if kind == "measurements":
        return f"{size}, with {counted(int(table.isna().to_numpy().sum()), 'gap')}"
    size += f" in {layers:,} layers" if layers > 1 else ""
    return f"{size}, N = {_counts(table).to_numpy().sum():,}"


def show_with_totals(table: pd.DataFrame, kind: str, most_rows: int, most_columns: int) -> None:
    shown = Table(table, digits=15)
    if kind == "counts":
        shown = Table(_counts(table), totals="both")
    elif kind != "measurements" and table.shape[1] == 1:
        shown = Table(_counts(table), totals="below")
    show_table(shown, most_rows=most_rows, most_columns=most_columns)


def _counts(table: pd.DataFrame) -> pd.DataFrame:
    """A saved analysis holds its numbers as text."""
    cells = table.to_numpy()
    numbers = pd.to_numeric(cells.ravel(), errors="coerce").reshape(cells.shape)
    return pd.DataFrame(numbers, table.index, table.columns)
