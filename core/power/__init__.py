"""Power and sample size, and the C² paper's table of "power" checked against them."""

from .planning import MAX_DF, chi2_power, power_curve, sample_size

__all__ = ["MAX_DF", "chi2_power", "power_curve", "sample_size"]
