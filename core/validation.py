"""Checks on numbers and settings, with messages for the person who typed them."""

import math
import numbers
from collections.abc import Collection
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .errors import InputError
from .wording import listed, quoted


def is_blank(value: Any) -> bool:
    if isinstance(value, str):
        return not value.strip()
    return value is None or (pd.api.types.is_scalar(value) and bool(pd.isna(value)))


def as_number(value: Any) -> float | None:
    """The finite number that a value stands for, or None."""
    if isinstance(value, bool) or not isinstance(value, str | numbers.Real | Decimal):
        return None
    if isinstance(value, str) and "_" in value:
        return None
    try:
        number = float(value)
    except (ValueError, OverflowError):
        return None
    return number if math.isfinite(number) else None


def as_numbers(cells: NDArray[Any]) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """The cells as numbers, NaN for a blank, and which of them are neither a number nor blank."""
    if cells.dtype.kind in "iuf":
        with np.errstate(over="ignore"):
            values = cells.astype(float, order="C")
        return values, np.isinf(values)
    values = np.array([as_number(cell) for cell in cells.flat], dtype=float).reshape(cells.shape)
    unreadable = np.isnan(values)
    unreadable[unreadable.copy()] = [not is_blank(cell) for cell in cells[unreadable]]
    return values, unreadable


def check_fraction(value: Any, name: str, *, ends: bool = False) -> float:
    """A number between 0 and 1, such as α. ``ends`` admits 0 and 1 themselves."""
    number = as_number(value)
    if number is None or not (0 <= number <= 1 if ends else 0 < number < 1):
        raise InputError(f"{name} is {quoted(value)}. Give a number between 0 and 1.")
    return number


def check_whole(value: Any, name: str, low: int, high: float = math.inf) -> int:
    number = as_number(value)
    if number is None or not number.is_integer() or not low <= number <= high:
        span = f"of {low:,} or more" if math.isinf(high) else f"from {low:,} to {int(high):,}"
        raise InputError(f"{name} is {quoted(value)}. Give a whole number {span}.")
    return int(number)


def check_choice(value: Any, name: str, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} is {quoted(value)}. Choose one of {listed(choices, 10)}.")
