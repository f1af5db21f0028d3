"""Cramér's V and Cohen's w, with intervals from the noncentral χ² distribution."""

import math
from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from ..goodness import GoodnessOfFitResult
from ..independence import IndependenceResult
from ..validation import as_number, quoted
from .inputs import as_goodness, as_independence, one_tail
from .noncentral import noncentrality_interval
from .spread import TOO_NARROW, category_spread, table_spread

# The least w that earns each word in J. Cohen, "Statistical Power Analysis", 1988.
COHEN_THRESHOLDS = {"negligible": 0.0, "small": 0.1, "medium": 0.3, "large": 0.5}


@dataclass(frozen=True)
class EffectSize:
    """``w`` is the effect on Cohen's scale. ``notes`` say when the interval needs care."""

    value: float
    low: float
    high: float
    w: float
    notes: tuple[str, ...]


@dataclass(frozen=True)
class CramersV(EffectSize):
    """``corrected`` is Bergsma's bias-corrected V; None if each row or column has one count."""

    corrected: float | None


def cramers_v(table: Any, confidence: float = 0.95) -> CramersV:
    """V from the uncorrected X², for a table or its ``IndependenceResult``."""
    tail = one_tail(confidence)
    test = as_independence(table)
    shape, n = test.observed.shape, test.n
    size = _effect_size(test, tail, n * (min(shape) - 1), 1.0, table_spread(test))
    corrected = None
    if n > max(shape):
        room = min((lines - 1) * (n - lines) for lines in shape) / (n - 1)
        corrected = min(math.sqrt(max(test.pearson / n - test.df / (n - 1), 0) / room), 1.0)
    return CramersV(**vars(size), corrected=corrected)


def cohens_w(observed: Any, expected: Any = None, confidence: float = 0.95) -> EffectSize:
    """w for counts or their ``GoodnessOfFitResult``. With unequal shares it can exceed 1."""
    tail = one_tail(confidence)
    test = as_goodness(observed, expected)
    largest = math.sqrt(test.n / test.expected.min() - 1)
    return _effect_size(test, tail, test.n, largest, category_spread(test))


def strength(w: float) -> str:
    """Cohen's word for an effect of size w."""
    size = check_effect(w)
    # Rounded, so that a w of exactly 0.3 is not demoted by its last binary digit.
    return [word for word, least in COHEN_THRESHOLDS.items() if round(size, 12) >= least][-1]


def check_effect(w: Any) -> float:
    size = as_number(w)
    if size is None or size < 0:
        raise InputError(f"The effect size w is {quoted(w)}. Give a number, 0 or more.")
    return size


def _effect_size(
    test: IndependenceResult | GoodnessOfFitResult,
    tail: float,
    divisor: int,
    largest: float,
    spread: float,
) -> EffectSize:
    value, low, high = (
        min(math.sqrt(x / divisor), largest)
        for x in (test.pearson, *noncentrality_interval(test.pearson, test.df, tail))
    )
    notes = []
    if high == 0:
        notes.append(
            "The counts are closer to the expected ones than chance usually leaves them, so the "
            "interval shrinks to 0. That does not show that the effect is exactly 0."
        )
    elif high < value:
        notes.append(
            "The interval lies below the estimate: chance alone inflates the estimate when there "
            "are many cells, and the interval allows for that."
        )
    if test.warning:
        notes.append("Some expected counts are small, so the interval is only a rough guide.")
    elif spread > TOO_NARROW and low > 0:
        notes.append(
            "The effect lies mostly in rare categories, where this kind of interval is too "
            f"narrow. Read it as about {spread:.1f} times as wide."
        )
    return EffectSize(value, low, high, math.sqrt(test.pearson / test.n), tuple(notes))
