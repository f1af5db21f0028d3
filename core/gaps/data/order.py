"""Which factors are ordered, and the number that each of their levels stands for."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...errors import InputError
from ...ordering import level_values
from ...validation import as_number
from ...wording import quoted

# Two levels are neighbours in any order.
FEWEST_LEVELS = 3


def level_order(
    axes: Sequence[pd.Index] | None, labels: Sequence[Sequence[str]], ordered: Any
) -> tuple[NDArray[np.float64] | None, ...]:
    """``axes`` is None for a plain array. Where the labels show no order, a flag takes theirs."""
    order: list[NDArray[np.float64] | None] = []
    for k, flag in enumerate(_checked_flags(ordered, len(labels))):
        wanted = flag is not False and len(labels[k]) >= FEWEST_LEVELS
        values = _values(axes[k], labels[k]) if axes and wanted else None
        if values is None and flag and wanted:
            values = np.arange(len(labels[k]), dtype=float)
        order.append(values if flag or not (axes and _is_default(axes[k])) else None)
    return tuple(order)


def _values(axis: pd.Index, labels: Sequence[str]) -> NDArray[np.float64] | None:
    numbers = [number for label in labels if (number := as_number(label)) is not None]
    values = numbers if len(numbers) == len(labels) else level_values(labels)
    if values is None and isinstance(axis, pd.CategoricalIndex) and axis.ordered:
        values = list(axis.codes)
    if values is None or not np.isfinite(values).all() or len(set(values)) < FEWEST_LEVELS:
        return None
    return np.array(values, dtype=float)


def _is_default(axis: pd.Index) -> bool:
    """pandas numbers a table without labels from 0, which says nothing of an order."""
    unnamed_numbers = axis.name is None and pd.api.types.is_integer_dtype(axis.dtype)
    return unnamed_numbers and set(axis) == set(range(len(axis)))


def _checked_flags(ordered: Any, count: int) -> list[bool | None]:
    flags = list(ordered) if isinstance(ordered, list | tuple | np.ndarray) else [ordered] * count
    valid = all(flag is None or (np.isscalar(flag) and flag in (0, 1)) for flag in flags)
    if len(flags) != count or not valid:
        raise InputError(
            f"“ordered” is {quoted(ordered)}. Give True or False for each of the table's {count} "
            "factors, or None to go by the labels."
        )
    return [None if flag is None else bool(flag) for flag in flags]
