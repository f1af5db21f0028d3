"""The worked examples, with their credits. Each page opens on its first."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from core.gaps import PAPER_KEPT, PAPER_TABLE

from .entry.cells import cell_text, labelled_table


@dataclass(frozen=True, eq=False)
class Example:
    """``complete`` holds the values that were hidden to make a table with gaps."""

    table: pd.DataFrame
    about: str
    settings: dict[str, Any] = field(default_factory=dict)
    complete: pd.DataFrame | None = None


def _table(rows: str, columns: str, cells: Any) -> pd.DataFrame:
    """Labels are written as "Variable: first, second"."""
    (factor, _, labels), (heading, _, names) = rows.rpartition(": "), columns.rpartition(": ")
    return labelled_table(cells, [labels.split(", ")], names.split(", "), [factor], heading)


def _counts(labels: str, counts: Sequence[int]) -> pd.DataFrame:
    return _table(labels, "observed", [[count] for count in counts])


def _tally(name: str, values: str) -> pd.DataFrame:
    counts = Counter(sorted(float(value) for value in values.split()))
    return _counts(f"{name}: {', '.join(map(cell_text, counts))}", list(counts.values()))


def _numbered(name: str, first: int, last: int) -> str:
    return f"{name}: {', '.join(map(str, range(first, last + 1)))}"


def _with_gaps(complete: pd.DataFrame, gaps: Any, about: str) -> Example:
    hidden = np.zeros(complete.shape, dtype=bool)
    hidden.flat[gaps] = True
    return Example(complete.mask(hidden), about, complete=complete)


_C_SQUARE = "Amoyedo, Yahya and Adeoye, Simplified chi-square statistic (C-square)"
_ORWANT = "From the manual of Orwant's Statistics::ChiSquare."
_FACES = _numbered("Face", 1, 6)

_INDEPENDENCE = {
    "Tax returns (C² paper)": Example(
        _table(
            "Tax preparation: Computer, Pen and paper",
            "Education: High school, Bachelor, Master",
            [[23, 35, 42], [45, 30, 25]],
        ),
        f"How 200 people did their taxes, by education. Table 3 of {_C_SQUARE}.",
    ),
    "Income and school (C² paper)": Example(
        _table("Income: Low, High", "School: Public, Government", [[370, 430], [130, 70]]),
        f"Table 2 of {_C_SQUARE}. The paper prints 50.3125 because it uses 400 for a column "
        "total of 500.",
    ),
    "Two by four (C² paper)": Example(
        _table("Row 1, Row 2", "A, B, C, D", [[26, 19, 13, 31], [17, 12, 23, 28]]),
        f"Table 4 of {_C_SQUARE}. The paper prints X² = 5.9487 beside C² = 5.9322; the first is "
        "a slip in its arithmetic.",
    ),
    "The lady tasting tea": Example(
        _table("Poured first: Milk, Tea", "Her guess: Milk, Tea", [[3, 1], [1, 3]]),
        "One possible outcome of the experiment in Fisher, The Design of Experiments (1935).",
    ),
    "Titanic survival": Example(
        _table(
            "Class: First, Second, Third, Crew",
            "Survival: Died, Survived",
            [[122, 203], [167, 118], [528, 178], [673, 212]],
        ),
        "From Dawson, The “Unusual Episode” Data Revisited (1995).",
    ),
    "Hair and eye colour": Example(
        _table(
            "Hair: Black, Brown, Red, Blond",
            "Eyes: Brown, Blue, Hazel, Green",
            [[68, 20, 15, 5], [119, 84, 54, 29], [26, 17, 14, 14], [7, 94, 10, 16]],
        ),
        "592 students, from Snee, Graphical Display of Two-Way Contingency Tables (1974).",
    ),
}

_GOODNESS_OF_FIT = {
    "Mendel's peas": Example(
        _counts(
            "Seed: Round yellow, Round green, Wrinkled yellow, Wrinkled green", [315, 108, 101, 32]
        ),
        "From Mendel, Experiments on Plant Hybridization (1866).",
        {"expected": "9:3:3:1"},
    ),
    "A die, 60 rolls": Example(_counts(_FACES, [9, 8, 10, 9, 9, 15]), _ORWANT),
    "A die, 600 rolls": Example(_counts(_FACES, [80, 70, 90, 80, 80, 200]), _ORWANT),
    "A coin, 1,000 tosses": Example(_counts("Side: Heads, Tails", [500, 500]), _ORWANT),
    "A random number generator": Example(
        _counts(_numbered("Number", 0, 5), [9987, 10111, 10036, 9975, 9984, 9907]), _ORWANT
    ),
    "Blood types": Example(
        _counts("Type: A, AB, B", [40, 30, 30]), _ORWANT, {"expected": "50%, 25%, 25%"}
    ),
    "Horse kicks (Poisson)": Example(
        _counts(_numbered("Deaths", 0, 4), [109, 65, 22, 3, 1]),
        "Deaths in a Prussian army corps in a year, from Bortkiewicz, Das Gesetz der kleinen "
        "Zahlen (1898).",
        {"fit": "poisson"},
    ),
    "Boys among 12 children (binomial)": Example(
        _counts(
            _numbered("Boys", 0, 12), [3, 24, 104, 286, 670, 1033, 1343, 1112, 829, 478, 181, 45, 7]
        ),
        "Families in Saxony, from Geissler, Beiträge zur Frage des Geschlechtsverhältnisses der "
        "Geborenen (1889).",
        {"fit": "binomial", "trials": 12},
    ),
    "Speed of light (normal)": Example(
        _tally(
            "Speed",
            """850 740 900 1070 930 850 950 980 980 880 1000 980 930 650 760 810 1000 1000 960 960
            960 940 960 940 880 800 850 880 900 840 830 790 810 880 880 830 800 790 760 800
            880 880 880 860 720 720 620 860 970 950 880 910 850 870 840 840 850 840 840 840
            890 810 810 820 800 770 760 740 750 760 910 920 890 860 880 720 840 850 850 780
            890 840 780 810 760 810 790 810 820 850 870 870 810 740 810 940 950 800 810 870""",
        ),
        "In km/s above 299,000, from Michelson, Experimental Determination of the Velocity of "
        "Light (1880).",
        {"fit": "normal"},
    ),
}

PAPER = _table(_numbered("Row", 1, 6), _numbered("Column", 1, 12), PAPER_TABLE)
_ENTRY = "Jäntschi and Gill, Chi square statistic"
_PASSENGERS = _table(
    _numbered("Year", 1957, 1960),
    "Month: Jan, Feb, Mar, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, Dec",
    [
        [315, 301, 356, 348, 355, 422, 465, 467, 404, 347, 305, 336],
        [340, 318, 362, 348, 363, 435, 491, 505, 404, 359, 310, 337],
        [360, 342, 406, 396, 420, 472, 548, 559, 463, 407, 362, 405],
        [417, 391, 419, 461, 472, 535, 622, 606, 508, 461, 390, 432],
    ],
)
_DEATH_RATES = _table(
    "Age: 50–54, 55–59, 60–64, 65–69, 70–74",
    "Group: Rural men, Rural women, Urban men, Urban women",
    [
        [11.7, 8.7, 15.4, 8.4],
        [18.1, 11.7, 24.3, 13.6],
        [26.9, 20.3, 37.0, 19.3],
        [41.0, 30.9, 54.6, 35.1],
        [66.0, 54.3, 71.1, 50.0],
    ],
)
_UPTAKE = pd.DataFrame(
    {"Uptake": [15.3, 37.4, 43.2, 12.9, 34.5, 40.8, 11.3, 27.5, 31.6, 9.6, 16.1, 18.7]},
    index=pd.MultiIndex.from_tuples(
        product(["Quebec", "Mississippi"], ["Not chilled", "Chilled"], ["95", "250", "1000"]),
        names=["Origin", "Treatment", "CO₂"],
    ),
)

_GAP_FILLING = {
    "Airline passengers": _with_gaps(
        _PASSENGERS,
        [4, 13, 19, 26, 34, 42],
        "Thousands a month, from Box and Jenkins, Time Series Analysis, with six months left out.",
    ),
    "The paper's 18 cells": _with_gaps(
        PAPER, np.flatnonzero(~PAPER_KEPT), f"The cells kept in the experiment of {_ENTRY}."
    ),
    "The paper's complete table": Example(PAPER, f"From {_ENTRY}."),
    "Death rates in Virginia": _with_gaps(
        _DEATH_RATES,
        [2, 9, 15],
        "Per 1,000 in 1940, from Molyneaux, Gilliam and Florant, Differences in Virginia Death "
        "Rates by Color, Sex, Age and Rural or Urban Residence, with three cells left out.",
    ),
    "Grass and CO₂ (three factors)": _with_gaps(
        _UPTAKE,
        [4, 8],
        "Mean CO₂ uptake, from Potvin, Lechowicz and Tardif, The Statistical Analysis of "
        "Ecophysiological Response Curves (1990), with two values left out.",
    ),
}

EXAMPLES = {
    "independence": _INDEPENDENCE,
    "goodness_of_fit": _GOODNESS_OF_FIT,
    "gap_filling": _GAP_FILLING,
}
