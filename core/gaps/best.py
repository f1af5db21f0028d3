"""The best fill: candidate models, shrunk and weighed by the observed cells, with intervals."""

import numpy as np

from ..progress import Progress
from .candidates import candidates_for
from .mixture import Mixture
from .posterior import posterior
from .products import exact_product
from .result import Fit
from .structure import Structure
from .table import Floats


def best_fit(table: Floats, structure: Structure, progress: Progress | None) -> Fit:
    mask, determined = structure.masks[0], structure.determined[0]
    observed = table[mask]
    if observed.min() == observed.max():
        same = np.where(determined, observed[0], np.nan)
        return Fit(same, "Every observed value is the same.", True, low=same, high=same)
    unit = observed[np.argmax(np.abs(observed))]
    values = np.nan_to_num(table / unit)
    observed = values[mask]
    post = posterior(values, structure, candidates_for(observed), 1.0, progress)
    powers = np.array([candidate.power for candidate in post.candidates])
    noise = post.noise[:, None]
    mixture = Mixture(
        powers,
        post.weights,
        post.means[:, determined],
        post.fit_variances[:, determined] + noise,
        observed.min() > 0,
    )
    fitted, low, high = (np.full(table.shape, np.nan) for _ in range(3))
    fitted[determined] = mixture.centre(noise)
    low[determined], high[determined] = mixture.interval()
    summary = f"The observed cells favour {post.candidates[np.argmax(post.weights)].description}."
    if (exact := exact_product(values, structure)) is not None:
        fitted[determined] = exact[determined]
        summary = "A product of factors passes through every observed cell."
    if observed.min() == 0:
        fitted, low = np.maximum(fitted, 0), np.maximum(low, 0)
    low, high = np.minimum(low, fitted) * unit, np.maximum(high, fitted) * unit
    return Fit(
        fitted * unit,
        summary,
        post.converged,
        low=np.minimum(low, high),
        high=np.maximum(low, high),
    )
