"""Pure statistics behind Chi-Square Lab. Only the names in ``__all__`` are stable."""

from .effects import cramers_v
from .errors import InputError
from .exact import exact_goodness_of_fit, exact_independence
from .gaps import censor, fill_gaps
from .goodness import goodness_of_fit_test, table_bracket
from .independence import independence_test
from .layered import layered_test
from .power import chi2_power
from .pvalue import PValue
from .reading import ReadOptions, read_table
from .small_samples import rejection_rate
from .trend import trend_test

__all__ = [
    "InputError",
    "PValue",
    "ReadOptions",
    "censor",
    "chi2_power",
    "cramers_v",
    "exact_goodness_of_fit",
    "exact_independence",
    "fill_gaps",
    "goodness_of_fit_test",
    "independence_test",
    "layered_test",
    "read_table",
    "rejection_rate",
    "table_bracket",
    "trend_test",
]
