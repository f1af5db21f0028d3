"""Lays a fill with any number of factors out as a table."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.gaps import Fill
from core.writing import Table

from ..session.cells import cell_text

_DIGITS = 6


def factor_names(fill: Fill) -> list[str]:
    return [name.capitalize() if name in ("row", "column") else name for name in fill.names]


def flat_labels(index: pd.Index) -> list[str]:
    return [" · ".join(label) if isinstance(label, tuple) else label for label in index]


def plan(fill: Fill) -> pd.DataFrame:
    """The flat index of the cell at each place of a two-way layout, or -1 where there is none.

    The last factor runs across and the others down. A design such as a Latin square, in which two
    factors tell all the plots apart, is laid out by those two.
    """
    planned, names = fill.planned, factor_names(fill)
    plots, axes = np.nonzero(planned), tuple(range(planned.ndim))
    if not planned.all():
        pairs = combinations(axes, 2)
        alone = (p for p in pairs if planned.sum(axis=tuple(set(axes) - set(p))).max() == 1)
        axes = next(alone, axes)
    *down, across = axes
    places = np.full([planned.shape[axis] for axis in axes], -1)
    places[tuple(plots[axis] for axis in axes)] = np.flatnonzero(planned)
    rows = pd.MultiIndex.from_product(
        [fill.labels[k] for k in down], names=[names[k] for k in down]
    )
    frame = pd.DataFrame(
        places.reshape(len(rows), -1),
        index=rows if len(down) > 1 else rows.get_level_values(0),
        columns=pd.Index(fill.labels[across], name=names[across]),
    )
    return frame[(frame >= 0).any(axis=1)]


def laid_out(places: pd.DataFrame, cells: NDArray[Any], nothing: Any = np.nan) -> pd.DataFrame:
    found = np.where(places >= 0, cells.ravel()[places.to_numpy()], nothing)
    return pd.DataFrame(found, places.index, places.columns)


def long_table(
    fill: Fill, columns: dict[str, NDArray[Any]], only: NDArray[np.bool_] | None = None
) -> pd.DataFrame:
    """A row for each cell that should have a value, or for ``only`` some."""
    cells = pd.MultiIndex.from_product(fill.labels, names=factor_names(fill))
    table = pd.DataFrame({name: values.ravel() for name, values in columns.items()}, index=cells)
    return table[(fill.planned if only is None else only).ravel()]


def as_read(fill: Fill, cells: NDArray[Any]) -> pd.DataFrame:
    """In the form that the page reads: wide for two fully crossed factors, and otherwise long."""
    if cells.ndim == 2 and fill.planned.all():
        return laid_out(plan(fill), cells, cells.flat[0])
    return long_table(fill, {"value": cells})


def data_table(fill: Fill) -> pd.DataFrame:
    """What was given, limits included."""
    cells = np.where(fill.observed, fill.filled, np.nan)
    if fill.limited.any():
        cells = _with_limits(fill, cells, "<", ">")
    return as_read(fill, cells)


def filled_table(fill: Fill, note: str = "Shaded cells are filled.") -> Table:
    marked = as_read(fill, fill.gaps & ~np.isnan(fill.filled)).to_numpy()
    return Table(as_read(fill, fill.filled), marked=marked, digits=_DIGITS, note=note)


def interval_table(fill: Fill) -> pd.DataFrame:
    source = np.select([fill.observed, np.isnan(fill.filled)], ["observed", "unknown"], "filled")
    ends = {
        name: np.where(fill.observed, np.nan, end)
        for name, end in (("low", fill.low), ("high", fill.high))
        if end is not None
    }
    source = _with_limits(fill, source, "filled below ", "filled above ")
    return long_table(fill, {"value": fill.filled, **ends, "source": source})


def _with_limits(fill: Fill, cells: NDArray[Any], below: str, above: str) -> NDArray[Any]:
    cells = cells.astype(object)
    for words, limits in ((below, fill.below), (above, fill.above)):
        given = ~np.isnan(limits)
        cells[given] = [words + cell_text(limit) for limit in limits[given]]
    return cells
