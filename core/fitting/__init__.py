"""Fits a distribution to values, bins them, and tests the fit."""

from .analysis import DistributionFit, fit_distribution, p_by_bins
from .bins import BINNINGS, MAX_BINS
from .bootstrap import bootstrap_p
from .catalogue import FAMILIES
from .family import Family

__all__ = [
    "BINNINGS",
    "FAMILIES",
    "MAX_BINS",
    "DistributionFit",
    "Family",
    "bootstrap_p",
    "fit_distribution",
    "p_by_bins",
]
