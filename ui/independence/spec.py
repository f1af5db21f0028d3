"""The page's route and settings."""

from ..inference.settings import ORDERINGS, PLANNING, RANKING
from ..session.settings import Choice, Whole
from ..session.spec import ALPHA, PageSpec
from .examples import EXAMPLES
from .methods import methods

SPEC = PageSpec(
    "independence",
    "Independence",
    "Are these two things related?",
    "You counted cases by two categories, such as treatment and outcome. Find out whether they go"
    " together, how strongly, and in which cells.",
    "counts",
    {
        "alpha": ALPHA,
        "ordering": Choice(RANKING, ORDERINGS),
        "decimals": Whole("Decimals kept in a hand calculation", 2, 0, 8),
        "percentages": Choice(
            "Percentages of", {"row": "Each row", "column": "Each column", "total": "The total"}
        ),
        **PLANNING,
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
    examples=EXAMPLES,
    methods=methods,
    takes_layers=True,
)
