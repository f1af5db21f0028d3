"""Each analysis page's route and settings. Their names and keys are in links, so they stay."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .settings import Choice, Flag, Real, Setting, Text, Whole


@dataclass(frozen=True, eq=False)
class PageSpec:
    """``kind`` is what the page asks ``read_table`` for, or None if it takes no table.
    ``about_data`` names the settings that describe one table and do not carry over to an example.
    """

    route: str
    title: str
    question: str
    kind: str | None
    settings: Mapping[str, Setting]
    about_data: tuple[str, ...] = ()

    @property
    def is_one_way(self) -> bool:
        return self.kind == "frequencies"

    @property
    def row_noun(self) -> str:
        return "Category" if self.is_one_way else "Row"

    def defaults(self) -> dict[str, Any]:
        return {name: setting.default for name, setting in self.settings.items()}


_ALPHA = Real("Level α", 0.05, 1e-10, 0.5, 0.01)
_SEED = Whole("Seed", 1, 0, 999_999_999)
_PLANNING = {
    "effect": Real("Effect size w to detect", 0.3, 0.001, 3.0, 0.05),
    "power": Real("Power wanted", 0.8, 0.5, 0.999, 0.05),
}
_ORDERINGS = {"probability": "Probability", "pearson": "Pearson's X²", "g": "G"}
_RANKING = "The exact test ranks outcomes by"
_HUGE = 1e100

INDEPENDENCE = PageSpec(
    "independence",
    "Independence",
    "Are these two things related?",
    "counts",
    {
        "alpha": _ALPHA,
        "ordering": Choice(_RANKING, _ORDERINGS),
        "decimals": Whole("Decimals kept in a hand calculation", 2, 0, 8),
        "percentages": Choice(
            "Percentages of", {"row": "Each row", "column": "Each column", "total": "The total"}
        ),
        **_PLANNING,
        "tab": Choice(
            "Tab",
            {
                "working": "How is it worked out?",
                "cells": "Which cells differ?",
                "strength": "How strong?",
                "tests": "Which test?",
                "planning": "How many do I need?",
                "report": "Report",
            },
        ),
    },
)

_PARAMETERS: dict[str, Setting] = {
    "mean": Real("Mean", None, -_HUGE, _HUGE, 0.1),
    "sd": Real("Standard deviation", None, 0.0, _HUGE, 0.1),
    "trials": Whole("Number of trials", None, 1, 10**9),
    "probability": Real("Chance of success", None, 0.0, 1.0, 0.05),
    "rate": Real("Rate", None, 0.0, _HUGE, 0.1),
    "low": Real("Lower end", None, -_HUGE, _HUGE, 0.1),
    "high": Real("Upper end", None, -_HUGE, _HUGE, 0.1),
}

GOODNESS_OF_FIT = PageSpec(
    "goodness_of_fit",
    "Goodness of fit",
    "Do my counts match what I expected?",
    "frequencies",
    {
        "alpha": _ALPHA,
        "fit": Choice(
            "Compare with",
            {
                "shares": "Expected shares",
                "poisson": "A Poisson distribution",
                "binomial": "A binomial distribution",
                "normal": "A normal distribution",
                "exponential": "An exponential distribution",
                "uniform": "A uniform distribution",
            },
        ),
        "expected": Text("Expected ratio, percentages or counts", 20_000),
        "estimated": Whole("Parameters estimated", 0, 0, 1000),
        "ordering": Choice(_RANKING, {"pearson": _ORDERINGS["pearson"], **_ORDERINGS}),
        **_PARAMETERS,
        "bins": Whole("Number of bins", None, 2, 200),
        "binning": Choice("Bins of equal", {"probability": "Probability", "width": "Width"}),
        **_PLANNING,
        "tab": Choice(
            "Tab",
            {
                "working": "Where does p come from?",
                "cells": "Which categories differ?",
                "strength": "How strong?",
                "tests": "Which test?",
                "planning": "How many do I need?",
                "report": "Report",
            },
        ),
    },
    about_data=("fit", "expected", "estimated", *_PARAMETERS, "bins"),
)

GAP_FILLING = PageSpec(
    "gap_filling",
    "Gap filling",
    "What belongs in my table's empty cells?",
    "measurements",
    {
        "paper": Flag("Paper mode: stop after the paper's fixed number of steps"),
        "censoring": Choice(
            "Which cells to hide",
            {"paper": "The paper's own", "random": "At random", "smallest": "The smallest"},
        ),
        "extra": Whole("Extra cells kept", 10, 0, 250_000),
        "hidden": Whole("Values hidden", 10, 1, 250_000),
        "seed": _SEED,
        "draws": Whole("Draws for each point", 100, 1, 2000),
        "tab": Choice(
            "Tab",
            {
                "methods": "How do the methods differ?",
                "diagnosis": "Which method suits my table?",
                "simulator": "Censoring simulator",
                "report": "Report",
            },
        ),
    },
)

SMALL_SAMPLES = PageSpec(
    "small_samples",
    "Small samples",
    "When does χ² mislead?",
    None,
    {
        "alpha": _ALPHA,
        "size1": Whole("Size of group 1", 10, 1, 200),
        "size2": Whole("Size of group 2", 10, 1, 200),
        "rate1": Real("True rate in group 1", 0.3, 0.0, 1.0, 0.05),
        "rate2": Real("True rate in group 2", 0.7, 0.0, 1.0, 0.05),
        "six": Real("Chance of a six, if loaded", 0.3, 0.0, 1.0, 0.05),
        "die": Choice("Die", {"fair": "Fair", "loaded": "Loaded"}),
        "rolls": Whole("Rolls in a sample", 30, 1, 10_000),
        "samples": Whole("Samples drawn", 100, 0, 100_000),
        "seed": _SEED,
        "tab": Choice("Experiment", {"groups": "Compare two groups", "die": "Roll a die"}),
    },
)

ANALYSES = (INDEPENDENCE, GOODNESS_OF_FIT, GAP_FILLING, SMALL_SAMPLES)
