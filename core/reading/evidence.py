"""A proposed way to read an input, and the evidence for it.

Evidence is a set of named findings, each worth some points for or against: about 1 for a hint,
4 for a strong sign and 8 for one that settles the matter. Only the gap between two scores counts.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

Evidence = dict[str, Any]  # Points, which NumPy may have worked out.
Subject = TypeVar("Subject")
# A reading this close to the best is a rival, and the user is asked.
CLOSE = 2
# One this close puts the setting that tells them apart in doubt, which is worth a note.
DOUBTFUL = 4


@dataclass(frozen=True, eq=False)
class Proposal(Generic[Subject]):
    """``settings`` are the options that ask for this very reading."""

    description: str
    settings: Mapping[str, Any]
    evidence: Evidence
    subject: Subject

    @property
    def score(self) -> float:
        return float(sum(self.evidence.values()))


def ranked(
    proposals: Iterable[Proposal[Subject]], options: object, reach: float
) -> list[tuple[float, Proposal[Subject]]]:
    """Those that the options allow, best first, with how far each lies behind, up to ``reach``."""
    allowed = [
        proposal
        for proposal in proposals
        if all(getattr(options, name) in (None, v) for name, v in proposal.settings.items())
    ]
    allowed.sort(key=lambda proposal: -proposal.score)
    behind = [(allowed[0].score - proposal.score, proposal) for proposal in allowed]
    return [(gap, proposal) for gap, proposal in behind if gap < reach]
