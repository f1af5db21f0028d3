"""Gap filling for tables of measurements, and the experiments that show how well it works."""

from .censoring import censor, censor_smallest
from .criteria import METHODS
from .diagnosis import Diagnosis, diagnose
from .experiment import Experiment, most_draws, simulate_censoring, simulate_detection_limit
from .fill import fill_gaps
from .paper import PAPER_KEPT, PAPER_TABLE
from .result import Fill
from .scoring import MaskScore, score_mask

__all__ = [
    "METHODS",
    "PAPER_KEPT",
    "PAPER_TABLE",
    "Diagnosis",
    "Experiment",
    "Fill",
    "MaskScore",
    "censor",
    "censor_smallest",
    "diagnose",
    "fill_gaps",
    "most_draws",
    "score_mask",
    "simulate_censoring",
    "simulate_detection_limit",
]
