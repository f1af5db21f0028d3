"""Products of factors found directly, without iteration."""

from functools import reduce

import numpy as np

from ..data.design import line_sums
from ..data.structure import Structure
from ..data.table import Floats, Mask

# Far above rounding error, and far below the precision of any measurement.
_EXACT = 1e-11


def log_fit(values: Floats, structure: Structure) -> Floats:
    """The positive products nearest to the values' sizes on a log scale, for each mask."""
    sizes = np.abs(values)
    floor = sizes[sizes > 0].min() / 2 if sizes.any() else 1.0
    return np.exp(structure.additive_fit(np.log(np.maximum(sizes, floor))))


def sign_pattern(values: Floats, mask: Mask) -> Floats:
    """A product of ±1 factors that matches the observed signs, where one can.

    This is Gaussian elimination modulo 2, with an integer's bits as a row of the matrix. The
    largest cells come first, since their signs are the surest.
    """
    offsets = np.cumsum([1, *values.shape]).tolist()
    sizes = np.where(mask, np.abs(values), 0)
    # Ties go by the cell's lines and its sign, and so not by where it stands in the table.
    company = sum(
        np.sqrt(line_sums(np.exp(values / (sizes.max() or 1))[None] * mask, axis)[0])
        for axis in range(1, values.ndim + 1)
    )
    cells = np.argwhere(mask)[np.lexsort((values[mask], np.round(company, 8)[mask], -sizes[mask]))]
    pivots: dict[int, int] = {}
    most = sum(values.shape) - values.ndim + 1
    for bits, negative in zip(
        (cells + offsets[:-1]).tolist(), (values[tuple(cells.T)] < 0).tolist(), strict=True
    ):
        row = sum(1 << bit for bit in bits) | negative
        while row.bit_length() in pivots:
            row ^= pivots[row.bit_length()]
        if row > 1:
            pivots[row.bit_length()] = row
            if len(pivots) == most:
                break
    solution = 1
    for length in sorted(pivots):
        solution |= ((pivots[length] & solution).bit_count() % 2) << (length - 1)
    signs = np.array([1.0 - 2 * (solution >> bit & 1) for bit in range(offsets[-1])])
    return outer(tuple(np.split(signs, offsets[:-1])[1:]))


def zero_lines(values: Floats, mask: Mask) -> tuple[Mask, Mask]:
    """Cells with a level at which only zeros were seen, and those of them known to be 0.

    Such a level's factor is known to be 0 once no other level can explain one of its zeros.
    """
    axes = range(1, values.ndim + 1)
    seen, nonzero = mask[None] * 1.0, (mask & (values != 0))[None] * 1.0
    blank = [line_sums(nonzero, axis) == 0 for axis in axes]
    suspects = reduce(np.add, blank, np.zeros(seen.shape))
    proof = seen * (suspects == 1)
    known = [line & (line_sums(proof, axis) > 0) for axis, line in zip(axes, blank, strict=True)]
    return suspects[0] > 0, reduce(np.logical_or, known, np.zeros(seen.shape, dtype=bool))[0]


def exact_product(values: Floats, structure: Structure) -> Floats | None:
    """The product that passes through every observed cell, if they fix one."""
    mask, wanted = structure.masks[0], structure.determined[0]
    zero = mask & (values == 0)
    known_zero = np.zeros_like(mask)
    if zero.any():
        suspect, known_zero = zero_lines(values, mask)
        if (zero & ~suspect).any():
            return None
        structure = Structure(structure.design, (mask & ~zero)[None])
        if (wanted & ~structure.determined[0] & ~known_zero & ~zero).any():
            return None
    nonzero = mask & ~zero
    product = log_fit(values, structure)[0]
    if not (np.abs(product[nonzero] / np.abs(values[nonzero]) - 1) < _EXACT).all():
        return None
    if (values < 0).any():
        product = product * sign_pattern(values, nonzero)
    if (np.sign(product[nonzero]) != np.sign(values[nonzero])).any():
        return None
    return np.where(known_zero | zero, 0, product)


def outer(factors: tuple[Floats, ...]) -> Floats:
    return reduce(np.multiply.outer, factors)


def factors_of(product: Floats, mask: Mask) -> tuple[Floats, ...]:
    """A product's factors, scaled so that every axis has the same geometric mean.

    They are read along the lines through the largest observed cell, so a level that the data do
    not link to that cell gets NaN.
    """
    corner = np.unravel_index(np.argmax(np.where(mask, np.abs(product), -1)), product.shape)
    if product[corner] == 0:
        return tuple(np.zeros(size) for size in product.shape)
    lines = [
        np.moveaxis(product, axis, -1)[corner[:axis] + corner[axis + 1 :]] / product[corner]
        for axis in range(product.ndim)
    ]
    centres = [np.log(np.abs(line[np.abs(line) > 0])).mean() for line in lines]
    common = (np.log(np.abs(product[corner])) + sum(centres)) / product.ndim
    lines[0] = lines[0] * np.sign(product[corner])
    return tuple(line * np.exp(common - c) for line, c in zip(lines, centres, strict=True))
