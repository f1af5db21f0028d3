"""Gap filling for tables of measurements, and the experiments that show how well it works.

A table is checked in ``data``. ``fill`` hands it to the ``published`` methods or to the ``best``
one, and ``evidence`` hides cells to score them all.
"""

from .data.result import Fill
from .evidence.censoring import censor, censor_smallest
from .evidence.diagnosis import Diagnosis, diagnose
from .evidence.experiment import (
    Experiment,
    most_draws,
    simulate_censoring,
    simulate_detection_limit,
)
from .evidence.scoring import MaskScore, score_mask
from .fill import fill_gaps
from .published.criteria import METHODS
from .published.paper import PAPER_KEPT, PAPER_TABLE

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
