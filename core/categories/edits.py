"""All that was done to a table since it was read, to be done again when it is read again."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from ..wording import quoted
from .carrying import Recoding, replay, withdrawn
from .changes import Change, Cut
from .tables import Factor, factors, swap, swapped_factor

SWAPPED = "Swapped the rows with the columns."


@dataclass(frozen=True)
class Edits:
    """The reader makes the ``cuts``, which are only noted here. ``recodings`` are those of the
    table as it was read, so a swap always comes last.
    """

    cuts: Sequence[tuple[str, tuple[float, ...]]] = ()
    recodings: tuple[Recoding, ...] = ()
    is_swapped: bool = False

    def applied_to(self, read: pd.DataFrame) -> tuple[pd.DataFrame, tuple[str, ...]]:
        """The table, and a note for each edit that has a bearing on it."""
        names = [*read.index.names, read.columns.name]
        notes = [Cut(points).note((), quoted(name)) for name, points in self.cuts if name in names]
        table, recoded = replay(read, self.recodings) if self.recodings else (read, ())
        if self.is_swapped and factors(table)[-1].role == "columns":
            return swap(table), (*notes, *recoded, SWAPPED)
        return table, (*notes, *recoded)

    def with_swap(self) -> "Edits":
        return replace(self, is_swapped=not self.is_swapped)

    def with_change(
        self, change: Change, factor: Factor, table: pd.DataFrame, read: pd.DataFrame, carries: bool
    ) -> "Edits":
        """``factor`` belongs to ``table``, which these edits have made of ``read``."""
        if self.is_swapped:
            table, factor = swap(table), swapped_factor(table, factor)
        recoding = Recoding.of(change, factor, table, read, carries)
        return replace(self, recodings=(*self.recodings, recoding))

    def without(
        self, factor: Factor, table: pd.DataFrame, read: pd.DataFrame, everywhere: bool
    ) -> "Edits":
        """Takes back the changes to a factor of ``table``, or ``everywhere`` that they reached."""
        factor = swapped_factor(table, factor) if self.is_swapped else factor
        return replace(self, recodings=withdrawn(self.recodings, factor, read, everywhere))
