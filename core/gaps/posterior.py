"""Fits each candidate model with its effects shrunk, and weighs the fits by their evidence.

The effects of each axis are drawn from a normal distribution whose variance is learnt from the
table. The size of the noise is what sparse tables leave most in doubt, so each candidate is fitted
at several noise levels. The evidence for a fit is its marginal likelihood, by Laplace's method.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from ..progress import Progress
from .candidates import Candidate, log_jacobian, to_scale
from .design import NormalEquations, per_table
from .stages import stage
from .structure import Structure
from .table import Floats, Mask

T = dict(nu=1.0, s_noise=1.0, s_tot=0.0, a=0.5, tol=1e-2, b=0.0)
_MOST_STEPS = 40
_DAMPING = 1e-11


@dataclass(frozen=True, eq=False)
class Posterior:
    """Normal predictions for every cell, one table per fit, each on its candidate's scale."""

    candidates: list[Candidate]
    weights: Floats
    means: Floats
    fit_variances: Floats
    noise: Floats
    converged: bool


@dataclass(frozen=True, eq=False)
class _Fits:
    """A batch of fits in progress. Each field has one entry for each fit."""

    candidate: np.ndarray
    product: Mask
    targets: Floats
    target_spread: Floats
    link_spread: Floats
    constant: Floats
    effects: Floats
    effect_spreads: Floats
    noise: Floats

    def take(self, index: np.ndarray) -> "_Fits":
        return _Fits(*(getattr(self, field.name)[index] for field in fields(self)))


def posterior(
    values: Floats,
    structure: Structure,
    candidates: list[Candidate],
    signs: Floats | float,
    progress: Progress | None,
) -> Posterior:
    model = _Model(structure, signs)
    fits = model.start(values, candidates)
    fits, equations, settled = model.settle(fits, True, stage(progress, 0, 0.7))
    evidence = model.evidence(fits, equations)
    if model.spare < 200:
        fits = model.noise_levels(fits.take(np.flatnonzero(evidence > np.nanmax(evidence) - 12)))
        fits, equations, settled = model.settle(fits, False, stage(progress, 0.7, 1))
        evidence = model.evidence(fits, equations)
    weights = np.exp(evidence - evidence.max())
    keep = np.flatnonzero(weights > 1e-3)
    means, slopes = model.predict(fits)
    variances = slopes**2 * equations.cell_variances() * per_table(fits.noise, means)
    weights = weights[keep] / weights[keep].sum()
    return Posterior(
        [candidates[k] for k in fits.candidate[keep]],
        weights,
        means[keep],
        variances[keep],
        fits.noise[keep],
        bool(weights @ settled[keep] > 0.9),
    )


class _Model:
    def __init__(self, structure: Structure, signs: Floats | float) -> None:
        self.structure, self.design, self.signs = structure, structure.design, signs
        self.mask = structure.masks[0]
        self.count, self.spare = int(self.mask.sum()), int(structure.spare[0])
        # Effects by axes. The overall level belongs to none, so it is not shrunk.
        self.members = 1.0 * (self.design.axis_of[:, None] == np.arange(self.mask.ndim))
        self.least_noise = max(1e-5 ** max(self.spare, 1), 1e-20)

    def start(self, values: Floats, candidates: list[Candidate]) -> _Fits:
        mask, observed = self.mask, values[self.mask]
        product = np.array([candidate.product for candidate in candidates])
        targets = np.array([np.where(mask, to_scale(values, c.power), 0) for c in candidates])
        links = targets.copy()
        for k in np.flatnonzero(product):
            agreeing = targets[k] * self.signs
            floor = np.abs(agreeing[agreeing != 0]).min() / 2
            links[k] = np.log(np.maximum(np.abs(agreeing), floor))
        target_spread = targets[:, mask].var(axis=1)
        link_spread = np.maximum(links[:, mask].var(axis=1), 1e-30)
        effects = self.structure.effects(links)
        used = self.design.totals(1.0 * mask[None]) > 0
        centres = (effects * used) @ self.members / (used @ self.members)
        effects = (effects - centres @ self.members.T) * used
        effects[:, -1] += centres.sum(axis=1)
        constant = np.array([np.log(c.prior) + log_jacobian(observed, c.power) for c in candidates])
        fits = _Fits(
            np.arange(len(candidates)),
            product,
            targets,
            target_spread,
            link_spread,
            constant - np.log(link_spread) / 2,
            effects,
            np.repeat(link_spread[:, None], mask.ndim, axis=1),
            target_spread,
        )
        noise = self.squared_error(fits, self.predict(fits)[0]) / max(self.spare, 1)
        return replace(fits, noise=np.clip(noise, self.least_noise * target_spread, target_spread))

    def predict(self, fits: _Fits) -> tuple[Floats, Floats]:
        """Each cell's mean, and its slope with respect to the sum of the cell's effects."""
        means = self.design.cells(fits.effects)
        slopes = np.ones(means.shape)
        means[fits.product] = slopes[fits.product] = self.signs * np.exp(means[fits.product])
        return means, slopes

    def squared_error(self, fits: _Fits, means: Floats) -> Floats:
        return (np.where(self.mask, fits.targets - means, 0) ** 2).sum(axis=self.design.cell_axes)

    def prior_spread(self, fits: _Fits) -> Floats:
        share = T["s_noise"] * fits.noise / fits.target_spread + T["s_tot"]
        return (share * fits.link_spread)[:, None]

    def settle(
        self, fits: _Fits, learn_noise: bool, progress: Progress | None
    ) -> tuple[_Fits, NormalEquations, Mask]:
        """Gauss-Newton steps for the effects, in turn with MacKay's updates for the variances."""
        design = self.design
        means, slopes = self.predict(fits)
        for done in range(_MOST_STEPS):
            slopes = np.where(self.mask, slopes, 0)
            errors = np.where(self.mask, fits.targets - means, 0)
            weights = slopes**2
            ridge = (fits.noise[:, None] / fits.effect_spreads) @ self.members.T
            damped = ridge + _DAMPING * design.totals(weights)
            equations = NormalEquations(design, weights, damped)
            step = equations.solve(design.totals(slopes * errors) - ridge * fits.effects)
            moves = np.abs(design.cells(step)) * self.mask
            length = np.where(fits.product, 1 / np.maximum(moves.max(axis=design.cell_axes), 1), 1)
            new = replace(fits, effects=fits.effects + length[:, None] * step)
            used = np.clip(1 - damped * equations.effect_variances(), 0, 1) @ self.members
            spreads = (new.effects**2 @ self.members + T["nu"] * self.prior_spread(fits)) / (
                used + T["nu"]
            )
            means, slopes = self.predict(new)
            noise = fits.noise
            if learn_noise and self.spare:
                free = np.maximum(self.count - 1 - used.sum(axis=1), self.spare)
                noise = self.squared_error(new, means) / free
                noise = np.maximum(noise, self.least_noise * fits.target_spread)
            moved = np.sqrt((weights * moves**2).max(axis=design.cell_axes) / fits.noise)
            change = np.maximum(
                np.abs(np.log(spreads / fits.effect_spreads)).max(axis=1),
                np.abs(np.log(noise / fits.noise)),
            )
            settled = np.maximum(change, moved) < T["tol"]
            evidence = self.evidence(new, equations)
            hopeless = evidence < evidence.max() - 7 - 1000 * 0.3**done * self.count
            if progress:
                progress(1 - 0.8**done)
            if (settled | hopeless).all() or done == _MOST_STEPS - 1:
                break
            fits = replace(new, effect_spreads=spreads, noise=noise)
        return new, equations, settled

    def evidence(self, fits: _Fits, equations: NormalEquations) -> Floats:
        spreads, prior = fits.effect_spreads, self.prior_spread(fits)
        misfit = self.squared_error(fits, self.predict(fits)[0]) / fits.noise
        sizes = (
            self.members.sum(axis=0) * np.log(spreads) + fits.effects**2 @ self.members / spreads
        )
        volume = equations.log_determinant() + (self.count - len(self.members)) * np.log(fits.noise)
        share = fits.noise / fits.target_spread
        hyper = T["nu"] * (
            np.log(spreads / fits.link_spread[:, None]) * T["b"] + prior / spreads
        ).sum(axis=1) - T["a"] * np.log(share)
        evidence = fits.constant - (misfit + sizes.sum(axis=1) + volume + hyper) / 2
        return np.where(np.isfinite(evidence), evidence, -np.inf)

    def noise_levels(self, fits: _Fits) -> _Fits:
        """Repeats each fit over the noise variances that its spare cells leave plausible."""
        spare = max(self.spare, 0.5)
        count = 10 if spare < 5 else 7 if spare < 20 else 5
        centre = np.log(fits.noise)
        lowest = centre - 3 / np.sqrt(spare) if self.spare else centre
        lowest = np.maximum(lowest, np.log(self.least_noise * fits.target_spread))
        highest = np.minimum(
            centre + 3 / np.sqrt(spare) + 14 / spare,
            np.maximum(np.log(2 * fits.target_spread), centre + 3 / np.sqrt(spare + 4)),
        )
        levels = np.linspace(lowest, highest, count, axis=1)
        many = fits.take(np.repeat(np.arange(len(centre)), count))
        width = np.repeat(np.log(highest - lowest), count)
        return replace(many, noise=np.exp(levels.ravel()), constant=many.constant + width)
