"""The models that the best fill weighs: a sum or a product of effects, with noise on some scale."""

from dataclasses import dataclass

import numpy as np

from .table import Floats


@dataclass(frozen=True)
class Candidate:
    """value ** power is a sum of effects, or their product, plus noise of constant size.

    A power of 0 stands for the logarithm. ``prior`` is the model's weight before any data.
    """

    power: float
    product: bool
    prior: float
    description: str


CANDIDATES = (
    Candidate(0, False, 1, "effects that multiply, with relative error"),
    Candidate(0.5, True, 1, "effects that multiply, with error between absolute and relative"),
    Candidate(1, True, 1, "effects that multiply, with absolute error"),
    Candidate(0.5, False, 0.5, "effects that add on a square-root scale"),
    Candidate(1, False, 0.5, "effects that add, with absolute error"),
)


def candidates_for(observed: Floats) -> list[Candidate]:
    """Those whose scale can take every observed value."""
    lowest = observed.min()
    least_power = 0 if lowest > 0 else 0.5 if lowest == 0 else 1
    return [candidate for candidate in CANDIDATES if candidate.power >= least_power]


def to_scale(values: Floats, power: float) -> Floats:
    return np.log(values) if power == 0 else values**power


def from_scale(scaled: Floats, power: float) -> Floats:
    if power == 0:
        return np.exp(scaled)
    return scaled if power == 1 else np.maximum(scaled, 0) ** (1 / power)


def log_jacobian(observed: Floats, power: float) -> float:
    """Turns a density on the model's scale into one on the values', so that scales compare."""
    if power == 1:
        return 0.0
    # A zero stands for anything that rounds to it; this is the root's mean slope over that range.
    sizes = np.maximum(observed, observed[observed > 0].min() / 8)
    return float(((power - 1) * np.log(sizes) + np.log(power or 1)).sum())
