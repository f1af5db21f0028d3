"""Seeded samples from a fair or loaded die, each tested against a fair one."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import scipy
from numpy.typing import NDArray

from ..errors import InputError
from ..validation import as_number, check_fraction, check_whole
from ..wording import quoted

MAX_FACES = 100
MAX_ROLLS = 1_000_000
MAX_SAMPLES = 100_000


@dataclass(frozen=True, eq=False)
class DiceRolls:
    """``rejected`` is the share of the ``statistics`` that reach the ``critical`` value."""

    statistics: NDArray[np.float64]
    last_counts: NDArray[np.int64]
    df: int
    critical: float
    rejected: float


def roll_dice(
    shares: Any, rolls: int, samples: int, *, seed: int = 0, alpha: float = 0.05
) -> DiceRolls:
    """``shares`` weigh the faces, at any scale. More samples extend the same seed's fewer."""
    chances = _chances(shares)
    rolls = check_whole(rolls, "The number of rolls", 1, MAX_ROLLS)
    samples = check_whole(samples, "The number of samples", 1, MAX_SAMPLES)
    generator = np.random.default_rng(check_whole(seed, "The seed", 0))
    faces = len(chances)
    critical = float(scipy.special.chdtri(faces - 1, check_fraction(alpha, "α")))

    counts = generator.multinomial(rolls, chances, size=samples)
    # In whole numbers until the last step, so that equal statistics are equal to the last digit.
    statistics = (faces * np.einsum("ij,ij->i", counts, counts) - rolls**2) / rolls
    rejected = float((statistics >= critical).mean())
    return DiceRolls(statistics, counts[-1].copy(), faces - 1, critical, rejected)


def _chances(shares: Any) -> NDArray[np.float64]:
    if isinstance(shares, dict):
        shares = shares.values()
    given = list(shares) if pd.api.types.is_list_like(shares, allow_sets=False) else []
    if not 2 <= len(given) <= MAX_FACES:
        raise InputError(f"Give a list with a share for each face, from 2 to {MAX_FACES} of them.")
    weights = np.array([as_number(share) for share in given], dtype=float)
    for face in np.flatnonzero(~(weights >= 0)):
        raise InputError(
            f"The share of face {face + 1} is {quoted(given[face])}. Give a number, 0 or more."
        )
    if not weights.any():
        raise InputError("Every share is 0. Give at least one face a share above 0.")
    weights /= weights.max()
    return weights / weights.sum()
