"""Pure statistics behind Chi-Square Lab. Only the names in ``__all__`` are stable."""

from .errors import InputError
from .pvalue import PValue

__all__ = ["InputError", "PValue"]
