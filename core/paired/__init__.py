"""The same subjects, classified twice: did they change, and do the two classifications agree?

``labels`` matches the two sides' categories and ``square`` puts them in one order. ``analysis``
tests for change, with ``moves`` for the arithmetic and ``exact`` for exact p-values.
``agreement`` gives kappa.
"""

from .agreement import Kappa, cohens_kappa
from .analysis import PairedResult, paired_test
from .exact import exact_paired

__all__ = ["Kappa", "PairedResult", "cohens_kappa", "exact_paired", "paired_test"]
