"""The χ² goodness-of-fit test, and the printed table it was once looked up in."""

from .analysis import GoodnessOfFitResult, goodness_of_fit_test
from .printed_table import table_bracket

__all__ = ["GoodnessOfFitResult", "goodness_of_fit_test", "table_bracket"]
