"""Settings that more than one test page has."""

from ..session.settings import Real

PLANNING = {
    "effect": Real("Effect size w to detect", 0.3, 0.001, 3.0, 0.05),
    "power": Real("Power wanted", 0.8, 0.5, 0.999, 0.05),
}
ORDERINGS = {"probability": "Probability", "pearson": "Pearson's X²", "g": "G"}
RANKING = "The exact test ranks outcomes by"
