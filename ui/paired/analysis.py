"""The test of one table of pairs, with the names that its sentences use."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from core import PValue
from core.advice import significant
from core.advice.paired import exact_leads, leading_p
from core.paired import Kappa, PairedResult, cohens_kappa, exact_paired, paired_test

from ..display.labels import quoted_apart
from ..inference.exact import OnDemand
from ..session.state import PageState
from ..work.jobs import computed


@dataclass(frozen=True, eq=False)
class Analysis:
    """In the methods, ``exact`` is None until that p is known."""

    state: PageState
    result: PairedResult
    kappa: Kappa

    @property
    def is_2x2(self) -> bool:
        return len(self.result.labels) == 2

    @property
    def sides(self) -> tuple[str, str]:
        first, second = self.result.sides
        return (first, second) if first and second and first != second else ("Rows", "Columns")

    @property
    def quoted_sides(self) -> list[str]:
        unnamed = self.sides == ("Rows", "Columns")
        return ["the rows", "the columns"] if unnamed else quoted_apart(self.sides)

    @cached_property
    def quoted_labels(self) -> list[str]:
        return quoted_apart(self.result.labels)

    @property
    def counts(self) -> pd.DataFrame:
        index, columns = (pd.Index(self.result.labels, name=side) for side in self.sides)
        return pd.DataFrame(self.result.observed, index, columns)

    @property
    def shares(self) -> pd.DataFrame:
        """A row for each category, and a column for each side."""
        counts, (first, second) = self.result.observed, self.sides
        totals = {first: counts.sum(axis=1), second: counts.sum(axis=0)}
        return pd.DataFrame(totals, pd.Index(self.result.labels, name="Category")) / self.result.n

    @property
    def test_name(self) -> str:
        if self.is_2x2:
            return "McNemar mid-p test" if self.result.changed else "McNemar test"
        return "exact Stuart–Maxwell test" if exact_leads(self.result) else "Stuart–Maxwell test"

    def verdict(self, exact: PValue | None) -> bool | None:
        p = leading_p(self.result, exact)
        return significant(p, self.state["alpha"]) if p else None

    def exact_job(self) -> OnDemand:
        label, needed = "Working out the exact p-value…", exact_leads(self.result)
        return OnDemand(self.state, label, exact_paired, self.result.observed, needed=needed)


def analyse(state: PageState, table: pd.DataFrame) -> Analysis:
    result = computed(table.size, paired_test, table)
    return Analysis(state, result, cohens_kappa(result.observed))
