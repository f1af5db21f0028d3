"""Seeded tables and masks for the gap-filling tests."""

from functools import reduce

import numpy as np

from core.gaps import METHODS
from tests.reference import load

PUBLISHED = load("published")["gap_filling"]
COMPLETE = np.array(PUBLISHED["complete"])
KEPT = np.zeros(COMPLETE.shape, dtype=bool)
KEPT[tuple(np.transpose(PUBLISHED["kept_cells"]))] = True
CENSORED = np.where(KEPT, COMPLETE, np.nan)
PAPER_METHODS = [method for method in METHODS if method != "best"]


def product(rng, shape, spread=0.5):
    return 20 * reduce(np.multiply.outer, [rng.lognormal(0, spread, size) for size in shape])


def noisy(rng, shape, noise=0.1):
    return product(rng, shape) * rng.lognormal(0, noise, shape)


def design_matrix(shape):
    """A row for each cell and a column for each level."""
    levels = np.indices(shape).reshape(len(shape), -1)
    return np.hstack([np.eye(size)[level] for size, level in zip(shape, levels, strict=True)])


def determined(mask):
    """By brute force: a cell is determined if observing it would not raise the rank."""
    design = design_matrix(mask.shape)
    seen = design[mask.ravel()]
    ranks = [np.linalg.matrix_rank(np.vstack([seen, row])) for row in design]
    return (np.array(ranks) == np.linalg.matrix_rank(seen)).reshape(mask.shape)


def connected_mask(rng, shape, spare=0):
    """Random cells that just determine the table, and ``spare`` more."""
    design, cells = design_matrix(shape), []
    for cell in rng.permutation(len(design)):
        if np.linalg.matrix_rank(design[[*cells, cell]]) > len(cells):
            cells.append(cell)
        if len(cells) > sum(shape) - len(shape):
            break
    mask = np.zeros(shape, dtype=bool)
    mask.flat[cells] = True
    mask.flat[rng.permutation(np.flatnonzero(~mask))[:spare]] = True
    return mask


def hide(table, mask):
    return np.where(mask, table, np.nan)


def with_gaps(rng, table, spare):
    return hide(table, connected_mask(rng, table.shape, spare))
