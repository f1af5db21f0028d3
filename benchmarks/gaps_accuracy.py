"""Hidden-cell error and interval coverage of the best fill, beside X² and scikit-learn."""

import warnings
import zlib

import numpy as np
import pandas as pd
from numpy.random import Generator
from sklearn.exceptions import ConvergenceWarning
from sklearn.experimental import enable_iterative_imputer  # noqa: F401
from sklearn.impute import IterativeImputer, KNNImputer

from core import InputError, fill_gaps
from core.gaps.data.table import Floats, Mask

from .gaps_tables import Maker, can_connect, connected_mask

SHARES = (0.25, 0.5, 0.8)
PEERS = {"KNNImputer": KNNImputer, "IterativeImputer": IterativeImputer}
# IterativeImputer takes many times longer than all the rest, so the peers get fewer masks.
_PEER_MASKS = 10


def report(title: str, tables: dict[str, Maker], masks: int, seed: int) -> None:
    """Prints a Markdown table: each cell has the error ratio and, for "best", the coverage."""
    scores = pd.DataFrame(
        {
            (name, share): _scores(make, share, masks, _generator(seed, name, share))
            for name, make in tables.items()
            for share in SHARES
        }
    ).T
    ratios, coverage = scores["best"].unstack(), scores["coverage"].unstack()
    print(f"\n| {title} | {' | '.join(f'{share:.0%} kept' for share in SHARES)} |")
    print("|---" * (1 + len(SHARES)) + "|")
    for name in tables:
        _print_row(name, ratios.loc[name], coverage.loc[name])
    _print_row("**Mean**", _geometric_mean(ratios), coverage.mean())
    _print_row("**Worst**", ratios.max())
    _print_row("Mean, mask by mask", _geometric_mean(scores["averaged"].unstack()))
    _print_row("Worst, mask by mask", scores["averaged"].unstack().max())
    for peer in PEERS:
        _print_row(f"`{peer}`, mean", _geometric_mean(scores[peer].unstack()))


def _generator(seed: int, name: str, share: float) -> Generator:
    """A table's draws do not depend on which other tables are in the run."""
    return np.random.default_rng([seed, zlib.crc32(name.encode()), round(100 * share)])


def _scores(make: Maker, share: float, masks: int, rng: Generator) -> pd.Series:
    """Each filler's RMSE over the baseline's on the same masks; NaN if no mask can connect.

    All the masks' hidden cells are pooled. ``averaged`` takes the mean of the masks' RMSEs instead,
    which gives less weight to rare large errors.
    """
    trials = pd.DataFrame(columns=["baseline", "best", "coverage", *PEERS], dtype=float)
    for done in range(masks):
        truth = make(rng)
        if can_connect(truth.shape, share):
            kept = connected_mask(rng, truth.shape, share)
            trials.loc[done] = _trial(truth, kept, with_peers=done < _PEER_MASKS)
    baselines = trials.notna().mul(trials["baseline"] ** 2, axis=0).sum()
    scores = np.sqrt((trials**2).sum(min_count=1) / baselines)
    means = trials.mean()
    scores["coverage"], scores["averaged"] = means["coverage"], means["best"] / means["baseline"]
    return scores


def _trial(truth: Floats, kept: Mask, with_peers: bool) -> dict[str, float]:
    values = np.where(kept, truth, np.nan)
    best = fill_gaps(values)
    fills = {"baseline": _baseline(values), "best": best.filled}
    if with_peers and truth.ndim == 2:
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            fills |= {name: peer().fit_transform(values) for name, peer in PEERS.items()}
    scored = ~kept & np.isfinite(fills["baseline"])
    # Simulated tables differ in size, and the largest would otherwise outweigh all the others.
    errors = {name: _rms((fill - truth)[scored]) / _rms(truth) for name, fill in fills.items()}
    assert best.low is not None and best.high is not None
    return errors | {"coverage": ((best.low <= truth) & (truth <= best.high))[~kept].mean()}


def _rms(numbers: Floats) -> float:
    return float(np.sqrt(np.mean(numbers**2)))


def _baseline(values: Floats) -> Floats:
    """The converged X² fill, or S² for values that X² cannot take."""
    try:
        return fill_gaps(values, "X2").filled
    except InputError:
        return fill_gaps(values, "S2").filled


def _geometric_mean(ratios: pd.DataFrame) -> pd.Series:
    return np.exp(np.log(ratios).mean())


def _print_row(name: str, ratios: pd.Series, coverage: pd.Series | None = None) -> None:
    cells = ratios.map("{:.3f}".format)
    if coverage is not None:
        cells += coverage.map(" ({:.1%})".format)
    print(f"| {name} | {' | '.join(cells.where(ratios.notna(), '–'))} |", flush=True)
