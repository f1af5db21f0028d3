"""The χ² goodness-of-fit test, the printed table it was once looked up in, and Hardy–Weinberg."""

from .analysis import GoodnessOfFitResult, goodness_of_fit_test
from .hardy_weinberg import HardyWeinbergResult, hardy_weinberg_test
from .printed_table import table_bracket

__all__ = [
    "GoodnessOfFitResult",
    "HardyWeinbergResult",
    "goodness_of_fit_test",
    "hardy_weinberg_test",
    "table_bracket",
]
