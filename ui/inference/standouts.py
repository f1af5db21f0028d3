"""Names the cells or categories whose residuals stand out."""

from collections.abc import Callable

import numpy as np

from core.effects import ResidualTests

_MOST_NAMED = 4


def standouts_sentence(tests: ResidualTests, name: Callable[..., str], noun: str) -> str:
    """``name`` takes a position in the residuals' array."""
    parts = []
    for sign, amount in ((1, "more"), (-1, "fewer")):
        scores = np.where(tests.stands_out, sign * tests.residuals, 0)
        total = int((scores > 0).sum())
        strongest = np.argsort(-scores, axis=None, kind="stable")[: min(total, _MOST_NAMED)]
        names = [name(*np.unravel_index(k, scores.shape)) for k in strongest]
        if total > len(names):
            names.append(f"{total - len(names):,} more")
        if names:
            listing = f"{', '.join(names[:-1])} and {names[-1]}" if names[1:] else names[0]
            parts.append(f"There are {amount} cases than expected in {listing}.")
    return " ".join(parts) or f"No single {noun} stands out, allowing for how many were examined."
