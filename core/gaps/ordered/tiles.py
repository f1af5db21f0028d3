"""Cuts a table into tiles small enough for a Gaussian process, whose work is cubic."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from ..data.table import Mask

# A tile predicts only its core: the levels this share of its side from a cut are there to inform.
_MARGIN = 0.15


@dataclass(frozen=True, eq=False)
class Tile:
    """The levels of each factor, and which of the cells between them this tile answers for."""

    levels: list[np.ndarray]
    core: Mask

    @property
    def cells(self) -> tuple[np.ndarray, ...]:
        return np.ix_(*self.levels)


def tile_shape(mask: Mask, most_observed: int, most_cells: int) -> list[int]:
    """The table's shape, with its longest sides cut until a tile of average density fits."""
    limit = min(most_cells, most_observed / mask.mean())
    if mask.size <= limit:
        return list(mask.shape)
    side = 2
    while math.prod(min(size, side + 1) for size in mask.shape) <= limit:
        side += 1
    return [min(size, side) for size in mask.shape]


def tiles(
    sequences: Sequence[np.ndarray], shape: Sequence[int], overlap: Sequence[bool]
) -> Iterator[Tile]:
    """Their cores cover the table once. ``sequences`` hold each factor's levels in their order."""
    for pieces in product(*map(_pieces, sequences, shape, overlap)):
        levels, cores = zip(*pieces, strict=True)
        core = np.zeros([len(own) for own in levels], dtype=bool)
        core[np.ix_(*cores)] = True
        yield Tile(list(levels), core)


def _pieces(sequence: np.ndarray, side: int, overlap: bool) -> list[tuple[np.ndarray, Mask]]:
    size = len(sequence)
    margin = round(_MARGIN * side) if overlap else 0
    count = max(math.ceil((size - 2 * margin) / (side - 2 * margin)), 1)
    cuts = np.linspace(margin, size - margin, count + 1).round().astype(int)
    pieces = []
    for k in range(count):
        places = np.arange(cuts[k] - margin, cuts[k + 1] + margin)
        core = ((places >= cuts[k]) | (k == 0)) & ((places < cuts[k + 1]) | (k == count - 1))
        pieces.append((sequence[places], core))
    return pieces
