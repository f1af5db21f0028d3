"""How χ² tests behave on small samples: exact error rates, and dice to watch."""

from .dice import DiceRolls, roll_dice
from .rejection import MAX_CURVE_SIZE, MAX_GROUP_SIZE, rejection_curves, rejection_rate
from .verdicts import TESTS

__all__ = [
    "MAX_CURVE_SIZE",
    "MAX_GROUP_SIZE",
    "TESTS",
    "DiceRolls",
    "rejection_curves",
    "rejection_rate",
    "roll_dice",
]
