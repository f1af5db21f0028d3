"""Exact p-values for pairs: with no change, each pair that differs is as likely either way."""

import math
from typing import Any

import numpy as np
import scipy

from ..exact.direct.one_free_cell import two_sided_log_p
from ..exact.model.budget import BUDGETS, Meter
from ..exact.model.problem import fit_problem
from ..exact.simulation.estimate import simulated_share
from ..progress import Progress
from ..pvalue import PValue, from_log
from ..validation import check_whole
from .moves import Floats, Ints, mirror_pairs, whitening
from .square import square_table

# In cells, of which an outcome has one for each mirror pair and each category.
_MOST_LISTED = 2_000_000
_BATCH = 400_000
_WORK_PER_CELL = 80


def sign_test(forth: int, back: int) -> tuple[PValue, PValue]:
    """McNemar's exact p, and the mid-p, which counts outcomes as extreme as this one by half."""
    fewer, more = sorted((forth, back))
    at_least = _log_two_tails(fewer, more)
    beyond = _log_two_tails(fewer - 1, more + 1) if fewer else -math.inf
    mid = np.logaddexp(at_least, beyond) - math.log(2)
    return from_log(at_least, "exact"), from_log(mid, "exact")


def exact_paired(table: Any, *, seed: int = 0, progress: Progress | None = None) -> PValue:
    """The chance of a Stuart–Maxwell statistic at least this large, were the table symmetric.

    It is simulated from ``seed`` where there are too many outcomes to list.
    """
    seed = check_whole(seed, "The seed", 0)
    counts = square_table(table).counts
    first, second, forth, back = mirror_pairs(counts)
    if len(forth) < 2:
        return sign_test(int(forth.sum()), int(back.sum()))[0]
    moves, weights = forth + back, whitening(counts)
    places = np.arange(len(moves))
    flows = scipy.sparse.csr_array(
        (np.repeat([1.0, -1.0], len(moves)), (np.r_[first, second], np.r_[places, places])),
        shape=(len(counts), len(moves)),
    )

    def statistics(outcomes: Ints) -> Floats:
        return ((weights @ (flows @ (2 * outcomes - moves).T)) ** 2).sum(axis=0)

    # Ties count as at least as large, whatever rounding did to them.
    least = statistics(forth[None])[0] * (1 - 1e-9)
    cells = len(moves) + len(counts)
    if np.log(moves + 1.0).sum() <= math.log(_MOST_LISTED / cells):
        outcomes = np.indices((moves + 1).tolist()).reshape(len(moves), -1).T
        log_chances = sum(_log_binomial(m)[x] for m, x in zip(moves, outcomes.T, strict=True))
        extreme = statistics(outcomes) >= least
        return from_log(scipy.special.logsumexp(np.asarray(log_chances)[extreme]), "exact")

    def hits(size: int, generator: np.random.Generator) -> int:
        return int((statistics(generator.binomial(moves, 0.5, (size, len(moves)))) >= least).sum())

    meter = Meter(BUDGETS["default"], progress)
    return simulated_share(hits, cells * _WORK_PER_CELL, max(_BATCH // cells, 1), seed, meter)


def _log_two_tails(fewer: int, more: int) -> float:
    if more - fewer <= 1:
        return 0.0
    return two_sided_log_p(fit_problem(np.array([fewer, more]), np.ones(2), "pearson"))


def _log_binomial(trials: int) -> Floats:
    k = np.arange(trials + 1)
    return (
        -scipy.special.betaln(k + 1, trials - k + 1) - math.log(trials + 1) - trials * math.log(2)
    )
