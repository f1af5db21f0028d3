"""The paper's four ways to fit a product of factors, each as the formulas that a solver needs.

In every formula u is an observed value and m its fitted product.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..data.design import line_sums
from ..data.table import Floats, Mask

Formula = Callable[[Floats, Floats], Floats]

METHODS = {"best": "Best", "margins": "Margins", "S2": "S²", "V2": "V²", "X2": "X²"}
ALL_METHODS = METHODS | {"additive": "Additive"}
OBJECTIVES = ("S2", "V2", "X2")


@dataclass(frozen=True)
class Criterion:
    """``slope`` and ``curvature`` are half the derivatives of ``loss`` in log m.

    ``weight`` is the curvature where u = m, which is never negative. The best factor for one level
    is the present one times (Σ above / Σ below) ** power. The loss is in units ** degree.
    """

    loss: Formula
    slope: Formula
    curvature: Formula
    weight: Formula
    above: Formula
    below: Formula
    power: float
    degree: int

    def total(self, values: Floats, masks: Mask, fitted: Floats) -> Floats:
        cells = np.where(masks, self.loss(values, fitted), 0)
        return cells.reshape(len(cells), -1).sum(axis=1)

    def ratio(self, values: Floats, masks: Mask, fitted: Floats, axis: int) -> Floats:
        """What to multiply the factors of one axis by, with the other axes held."""
        above = line_sums(np.where(masks, self.above(values, fitted), 0), axis)
        below = line_sums(np.where(masks, self.below(values, fitted), 0), axis)
        if (cancelled := (above == 0) & (below > 0)).any():
            # A factor of exactly 0 could never be rescaled, so leave it a rounding error above 0.
            above = np.where(cancelled, 1e-17 * np.sqrt(below) * np.abs(values).max(), above)
        return np.where(below > 0, above / below, 1) ** self.power

    def sweep(self, values: Floats, masks: Mask, fitted: Floats) -> Floats:
        """One step of the paper's alternation: the rows' factors, then the columns'."""
        for axis in range(1, fitted.ndim):
            fitted = fitted * self.ratio(values, masks, fitted, axis)
        return fitted


def _deviance(u: Floats, m: Floats) -> Floats:
    return 2 * (m - u + np.where(u == 0, 0, u * np.log(np.abs(u) / m)))


CRITERIA = {
    # Refilling the gaps from the margins settles where the Poisson deviance is least.
    "margins": Criterion(
        loss=_deviance,
        slope=lambda u, m: m - u,
        curvature=lambda u, m: m,
        weight=lambda u, m: m,
        above=lambda u, m: u,
        below=lambda u, m: m,
        power=1,
        degree=1,
    ),
    "S2": Criterion(
        loss=lambda u, m: (u - m) ** 2,
        slope=lambda u, m: m * (m - u),
        curvature=lambda u, m: m * (2 * m - u),
        weight=lambda u, m: m * m,
        above=lambda u, m: u * m,
        below=lambda u, m: m * m,
        power=1,
        degree=2,
    ),
    "V2": Criterion(
        loss=lambda u, m: (u / m - 1) ** 2,
        slope=lambda u, m: u / m * (1 - u / m),
        curvature=lambda u, m: u / m * (2 * u / m - 1),
        weight=lambda u, m: (u / m) ** 2,
        above=lambda u, m: (u / m) ** 2,
        below=lambda u, m: u / m,
        power=1,
        degree=0,
    ),
    "X2": Criterion(
        loss=lambda u, m: (u - m) ** 2 / m,
        slope=lambda u, m: (m - u * u / m) / 2,
        curvature=lambda u, m: (m + u * u / m) / 2,
        weight=lambda u, m: m,
        above=lambda u, m: u * u / m,
        below=lambda u, m: m,
        power=0.5,
        degree=1,
    ),
}


def unit_of(values: Floats) -> float:
    """A power of two amid the values' sizes. Dividing by it is exact and keeps squares in range."""
    sizes = np.abs(values[np.abs(values) > 0])
    if not sizes.size:
        return 1.0
    return float(2.0 ** min(np.floor((np.log2(sizes.max()) + np.log2(sizes.min())) / 2), 1023))


def in_units(losses: Floats, unit: float, degree: int) -> Floats:
    """Losses of values divided by ``unit``, put back; NaN where a double cannot hold them."""
    restored = losses
    for _ in range(degree):
        restored = restored * unit
    return np.where(np.isfinite(restored) & ((restored != 0) | (losses == 0)), restored, np.nan)


def objectives(values: Floats, fitted: Floats) -> dict[str, float | None]:
    """S², V² and X² over the observed cells; None where one is undefined or out of range."""
    observed = ~np.isnan(values)
    unit = unit_of(values)
    u, m = values[observed] / unit, fitted[observed] / unit
    defined = {"S2": True, "V2": (m != 0).all(), "X2": (m > 0).all() and (u >= 0).all()}
    totals = {
        key: float(in_units(CRITERIA[key].loss(u, m).sum(), unit, CRITERIA[key].degree))
        for key in OBJECTIVES
    }
    return {key: x if defined[key] and np.isfinite(x) else None for key, x in totals.items()}
