"""Counts work and stored numbers, so that an input takes the same route on every machine."""

from dataclasses import dataclass

from ...progress import Progress

_WORK_BETWEEN_REPORTS = 5e7


class OverBudgetError(Exception):
    """A method cannot answer within the budget, and the next one should be tried."""


@dataclass(frozen=True)
class Budget:
    """Each kind of operation has a fixed price in ``work``, near its cost in nanoseconds.

    ``stored`` caps the edges of a network, and likewise the partial sums of one of its layers.
    """

    work: float
    stored: int
    draws: int


BUDGETS = {
    "quick": Budget(work=6e7, stored=400_000, draws=10_000),
    "default": Budget(work=2e9, stored=4_000_000, draws=100_000),
    "large": Budget(work=2e10, stored=8_000_000, draws=2_000_000),
}


class Meter:
    """Spends a budget and reports progress. The method at work may spend up to ``ceiling``."""

    def __init__(self, budget: Budget, progress: Progress | None = None) -> None:
        self.budget = budget
        self.spent = 0.0
        self.ceiling = budget.work
        self._progress = progress
        self._reported_at = 0.0
        self._share = 0.0
        self._end = budget.work

    @property
    def left(self) -> float:
        return self.ceiling - self.spent

    def allow(self, share: float) -> None:
        """Lets the next method spend this share of the budget, or what remains of it."""
        self.ceiling = min(self.spent + share * self.budget.work, self.budget.work)

    def require(self, work: float, stored: float = 0) -> None:
        """Gives up, before any of it is done, on work that will not fit."""
        if work > self.left or stored > self.budget.stored:
            raise OverBudgetError

    def finish_in(self, work: float) -> None:
        """Commits to a last piece of work of known size, which then paces the progress."""
        self._end = self.spent + work
        self.ceiling = float("inf")

    def spend(self, work: float) -> None:
        self.require(work)
        self.spent += work
        unreported = self.spent - self._reported_at
        if self._progress and unreported >= _WORK_BETWEEN_REPORTS:
            ahead = max(self._end - self._reported_at, unreported)
            self._share += (1 - self._share) * unreported / ahead
            self._reported_at = self.spent
            self._progress(self._share)
