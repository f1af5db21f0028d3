"""Fits a distribution and tests the fit.

Values pass through ``reading``, ``rounding`` and ``bins`` to ``analysis``. Classes pass through
``class_labels``, ``classes`` and ``class_likelihood`` to ``grouped``. ``bootstrap`` repeats either
fit, for a ``family`` of the ``catalogue``. ``benford`` tests first digits.
"""

from .analysis import DistributionFit, fit_distribution, p_by_bins
from .benford import BenfordResult, benford_test
from .bins import BINNINGS, MAX_BINS
from .bootstrap import bootstrap_p
from .catalogue import FAMILIES
from .family import Family
from .grouped import ClassFit, fit_classes

__all__ = [
    "BINNINGS",
    "FAMILIES",
    "MAX_BINS",
    "BenfordResult",
    "ClassFit",
    "DistributionFit",
    "Family",
    "benford_test",
    "bootstrap_p",
    "fit_classes",
    "fit_distribution",
    "p_by_bins",
]
