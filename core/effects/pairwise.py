"""Which rows, or columns, differ from which: a χ² test for each pair, with Holm's correction."""

import itertools
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..deviance import too_small_for_chi2
from ..pvalue import LN10, PValue, chi2_tail, from_log
from ..validation import check_fraction
from .holm import holm_log10
from .inputs import as_table

MAX_COMPARED_ROWS = 30


@dataclass(frozen=True)
class RowPair:
    """Two rows whose counts all lie in one column cannot differ: ``df`` is 0 and p is 1."""

    first: str
    second: str
    statistic: float
    df: int
    p: PValue
    holm_p: PValue
    differs: bool
    small_expected: bool


@dataclass(frozen=True)
class PairwiseRows:
    pairs: tuple[RowPair, ...]
    notes: tuple[str, ...]


class _Comparison(NamedTuple):
    statistic: float
    df: int
    p: PValue
    small_expected: bool


def pairwise_rows(table: Any, alpha: float = 0.05) -> PairwiseRows:
    """Pearson's test, without Yates's correction, on the pairs of rows in table order."""
    checked = as_table(table)
    return _pairwise(checked.counts, checked.rows, alpha, "row", "column")


def pairwise_columns(table: Any, alpha: float = 0.05) -> PairwiseRows:
    """Like ``pairwise_rows``, with the table on its side."""
    checked = as_table(table)
    return _pairwise(checked.counts.T, checked.columns, alpha, "column", "row")


def _pairwise(
    counts: NDArray[np.int64], labels: tuple[str, ...], alpha: float, line: str, across: str
) -> PairwiseRows:
    alpha = check_fraction(alpha, "α")
    # Choosing rows by their totals, which say nothing about their differences, keeps p valid.
    largest = np.sort(np.argsort(-counts.sum(axis=1), kind="stable")[:MAX_COMPARED_ROWS])
    positions = list(itertools.combinations(largest, 2))
    tests = [_compare(counts[i], counts[j]) for i, j in positions]

    testable = np.array([test.df > 0 for test in tests])
    corrected = np.array([test.p.log10 for test in tests])
    corrected[testable] = holm_log10(corrected[testable])
    pairs = []
    for (i, j), test, log10 in zip(positions, tests, corrected, strict=True):
        holm_p = from_log(log10 * LN10, test.p.method)
        names = labels[i], labels[j]
        pairs.append(
            RowPair(*names, holm_p=holm_p, differs=holm_p.value <= alpha, **test._asdict())
        )
    return PairwiseRows(tuple(pairs), _notes(pairs, counts.shape, line, across))


def _compare(first: NDArray[Any], second: NDArray[Any]) -> _Comparison:
    used = (first + second) > 0
    first, second = first[used], second[used]
    if len(first) == 1:
        return _Comparison(0.0, 0, from_log(0, "exact"), False)
    n1, n2, totals = int(first.sum()), int(second.sum()), (first + second).astype(float)
    exact = object if n1 * n2 > np.iinfo(np.int64).max else np.int64
    crosses = (first.astype(exact) * n2 - second.astype(exact) * n1).astype(float)
    statistic = float((crosses**2 / totals).sum()) / (n1 * n2)
    small = too_small_for_chi2(np.outer([n1, n2], totals) / (n1 + n2))
    return _Comparison(statistic, len(first) - 1, chi2_tail(statistic, len(first) - 1), small)


def _notes(pairs: list[RowPair], shape: tuple[int, ...], line: str, across: str) -> tuple[str, ...]:
    notes = []
    if shape[0] > MAX_COMPARED_ROWS:
        notes.append(
            f"Only the {MAX_COMPARED_ROWS} {line}s with the largest totals, of {shape[0]:,}, are "
            "compared."
        )
    if any(0 < pair.df < shape[1] - 1 for pair in pairs):
        notes.append(
            f"A {across} that is empty in both {line}s of a pair is left out, which lowers df."
        )
    if any(pair.df == 0 for pair in pairs):
        notes.append(
            f"Two {line}s with all their counts in the same {across} cannot differ. Such a pair "
            "has df 0 and does not count in the correction."
        )
    if small := sum(pair.small_expected for pair in pairs):
        notes.append(
            f"For {small:,} of {len(pairs):,} comparisons the expected counts are too small for "
            "χ², so p is only a rough guide."
        )
    return tuple(notes)
