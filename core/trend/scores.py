"""The numbers that stand for ordered categories."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..counts import as_cells
from ..errors import InputError
from ..ordering import level_values
from ..validation import as_number
from ..wording import counted, quoted

_LARGEST_SCORE = 1e150


def usual_scores(labels: Sequence[str]) -> NDArray[np.float64]:
    """The labels' own values where they have any, and otherwise 1, 2, 3 in the table's order."""
    values = level_values(labels)
    return np.arange(1.0, len(labels) + 1) if values is None else np.array(values, dtype=float)


def checked_scores(given: Any, labels: Sequence[str], line: str) -> NDArray[np.float64]:
    """``given`` is None for the usual scores. A mapping is matched to the labels."""
    if given is None:
        return usual_scores(labels)
    if isinstance(given, dict | pd.Series):
        by_label = {str(label): score for label, score in given.items()}
        is_labelled = isinstance(given, dict) or set(labels) <= set(by_label)
        given = [by_label.get(label, "") for label in labels] if is_labelled else given
    cells = as_cells(given)
    if cells.shape != (len(labels),):
        raise InputError(
            f"The table has {counted(len(labels), line)} but {counted(cells.size, 'score')} for "
            f"them. Give one number for each {line}.",
            setting=f"{line}_scores",
        )
    for label, cell in zip(labels, cells, strict=True):
        if (score := as_number(cell)) is None or abs(score) > _LARGEST_SCORE:
            raise InputError(
                f"The score of {line} {quoted(label)} is {quoted(cell)}. Give an ordinary number.",
                setting=f"{line}_scores",
            )
    return cells.astype(float)
