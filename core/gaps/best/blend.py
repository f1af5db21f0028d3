"""The best fill: candidate models, shrunk and weighed by the observed cells, with intervals."""

from collections import Counter

import numpy as np

from ...progress import Progress
from ..data.design import per_table
from ..data.result import Fit
from ..data.structure import Structure
from ..data.table import Floats
from ..published.products import exact_product
from ..stages import stage
from .calibration import doubt_factor, shape_factors
from .candidates import candidates_for
from .interaction import Interaction, interaction
from .mixture import Mixture
from .posterior import Posterior, posterior

# Residuals say nothing about their own pattern until this many cells, and this share, are spare.
_FEWEST_SPARE = 8
_SPARE_SHARE = 0.4


def best_fit(table: Floats, structure: Structure, progress: Progress | None) -> Fit:
    mask, determined = structure.masks[0], structure.determined[0]
    observed, gaps = table[mask], determined & ~mask
    warnings = _few_spare_warnings(int(structure.spare[0])) if gaps.any() else ()
    if observed.min() == observed.max():
        same = np.where(determined, observed[0], np.nan)
        summary = "Every observed value is the same, so every fill is that value."
        return Fit(same, summary, True, low=same, high=same, warnings=warnings)

    # The unit follows the data exactly, sign included, so a change of units changes nothing else.
    unit = np.abs(observed).max()
    unit *= 1 if ((observed / unit) ** 3).sum() > -1e-9 else -1
    values = np.nan_to_num(table / unit)
    lowest = values[mask].min()
    candidates = candidates_for(values, structure)
    fits = posterior(values, structure, candidates, stage(progress, 0, 0.5))
    pattern, widths = _residual_pattern(fits, structure, stage(progress, 0.5, 1))

    sigma = per_table(np.sqrt(fits.noise), fits.means)
    mixture = Mixture(
        [candidate.scale for candidate in fits.candidates],
        fits.weights,
        (fits.means + sigma * pattern.shifts)[:, determined],
        (sigma * np.sqrt(1 + fits.leverages) * widths)[:, determined],
        positive=lowest > 0,
    )
    centre = mixture.centre(fits.noise[:, None] * pattern.remaining**2)
    low, high = mixture.interval()
    summary = _summary(fits, pattern)
    if (exact := exact_product(values, structure)) is not None:
        # The interval grows, where it must, to leave the exact product some room on each side.
        exact = exact[determined]
        below = exact * np.sqrt(low / centre) if lowest > 0 else exact - (centre - low) / 2
        low, high = np.minimum(low, below), np.maximum(high, exact + (high - centre) / 2)
        centre = exact
        summary = "A product of factors passes through every observed cell, so that is the fill."
    cells = np.array([np.minimum(low, centre), centre, np.maximum(high, centre)])
    if lowest >= 0:
        cells = np.maximum(
            cells, np.finfo(float).smallest_subnormal / min(abs(unit), 1) * (lowest > 0)
        )
    converged = fits.converged or exact is not None
    if not converged:
        warnings += ("The best fill did not fully converge, so take it as approximate.",)

    tables = np.full((3, *table.shape), np.nan)
    tables[:, determined] = cells * unit if unit > 0 else cells[::-1] * unit
    return Fit(tables[1], summary, converged, low=tables[0], high=tables[2], warnings=warnings)


def _residual_pattern(
    fits: Posterior, structure: Structure, progress: Progress | None
) -> tuple[Interaction, Floats]:
    """What the residuals add: shifts to the gaps, and a factor for the width of each interval."""
    mask, spare = structure.masks[0], int(structure.spare[0])
    widths = np.full(mask.shape, doubt_factor(spare))
    nothing = np.zeros(mask.shape)
    if spare < _FEWEST_SPARE or mask.all():
        return Interaction(nothing, nothing, 1.0), widths

    per_noise = fits.weights / np.sqrt(fits.noise)
    residuals = np.tensordot(per_noise, fits.residuals, axes=1)
    # A residual is this much smaller than the noise, and a held-out error as much larger.
    scale = np.sqrt(np.maximum(1 - np.tensordot(fits.weights, fits.leverages, axes=1), 1e-3))
    checkable = mask & ~structure.bridges()[0]
    if mask.ndim == 2 and spare >= _SPARE_SHARE * mask.sum() and np.abs(residuals).max() > 0.1:
        means = np.tensordot(per_noise, fits.means, axes=1)
        pattern = interaction(means, residuals, mask, checkable, progress)
    else:
        pattern = Interaction(nothing, np.where(checkable, residuals / scale**2, np.nan), 1.0)
    return pattern, widths * pattern.remaining * shape_factors(pattern.errors * scale, mask, spare)


def _summary(fits: Posterior, pattern: Interaction) -> str:
    shares: Counter[str] = Counter()
    for candidate, weight in zip(fits.candidates, fits.weights, strict=True):
        shares[candidate.description] += weight
    [(favourite, share)] = shares.most_common(1)
    choice = (
        f"The observed cells point to {favourite}"
        if share >= 0.9
        else f"The fill blends several models, with most weight ({share:.0%}) on {favourite}"
    )
    if pattern.remaining < 0.97:
        return f"{choice}, and the fill also borrows from rows and columns that deviate alike."
    return f"{choice}."


def _few_spare_warnings(spare: int) -> tuple[str, ...]:
    if spare > 2:
        return ()
    if spare:
        cells = "1 cell is" if spare == 1 else f"{spare} cells are"
        return (f"Only {cells} spare to measure the noise, so the intervals are rough.",)
    return (
        "No cell is spare to measure the noise, so the intervals rest on the spread of the values "
        "alone. Any further measurement would help.",
    )
