"""What follows a χ² test: how strong the effect is, and where in the table it lies."""

from .pairwise import PairwiseRows, RowPair, pairwise_columns, pairwise_rows
from .residuals import ResidualTests, category_tests, cell_tests
from .shares import ShareIntervals, percentages, share_intervals
from .sizes import COHEN_THRESHOLDS, CramersV, EffectSize, cohens_w, cramers_v, strength
from .two_groups import Estimate, TwoByTwo, two_by_two

__all__ = [
    "COHEN_THRESHOLDS",
    "CramersV",
    "EffectSize",
    "Estimate",
    "PairwiseRows",
    "ResidualTests",
    "RowPair",
    "ShareIntervals",
    "TwoByTwo",
    "category_tests",
    "cell_tests",
    "cohens_w",
    "cramers_v",
    "pairwise_columns",
    "pairwise_rows",
    "percentages",
    "share_intervals",
    "strength",
    "two_by_two",
]
