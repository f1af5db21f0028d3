"""When an effect's size gets a word such as "large"."""

import numpy as np

from ..effects import COHEN_THRESHOLDS, EffectSize, strength
from .leading import Test, exact_leads

# A count this many times above or below its expected one is no small matter, however rare.
_TELLING_RATIO = 1.5
_TELLING_RESIDUAL = 2


def size_word(test: Test, size: EffectSize, verdict: bool | None) -> str | None:
    """Cohen's word, or None where chance could explain the size or the word would mislead.

    Two shares say more than any word, so a 2×2 table gets none. Nor does a table whose w is low
    only because the outcome that differs is rare, as in a vaccine trial.
    """
    is_settled = verdict and not exact_leads(test) and 0 < size.low <= size.value <= size.high
    if not is_settled or test.observed.shape == (2, 2):
        return None
    if size.w < COHEN_THRESHOLDS["medium"] and _rare_outcome_differs(test):
        return None
    return strength(size.w)


def _rare_outcome_differs(test: Test) -> bool:
    ratios = test.observed / test.expected
    is_clear = np.abs(ratios - 1) * np.sqrt(test.expected) > _TELLING_RESIDUAL
    return bool((is_clear & ((ratios > _TELLING_RATIO) | (ratios < 1 / _TELLING_RATIO))).any())
