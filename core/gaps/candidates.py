"""The models that the best fill weighs: a sum or a product of effects, with noise on some scale."""

from dataclasses import dataclass, replace

import numpy as np

from .criteria import CRITERIA
from .products import log_fit, sign_pattern
from .structure import Structure
from .table import Floats

_SIGN_SWEEPS = 15


@dataclass(frozen=True, eq=False)
class Candidate:
    """value ** power is a sum of effects, or ``signs`` times their product, plus constant noise.

    A power of 0 stands for the logarithm. ``log_prior`` is the model's weight before any data.
    """

    power: float
    product: bool
    log_prior: float
    description: str
    signs: Floats | float = 1.0


_ABSOLUTE = Candidate(1, True, 0, "effects that multiply, with absolute error")
# A few cells often fit a sum by chance, so sums must earn their place against the paper's model.
_CANDIDATES = (
    Candidate(0, False, 0, "effects that multiply, with relative error"),
    Candidate(0.5, True, 0, "effects that multiply, with error between absolute and relative"),
    _ABSOLUTE,
    Candidate(0.5, False, -3.5, "effects that add on a square-root scale"),
    Candidate(1, False, -3, "effects that add, with absolute error"),
)


def candidates_for(values: Floats, structure: Structure) -> list[Candidate]:
    """Those whose scale can take every observed value."""
    mask = structure.masks[0]
    lowest = values[mask].min()
    if lowest >= 0:
        return [candidate for candidate in _CANDIDATES if candidate.power > 0 or lowest > 0]
    # With values of both signs a sum is as natural as a product.
    chosen = [replace(candidate, log_prior=0) for candidate in _CANDIDATES if candidate.power == 1]
    signs = _likely_signs(values, structure)
    if (signs[mask] < 0).any():
        # The signs were chosen to fit, which costs a bit for each free factor.
        cost = -np.log(2) * int(structure.rank[0])
        description = "effects of both signs that multiply, with absolute error"
        chosen.append(replace(_ABSOLUTE, log_prior=cost, description=description, signs=signs))
    return chosen


def _likely_signs(values: Floats, structure: Structure) -> Floats:
    """Those of a least-squares product. All axes move at once, so that none of them comes first."""
    masks = structure.masks
    product = log_fit(values, structure) * sign_pattern(values, masks[0])
    for _ in range(_SIGN_SWEEPS):
        axes = structure.design.cell_axes
        for ratio in [CRITERIA["S2"].ratio(values, masks, product, axis) for axis in axes]:
            product = product * np.where(np.abs(ratio) < 1e-6, 1e-6, ratio)
        product *= np.sign((product * values)[masks].sum() or 1) / np.abs(product[masks]).max()
    return np.where(product[0] < 0, -1.0, 1.0)


def to_scale(values: Floats, power: float) -> Floats:
    return np.log(values) if power == 0 else values**power


def from_scale(scaled: Floats, power: float) -> Floats:
    if power == 0:
        return np.exp(np.clip(scaled, -600, 600))
    return scaled if power == 1 else np.maximum(scaled, 0) ** (1 / power)


def log_jacobian(observed: Floats, power: float) -> float:
    """Turns a density on the model's scale into one on the values', so that scales compare."""
    if power == 1:
        return 0.0
    # A zero stands for anything that rounds to it. This gives the root's mean slope there.
    sizes = np.maximum(observed, observed[observed > 0].min() / 8)
    return float(((power - 1) * np.log(sizes) + np.log(power or 1)).sum())
