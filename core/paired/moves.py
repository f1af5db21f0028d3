"""The arithmetic on the pairs that differ. Those on the diagonal say nothing about change."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


def mirror_pairs(counts: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """Each two categories i < j with any moves between them, and the moves i → j and j → i."""
    first, second = np.nonzero(np.triu(counts + counts.T, 1))
    return first, second, counts[first, second], counts[second, first]


def departures_and_arrivals(counts: Ints) -> tuple[Ints, Ints]:
    stayed = counts.diagonal()
    return counts.sum(axis=1) - stayed, counts.sum(axis=0) - stayed


def whitening(counts: Ints) -> Floats:
    """A row for each df. Times the margins' differences, the squares add up to Stuart–Maxwell.

    Categories are eliminated one by one, their moves shared among the rest. Unlike inverting the
    covariance this subtracts nothing, so it finds the rank exactly on counts of any size.
    """
    size = len(counts)
    links = (counts + counts.T).astype(float)
    combinations = np.eye(size)
    rows = []
    for i in range(size - 1):
        onward = links[i, i + 1 :]
        if total := onward.sum():
            rows.append(combinations[i] / np.sqrt(total))
            combinations[i + 1 :] += np.outer(onward / total, combinations[i])
            links[i + 1 :, i + 1 :] += np.outer(onward / total, onward)
    return np.reshape(rows, (len(rows), size))
