"""Counts the work of a fill from the table's shape, so that budgets never depend on a clock.

A unit is one cell passing through one array operation, about a nanosecond.
"""

import math

BUDGET = 15e9

# For one fill: the cost of its NumPy calls, and the passes it makes over the table.
_BEST = (8e6, 4000)
_CONVERGED = (3e6, 800)
_MULTIPLY_ADDS_PER_UNIT = 400


def fill_cost(shape: tuple[int, ...], method: str, *, batched: bool = False) -> float:
    calls, passes = _BEST if method == "best" else _CONVERGED
    if batched and method != "best":
        calls /= 20
    solved = sum(shape) - max(shape)
    algebra = (max(shape) + 3 * solved) * solved**2 / _MULTIPLY_ADDS_PER_UNIT
    return calls + passes * (math.prod(shape) * len(shape) / 2 + algebra)
