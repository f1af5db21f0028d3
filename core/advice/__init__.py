"""The decisions that a statistician would review, as pure functions of a test's result.

``leading`` says which test the verdict rests on, and ``significance`` gives that verdict. ``sizes``
and ``follow_ups`` then keep what is said next in line with it, and ``contrasts`` picks the shares
that describe a table. The other files advise on one design each. None of these names is stable.
"""

from .follow_ups import disagreement, pairs_after, residuals_after
from .leading import exact_leads, merging_can_help, needs_exact, quick_p_suffices
from .significance import significant
from .sizes import size_word

__all__ = [
    "disagreement",
    "exact_leads",
    "merging_can_help",
    "needs_exact",
    "pairs_after",
    "quick_p_suffices",
    "residuals_after",
    "significant",
    "size_word",
]
