"""The best fill: what the effects and the neighbours predict, blended, with intervals."""

from dataclasses import replace

import numpy as np

from ...progress import Progress
from ...wording import counted
from ..data.result import Fit
from ..data.structure import Structure
from ..data.table import UNBOUNDED, Floats, Measurements
from ..published.products import exact_product
from ..stages import stage
from .candidates import candidates_for
from .effects import from_effects
from .limits import stand_ins, within_limits
from .neighbours import OrderUnusedError, from_neighbours


def best_fit(table: Measurements, structure: Structure, progress: Progress | None) -> Fit:
    spare = int(structure.spare[0])
    if table.limited.any():
        # Leaving these cells out would fit the table to its high values alone.
        table = replace(table, values=stand_ins(table))
        structure = Structure.of(table.observed)
    fit = _blend(table, structure, progress)
    if (np.isfinite(fit.fitted) & (table.gaps | table.limited)).any():
        fit = replace(fit, warnings=(*_few_spare_warnings(spare), *fit.warnings))
    return fit


def _blend(table: Measurements, structure: Structure, progress: Progress | None) -> Fit:
    mask, determined = structure.masks[0], structure.determined[0]
    observed = table.values[mask]
    if observed.min() == observed.max():
        same = np.where(determined, observed[0], np.nan)
        summary = "Every observed value is the same, so every fill is that value."
        return Fit(same, summary, True, low=same, high=same)

    # The unit follows the data exactly, sign included, so a change of units changes nothing else.
    unit = np.abs(observed).max()
    unit *= 1 if ((observed / unit) ** 3).sum() > -1e-9 else -1
    values = np.nan_to_num(table.values / unit)
    lowest = values[mask].min()
    floor, ceiling = sorted(end / unit for end in table.bounds or UNBOUNDED)
    candidates = candidates_for(values, structure, (floor, ceiling))
    exact = exact_product(values, structure)
    wants_order = table.has_order and (table.gaps | table.limited).any()
    halfway = 0.4 if wants_order else 1
    effects = from_effects(values, structure, candidates, stage(progress, 0, halfway))
    mixture, centre, summary = effects.mixture, effects.centre, effects.summary

    near, notes, warnings = None, [], []
    # With no cell spare some product always fits, which is then no reason to ignore the order.
    if wants_order and (exact is None or not structure.spare[0]):
        scales = list(dict.fromkeys(candidate.scale for candidate in candidates))
        try:
            near = from_neighbours(values, table, structure, scales, stage(progress, halfway, 1))
        except OrderUnusedError as reason:
            notes.append(f"The order of the levels was not used: {reason}.")
    cells = np.full((3, *mask.shape), np.nan)
    if near:
        share, shared = near.share_beside(effects.held_out), determined[near.cells]
        mixture = mixture.joined(near.mixture.at(shared), near.interval_share(share))
        centre = share * near.centre[shared] + (1 - share) * centre
        summary += f" Neighbouring levels have {share:.0%} of the say."
        if (bridged := near.cells & ~determined).any():
            alone = near.mixture.at(~shared).interval()
            cells[:, bridged] = alone[0], near.centre[~shared], alone[1]
            warnings.append(
                f"The fill of {counted(int((bridged & table.gaps).sum()), 'gap')}, such as the one "
                f"at {table.largest(bridged)[0]}, rests on neighbouring levels alone, since a "
                "whole level has no value. Anything special about that level is missed."
            )
    low, high = mixture.interval()
    if exact is not None and not near:
        low, centre, high = _around(exact[determined], low, centre, high, lowest > 0)
        summary = "A product of factors passes through every observed cell, so that is the fill."
    cells[:, determined] = low, centre, high
    cells[0], cells[2] = np.minimum(cells[0], cells[1]), np.maximum(cells[2], cells[1])
    if table.limited.any():
        cells[:, table.limited] = within_limits(mixture.at(table.limited[determined]), table, unit)
    if lowest >= 0:
        least = np.finfo(float).smallest_subnormal / min(abs(unit), 1)
        cells = np.maximum(cells, least * (lowest > 0 and floor == -np.inf))
    converged = effects.converged or exact is not None
    if not converged:
        warnings.append("The best fill did not fully converge, so take it as approximate.")

    low, fitted, high = cells * unit if unit > 0 else cells[::-1] * unit
    return Fit(
        fitted,
        summary,
        converged,
        low=low,
        high=high,
        notes=tuple(notes),
        warnings=tuple(warnings),
        used_order=near is not None,
    )


def _around(
    exact: Floats, low: Floats, centre: Floats, high: Floats, positive: bool
) -> tuple[Floats, Floats, Floats]:
    """The interval grows, where it must, to leave the exact product some room on each side."""
    below = exact * np.sqrt(low / centre) if positive else exact - (centre - low) / 2
    return np.minimum(low, below), exact, np.maximum(high, exact + (high - centre) / 2)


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
