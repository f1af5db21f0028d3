"""The models that the best fill weighs: a sum or a product of effects, with noise on some scale."""

from dataclasses import dataclass, replace

import numpy as np

from ..data.structure import Structure
from ..data.table import Bounds, Floats
from ..published.criteria import CRITERIA
from ..published.products import log_fit, sign_pattern
from .scales import Arcsinh, Log, Logit, Root, Scale

_SIGN_SWEEPS = 15
# Where relative error may turn absolute: 0 is the smallest size and 1 the largest, on a log scale.
_BENDS = np.array([0, 0.25, 0.5])
# How far beyond the bounds the logit's ends lie, as a share of the range.
_OVERHANG = 0.01


@dataclass(frozen=True, eq=False)
class Candidate:
    """On its scale, a value is a sum of effects, or ``signs`` times a product, plus constant noise.

    ``log_prior`` is the model's weight before any data, and ``handicap`` comes off it where the
    model claims that the table has little noise.
    """

    scale: Scale
    product: bool
    description: str
    log_prior: float = 0
    handicap: float = 0
    signs: Floats | float = 1.0


_RELATIVE = Candidate(Log(), False, "effects that multiply, with relative error")
_BETWEEN = Candidate(
    Root(), True, "effects that multiply, with error between absolute and relative"
)
_ABSOLUTE = Candidate(Scale(), True, "effects that multiply, with absolute error")
# A few cells of a near-exact product often fit a sum by chance, which would spoil its fills.
_ROOT_SUM = Candidate(Root(), False, "effects that add on a square-root scale", handicap=3.5)
_SUM = Candidate(Scale(), False, "effects that add, with absolute error", handicap=3)


def candidates_for(values: Floats, structure: Structure, bounds: Bounds) -> list[Candidate]:
    """Those whose scale can take every observed value."""
    candidates, (low, high) = _unbounded(values, structure), bounds
    if not high - low < 1e6 * np.ptp(values[structure.masks[0]]):
        return candidates
    overhang = _OVERHANG * (high - low)
    logit = Logit(low - overhang, high + overhang)
    return [Candidate(logit, False, "effects that add on a logit scale"), *candidates]


def _unbounded(values: Floats, structure: Structure) -> list[Candidate]:
    mask = structure.masks[0]
    lowest = values[mask].min()
    if lowest >= 0:
        relative = [_RELATIVE] if lowest > 0 else _nearly_relative(values[mask])
        return [*relative, _BETWEEN, _ABSOLUTE, _ROOT_SUM, _SUM]
    products = [_ABSOLUTE, *_nearly_relative(values[mask])]
    signs = _likely_signs(values, structure)
    if (signs[mask] < 0).any():
        # The signs were chosen to fit, which costs a bit for each free factor.
        cost = np.log(2) * int(structure.rank[0])
        products += [
            replace(
                candidate,
                description=candidate.description.replace("effects", "effects of both signs"),
                log_prior=candidate.log_prior - cost,
                signs=signs,
            )
            for candidate in products
        ]
    # With values of both signs a sum is as natural as a product.
    return [*products, replace(_SUM, handicap=0)]


def _nearly_relative(observed: Floats) -> list[Candidate]:
    """These stand in for the logarithm, which one zero or negative value would rule out."""
    sizes = np.abs(observed[observed != 0])
    description = "effects that multiply, with relative error except near 0"
    return [
        Candidate(Arcsinh(float(bend)), True, description, log_prior=-np.log(len(_BENDS)))
        for bend in sizes.min() ** (1 - _BENDS) * sizes.max() ** _BENDS
    ]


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
