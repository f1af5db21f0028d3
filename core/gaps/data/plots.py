"""Tells a fractional design, such as a Latin square, from a full table with records left out."""

import numpy as np
from numpy.typing import NDArray

from ...wording import counted


def is_fractional(listed: NDArray[np.bool_], missing: NDArray[np.bool_]) -> bool:
    """Whether the combinations that a long table does not list were never meant to be measured.

    ``missing`` are those listed without a value. Where there are none, the combinations left out
    are the only gaps that the table can mean.
    """
    return bool(missing.any()) and _looks_planned(listed)


def planned_cells(
    listed: NDArray[np.bool_] | None, blank: NDArray[np.bool_]
) -> tuple[NDArray[np.bool_], tuple[str, ...]]:
    """The cells that should have a value, and a note where that was open to doubt."""
    every = np.ones(blank.shape, dtype=bool)
    if listed is None or not _looks_planned(listed):
        return every, ()
    lists = f"The table lists {int(listed.sum()):,} of {counted(listed.size, 'combination')}"
    if is_fractional(listed, listed & blank):
        return listed, (
            f"{lists}, as a Latin square or another fractional design does, so only those listed "
            "without a value are gaps.",
        )
    return every, (
        f"{lists}, each with a value, so all the others are taken as gaps. To fill only the lost "
        "plots of a design, list them with a blank value.",
    )


def _looks_planned(listed: NDArray[np.bool_]) -> bool:
    if listed.all():
        return False
    counts = [
        np.bincount(levels, minlength=size)
        for levels, size in zip(np.nonzero(listed), listed.shape, strict=True)
    ]
    balanced = all(count.min() == count.max() for count in counts)
    return balanced or (listed.ndim > 2 and 2 * int(listed.sum()) <= listed.size)
