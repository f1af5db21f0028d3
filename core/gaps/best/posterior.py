"""Fits each candidate model with its effects shrunk, and weighs the fits by their evidence.

The effects of each axis are drawn from a normal distribution whose variance is learnt from the
table. The size of the noise is what sparse tables leave most in doubt, so each candidate is fitted
at several noise levels. The evidence for a fit is its marginal likelihood, by Laplace's method.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...progress import Progress
from ..data.design import NormalEquations, per_table
from ..data.structure import Structure
from ..data.table import Floats, Mask
from ..stages import stage
from .candidates import Candidate
from .scales import Arcsinh

_MOST_STEPS = 40
# Fits that have not settled by now are swinging to and fro, which shorter steps cure.
_FULL_STEPS = 10
# Effects have settled to this share of the noise, and variances to this share of themselves.
_TOLERANCE = 0.05
# A fit that only places the noise levels can be rougher.
_PILOT_TOLERANCE = 0.25
_DAMPING = 1e-11
# Fits this far behind in log evidence carry no weight to speak of.
_HOPELESS = 8
# With this many spare cells the noise is known well enough to fit at one level.
_NOISE_KNOWN = 200
# Each noise level holds several copies of the table, so larger ones get the fewest levels.
_LARGE_TABLE = 50_000
# The prior density of log noise is nearly flat: it rises as the noise's size to this power.
_NOISE_PRIOR_POWER = 0.1
# Each axis's variance is learnt as if it had up to this many more effects as large as the noise.
_EXTRA_EFFECTS = 3
# A candidate's handicap fades away between these shares of noise in the table's variance.
_HANDICAP_FADES = (0.015, 0.1)
# The least noise, as a share of the table's variance, when no cell is spare.
_UNSEEN_NOISE = 1e-2
_ROUNDING_NOISE = 1e-22


@dataclass(frozen=True, eq=False)
class Posterior:
    """Normal predictions for every cell, one table for each fit, on its candidate's scale.

    ``noise`` is a variance, and ``leverages`` times it is the variance of each cell's mean.
    """

    candidates: list[Candidate]
    weights: Floats
    means: Floats
    residuals: Floats
    leverages: Floats
    noise: Floats
    converged: bool


@dataclass(frozen=True, eq=False)
class _Fits:
    """A batch of fits in progress. Each field has one entry for each fit.

    ``targets`` are the values on the candidate's scale. Effects add up on the link scale, which
    for a product is the logarithm of that, or of its sinh if the scale is ``bent``. ``slopes`` are
    those of the cells' means in their effects. ``constant`` is the fixed part of the log evidence.
    """

    candidate: np.ndarray
    product: Mask
    bent: Mask
    signs: Floats
    targets: Floats
    target_variance: Floats
    link_variance: Floats
    constant: Floats
    handicap: Floats
    least_noise: Floats
    noise: Floats
    effects: Floats
    effect_variances: Floats
    means: Floats
    slopes: Floats
    residuals: Floats

    def take(self, index: np.ndarray) -> "_Fits":
        return _Fits(**{name: array[index] for name, array in vars(self).items()})

    @property
    def noise_share(self) -> Floats:
        return self.noise / self.target_variance

    def extra_effects(self) -> tuple[Floats, Floats]:
        """The number and sum of squares of the effects that the prior adds to each axis.

        This is a beta-prime prior on the variance over the noise. It keeps the variance off 0,
        where shrinkage would be total, and yields to data that put it far from the noise.
        """
        usual = (self.noise_share * self.link_variance)[:, None]
        count = _EXTRA_EFFECTS * self.effect_variances / (self.effect_variances + usual)
        return count, count * usual


def posterior(
    values: Floats, structure: Structure, candidates: list[Candidate], progress: Progress | None
) -> Posterior:
    """``values`` has no NaN, is not constant, and is in units near 1."""
    model = _Model(structure)
    fits = model.start(values, candidates)
    fits, evidence, settled = model.settle(fits, True, stage(progress, 0, 0.8))
    if model.spare < _NOISE_KNOWN:
        fits = model.noise_levels(fits)
        fits, evidence, settled = model.settle(fits, False, stage(progress, 0.8, 1))
    keep = evidence > evidence.max() - _HOPELESS
    fits, weights = fits.take(keep), np.exp(evidence[keep] - evidence.max())
    weights /= weights.sum()
    equations, _ = model.equations(fits)
    return Posterior(
        candidates=[candidates[k] for k in fits.candidate],
        weights=weights,
        means=fits.means,
        residuals=fits.residuals,
        leverages=fits.slopes**2 * equations.cell_variances(),
        noise=fits.noise,
        converged=bool(weights @ settled[keep] > 0.9),
    )


class _Model:
    def __init__(self, structure: Structure) -> None:
        self.design, self.mask = structure.design, structure.masks[0]
        self.count, self.spare = int(self.mask.sum()), int(structure.spare[0])
        # Effects by axes. The overall level belongs to none, so it is not shrunk.
        self.members = 1.0 * (self.design.axis_of[:, None] == np.arange(self.mask.ndim))

    def start(self, values: Floats, candidates: list[Candidate]) -> _Fits:
        """Least squares on the link scale, with no shrinkage yet."""
        mask = self.mask
        product = np.array([candidate.product for candidate in candidates])
        bent = np.array([isinstance(candidate.scale, Arcsinh) for candidate in candidates])
        targets = np.array([np.where(mask, c.scale.forward(values), 0) for c in candidates])
        links = targets.copy()
        for k in np.flatnonzero(product):
            sizes = np.abs(np.sinh(targets[k]) if bent[k] else targets[k])
            links[k] = np.log(np.maximum(sizes, sizes[sizes > 0].min() / 2))
        target_variance = np.maximum(targets[:, mask].var(axis=1), 1e-30)
        link_variance = links[:, mask].var(axis=1)
        # Values such as +1 and −1 differ only in sign, and leave the link scale no spread.
        link_variance = np.maximum(link_variance, 1e-3 * target_variance)

        effects = self._smallest_effects(links)
        priors = np.array(
            [c.log_prior + c.scale.log_slopes(values[mask]).sum() for c in candidates]
        )
        fits = _Fits(
            candidate=np.arange(len(candidates)),
            product=product,
            bent=bent,
            signs=np.array([np.broadcast_to(c.signs, mask.shape) for c in candidates]),
            targets=targets,
            target_variance=target_variance,
            link_variance=link_variance,
            # The overall level has a flat prior, as wide as the table is on the link scale.
            constant=priors - np.log(link_variance) / 2,
            handicap=np.array([candidate.handicap for candidate in candidates]),
            least_noise=target_variance,
            noise=target_variance,
            effects=effects,
            effect_variances=np.repeat(link_variance[:, None], mask.ndim, axis=1),
            means=targets,
            slopes=targets,
            residuals=targets,
        )
        fits = self._with_effects(fits, effects)
        share = self._squares(fits.residuals) / max(self.spare, 1) / target_variance
        # Rounded values can fit a few spare cells exactly by luck, so that proves little.
        lucky = max(1e-3**self.spare, _ROUNDING_NOISE) if self.spare else _UNSEEN_NOISE
        least = np.where((share < _ROUNDING_NOISE) | (not self.spare), lucky, _ROUNDING_NOISE)
        return replace(
            fits,
            least_noise=least * target_variance,
            noise=np.clip(share, least, 1) * target_variance,
        )

    def equations(self, fits: _Fits) -> tuple[NormalEquations, Floats]:
        weights = fits.slopes**2 * self.mask
        ridge = self._ridge(fits) + _DAMPING * self.design.totals(weights)
        return NormalEquations(self.design, weights, ridge), ridge

    def settle(
        self, fits: _Fits, learn_noise: bool, progress: Progress | None
    ) -> tuple[_Fits, Floats, Mask]:
        """Improves the fits until they settle, dropping those that fall hopelessly behind."""
        previous = np.full(len(fits.noise), -np.inf)
        for done in range(1, _MOST_STEPS + 1):
            fits, evidence, settled = self._improve(
                fits, learn_noise, 1 if done < _FULL_STEPS else 0.5
            )
            gain = np.nan_to_num(np.abs(evidence - previous), nan=0)
            alive = evidence + 20 * gain >= evidence.max() - _HOPELESS - 2 * learn_noise
            if not alive.all():
                fits, evidence, settled = fits.take(alive), evidence[alive], settled[alive]
            previous = evidence
            if progress:
                progress(1 - 0.75**done)
            if done > 1 and settled.all():
                break
        return fits, evidence, settled

    def noise_levels(self, fits: _Fits) -> _Fits:
        """Repeats each fit over the noise variances that its spare cells leave plausible."""
        spare = max(self.spare, 0.5)
        count = 5 if spare >= 20 or self.mask.size > _LARGE_TABLE else 7 if spare >= 5 else 10
        centre, reach = np.log(fits.noise), 3.5 / np.sqrt(spare)
        lowest = np.maximum(centre - reach, np.log(fits.least_noise))
        # The likelihood falls slowly above its peak, but noise cannot much exceed the spread.
        ceiling = np.maximum(np.log(2 * fits.target_variance), centre + 3 / np.sqrt(spare + 4))
        highest = np.minimum(centre + reach + 12 / spare, ceiling)
        levels = np.exp(np.linspace(lowest, highest, count, axis=1).ravel())
        many = fits.take(np.repeat(np.arange(len(centre)), count))
        spacing = np.repeat(np.log(highest - lowest), count)
        return replace(many, noise=levels, constant=many.constant + spacing)

    def _improve(self, fits: _Fits, learn_noise: bool, pace: float) -> tuple[_Fits, Floats, Mask]:
        """A Gauss-Newton step for the effects, then MacKay's updates for the variances."""
        design, slopes, residuals = self.design, fits.slopes, fits.residuals
        equations, ridge = self.equations(fits)
        step = equations.solve(design.totals(slopes * residuals) - self._ridge(fits) * fits.effects)
        moves = design.cells(step) * self.mask
        # An exponential is nearly straight only over a short step.
        longest = np.abs(moves).max(axis=design.cell_axes)
        length = np.where(fits.product, pace / np.maximum(longest, 1), 1)
        fits = self._with_effects(fits, fits.effects + length[:, None] * step)
        misfit = self._squares(fits.residuals)
        extra, extra_squares = fits.extra_effects()
        sizes = fits.effects**2 @ self.members + extra_squares
        evidence = self._evidence(fits, equations, misfit, sizes)

        used = np.clip(1 - ridge * equations.effect_variances(), 0, 1) @ self.members
        variances, noise = sizes / (used + extra), fits.noise
        if learn_noise and self.spare:
            free = np.maximum(self.count - 1 - used.sum(axis=1), self.spare)
            noise = np.maximum(misfit / free, fits.least_noise)
        changes = [
            np.abs(slopes * moves).max(axis=design.cell_axes) / np.sqrt(noise),
            np.abs(np.log(variances / fits.effect_variances)).max(axis=1),
            np.abs(np.log(noise / fits.noise)),
        ]
        pilot = learn_noise and self.spare < _NOISE_KNOWN
        settled = np.max(changes, axis=0) < (_PILOT_TOLERANCE if pilot else _TOLERANCE)
        return replace(fits, effect_variances=variances, noise=noise), evidence, settled

    def _evidence(
        self, fits: _Fits, equations: NormalEquations, misfit: Floats, sizes: Floats
    ) -> Floats:
        variances, log_share = fits.effect_variances, np.log(fits.noise_share)
        cost = (
            misfit / fits.noise
            + (self.count - len(self.members)) * np.log(fits.noise)
            + (sizes / variances + self.members.sum(axis=0) * np.log(variances)).sum(axis=1)
            + equations.log_determinant()
            - _NOISE_PRIOR_POWER * log_share
            + 2 * fits.handicap * np.interp(log_share, np.log(_HANDICAP_FADES), [1, 0])
        )
        return np.where(np.isfinite(cost), fits.constant - cost / 2, -np.inf)

    def _smallest_effects(self, links: Floats) -> Floats:
        """Of all least-squares effects the shortest, a choice that favours no axis."""
        design, weights = self.design, 1.0 * self.mask[None]
        equations = NormalEquations(design, weights, 1e-6 * self.members.sum(axis=1)[None])
        effects = np.zeros((len(links), len(self.members)))
        # Each pass removes most of the bias that the ridge left in the one before.
        for _ in range(3):
            effects += equations.solve(design.totals(weights * (links - design.cells(effects))))
        return effects

    def _with_effects(self, fits: _Fits, effects: Floats) -> _Fits:
        links = self.design.cells(effects)
        product = per_table(fits.product, links)
        slopes = np.where(product, fits.signs * np.exp(np.minimum(links, 150)), 1)
        means = np.where(product, slopes, links)
        if fits.bent.any():
            means[fits.bent] = np.arcsinh(means[fits.bent])
            slopes[fits.bent] = np.tanh(means[fits.bent])
        residuals = (fits.targets - means) * self.mask
        return replace(fits, effects=effects, means=means, slopes=slopes, residuals=residuals)

    def _ridge(self, fits: _Fits) -> Floats:
        return (fits.noise[:, None] / fits.effect_variances) @ self.members.T

    def _squares(self, residuals: Floats) -> Floats:
        return (residuals**2).sum(axis=self.design.cell_axes)
