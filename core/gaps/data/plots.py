"""Tells a fractional design, such as a Latin square, from a full table with records left out."""

from .design import line_sums
from .table import Mask


def is_fractional(listed: Mask, missing: Mask) -> bool:
    """Whether the combinations that a long table does not list were never meant to be measured.

    ``missing`` are those listed without a value. Where there are none, the combinations left out
    are the only gaps that the table can mean.
    """
    if listed.all() or not missing.any():
        return False
    counts = [line_sums(1.0 * listed[None], axis) for axis in range(1, listed.ndim + 1)]
    balanced = all(count.min() == count.max() for count in counts)
    return balanced or (listed.ndim > 2 and 2 * int(listed.sum()) <= listed.size)
