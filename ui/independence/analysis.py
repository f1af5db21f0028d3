"""A table with its test, and the names that the page's sentences use for it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core import PValue, cramers_v, independence_test
from core.advice import exact_leads
from core.advice.contrasts import Contrast, contrast, needs_its_factor
from core.effects import CramersV, TwoByTwo, two_by_two
from core.independence import IndependenceResult
from core.wording import quoted

from ..display.labels import quoted_apart, shortened
from ..session.state import PageState
from ..work.jobs import Job, computed

_LONGEST_FACTOR = 24


@dataclass(frozen=True, eq=False)
class Analysis:
    state: PageState
    table: pd.DataFrame
    result: IndependenceResult
    size: CramersV

    @property
    def names(self) -> tuple[str, str]:
        return str(self.table.index.name or "Row"), str(self.table.columns.name or "Column")

    @property
    def subject(self) -> str:
        return subject(self.table)

    @property
    def exact_name(self) -> str:
        if self.state["ordering"] != "probability":
            return f"exact test on {'G' if self.state['ordering'] == 'g' else 'X²'}"
        return "Fisher exact test" if self.result.df == 1 else "Fisher–Freeman–Halton exact test"

    @property
    def exact_leads(self) -> bool:
        return exact_leads(self.result)

    def lead(self, exact: PValue) -> PValue:
        """The p that the verdict rests on."""
        return exact if self.exact_leads else self.result.p

    def awaited_lead(self, exact: Job[PValue]) -> PValue:
        """The same, waiting for the exact p only if it leads."""
        return exact.finish() if self.exact_leads else self.result.p

    @cached_property
    def contrast(self) -> Contrast:
        result = self.result
        return chosen_contrast(self.state, result.observed, result.rows, result.columns)

    @cached_property
    def two_groups(self) -> TwoByTwo | None:
        """The measures of a 2×2 table, with the event first and the reference group second."""
        if self.result.df != 1:
            return None
        chosen = self.contrast
        event, group, reference = chosen.labels
        columns = [event, chosen.outcomes[1 - chosen.event]]
        counts = chosen.two_by_two(self.result.observed)
        return two_by_two(pd.DataFrame(counts, [group, reference], columns))

    def labelled(self, cells: object) -> pd.DataFrame:
        return pd.DataFrame(
            cells,
            index=pd.Index(self.result.rows, name=self.table.index.name),
            columns=pd.Index(self.result.columns, name=self.table.columns.name),
        )


def analyse(state: PageState, table: pd.DataFrame) -> Analysis:
    result = computed(table.size, independence_test, table)
    return Analysis(state, table, result, cramers_v(result))


def subject(table: pd.DataFrame) -> str:
    names = table.index.names[-1], table.columns.name
    return " and ".join(map(quoted, names)) if all(names) else "the rows and the columns"


def table_title(table: pd.DataFrame) -> str:
    names = [table.columns.name, *table.index.names[::-1]]
    return " by ".join(map(str, names)) if all(names) else "Counts and percentages"


def chosen_contrast(
    state: PageState, counts: NDArray[np.int64], rows: tuple[str, ...], columns: tuple[str, ...]
) -> Contrast:
    return contrast(counts, rows, columns, state["groups"], state["event"], state["reference"])


def contrast_names(chosen: Contrast, table: pd.DataFrame) -> tuple[str, str, str]:
    """The event, the group and the reference, for a sentence."""
    groups, outcomes = spoken_labels(chosen, table)
    return outcomes[chosen.event], groups[chosen.group], groups[chosen.reference]


def spoken_labels(chosen: Contrast, table: pd.DataFrame) -> tuple[list[str], list[str]]:
    """The groups and the outcomes. Labels such as "Yes" or "3" get their factor's name."""
    names = shortened([table.index.names[-1] or "", table.columns.name or ""], _LONGEST_FACTOR)
    sides = list(zip(names, ("row", "column"), strict=True))
    are_alike = not set(chosen.groups).isdisjoint(chosen.outcomes)

    def spoken(labels: tuple[str, ...], name: str, line: str) -> list[str]:
        if name and (are_alike or any(map(needs_its_factor, labels))):
            return [f"“{name}: {label}”" for label in shortened(labels, 60)]
        return [f"{line} " * are_alike + label for label in quoted_apart(labels)]

    groups, outcomes = sides if chosen.by_rows else sides[::-1]
    return spoken(chosen.groups, *groups), spoken(chosen.outcomes, *outcomes)
