"""Lays a fill with any number of factors out as a table."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.gaps import Fill


def unfolded(cells: NDArray[Any]) -> NDArray[Any]:
    """The last factor across, and every combination of the others down."""
    return cells.reshape(-1, cells.shape[-1])


def factor_names(fill: Fill) -> list[str]:
    return [name.capitalize() if name in ("row", "column") else name for name in fill.names]


def flat_labels(index: pd.Index) -> list[str]:
    return [" · ".join(label) if isinstance(label, tuple) else label for label in index]


def wide_table(fill: Fill, cells: NDArray[Any]) -> pd.DataFrame:
    *down, across = factor_names(fill)
    rows = pd.MultiIndex.from_product(fill.labels[:-1], names=down)
    return pd.DataFrame(
        unfolded(cells),
        index=rows if len(down) > 1 else rows.get_level_values(0),
        columns=pd.Index(fill.labels[-1], name=across),
    )


def long_table(fill: Fill, columns: dict[str, NDArray[Any]]) -> pd.DataFrame:
    cells = pd.MultiIndex.from_product(fill.labels, names=factor_names(fill))
    return pd.DataFrame({name: values.ravel() for name, values in columns.items()}, index=cells)


def filled_table(fill: Fill) -> pd.DataFrame:
    """In the form that the page reads: wide for two factors, and long for more."""
    if fill.filled.ndim == 2:
        return wide_table(fill, fill.filled)
    return long_table(fill, {"value": fill.filled})


def interval_table(fill: Fill) -> pd.DataFrame:
    source = np.select([fill.observed, np.isnan(fill.filled)], ["observed", "unknown"], "filled")
    ends = {
        name: np.where(fill.observed, np.nan, end)
        for name, end in (("low", fill.low), ("high", fill.high))
        if end is not None
    }
    return long_table(fill, {"value": fill.filled, **ends, "source": source})
