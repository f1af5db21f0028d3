"""Reads cells that hold a number, a percentage, a limit such as <0.5, or nothing."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...validation import as_number, as_numbers

_MARKED = re.compile(r"(?:(?P<below><=?|≤)|(?P<above>>=?|≥))?(?P<number>[^%]*)(?P<percent>%?)")


class Cells(NamedTuple):
    """Each cell's number is in one of ``values``, ``below`` and ``above``; the others are NaN."""

    values: NDArray[np.float64]
    below: NDArray[np.float64]
    above: NDArray[np.float64]
    unreadable: NDArray[np.bool_]
    percent: bool


def read_cells(cells: NDArray[Any]) -> Cells:
    values, unreadable = as_numbers(cells)
    below, above = np.full((2, *cells.shape), np.nan)
    percent = False
    for index in map(tuple, np.argwhere(unreadable)):
        found = isinstance(cells[index], str) and _MARKED.fullmatch(cells[index].strip())
        if not found or (number := as_number(found["number"])) is None:
            break
        (below if found["below"] else above if found["above"] else values)[index] = number
        unreadable[index] = False
        percent |= bool(found["percent"])
    return Cells(values, below, above, unreadable, percent)
