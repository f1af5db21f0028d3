"""A table as it was read: its size, its totals and its cells."""

import pandas as pd

from core.wording import counted

from ...display.tables import show_table

_TOTAL = "Total"


def size_of(table: pd.DataFrame, kind: str) -> str:
    if kind in ("frequencies", "values"):
        noun = "category" if len(table) == 1 else "categories"
        return f"{len(table):,} {noun}, N = {_counts(table, kind).to_numpy().sum():,}"
    layers = table.index.unique(0).size if kind == "counts" and table.index.nlevels > 1 else 1
    size = f"{counted(len(table) // layers, 'row')} by {counted(table.shape[1], 'column')}"
    if kind == "measurements":
        return f"{size}, with {counted(int(table.isna().to_numpy().sum()), 'gap')}"
    size += f" in {layers:,} layers" if layers > 1 else ""
    return f"{size}, N = {_counts(table, kind).to_numpy().sum():,}"


def show_with_totals(table: pd.DataFrame, kind: str, most_rows: int, most_columns: int) -> None:
    if kind != "measurements":
        table = _with_totals(table, kind)
    show_table(table, digits=15, most_rows=most_rows, most_columns=most_columns)


def _counts(table: pd.DataFrame, kind: str) -> pd.DataFrame:
    return (table if kind == "counts" else table.iloc[:, :1]).apply(pd.to_numeric, errors="coerce")


def _with_totals(table: pd.DataFrame, kind: str) -> pd.DataFrame:
    counts = _counts(table, kind)
    if kind == "counts":
        table = counts = pd.concat([counts, counts.sum(axis=1).rename(_TOTAL)], axis=1)
    sums = counts.sum().tolist()
    last = (_TOTAL, *[""] * (table.index.nlevels - 1))
    labels = [*table.index, last if len(last) > 1 else _TOTAL]
    cells = [*table.astype(object).to_numpy(), sums + [""] * (table.shape[1] - len(sums))]
    return pd.DataFrame(cells, pd.Index(labels).set_names(table.index.names), table.columns, object)
