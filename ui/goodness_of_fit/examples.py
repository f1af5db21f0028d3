"""The page's worked examples, with their credits."""

from collections import Counter
from collections.abc import Sequence

import pandas as pd

from ..session.cells import cell_text
from ..session.example import Example, example_table, numbered


def _counts(labels: str, counts: Sequence[int]) -> pd.DataFrame:
    return example_table(labels, "observed", [[count] for count in counts])


def _tally(name: str, values: str) -> pd.DataFrame:
    counts = Counter(sorted(float(value) for value in values.split()))
    return _counts(f"{name}: {', '.join(map(cell_text, counts))}", list(counts.values()))


_ORWANT = "From the manual of Orwant's Statistics::ChiSquare."
_FACES = numbered("Face", 1, 6)

EXAMPLES = {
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
        _counts(numbered("Number", 0, 5), [9987, 10111, 10036, 9975, 9984, 9907]), _ORWANT
    ),
    "Blood types": Example(
        _counts("Type: A, AB, B", [40, 30, 30]), _ORWANT, {"expected": "50%, 25%, 25%"}
    ),
    "Horse kicks (Poisson)": Example(
        _counts(numbered("Deaths", 0, 4), [109, 65, 22, 3, 1]),
        "Deaths in a Prussian army corps in a year, from Bortkiewicz, Das Gesetz der kleinen "
        "Zahlen (1898).",
        {"fit": "poisson"},
    ),
    "Boys among 12 children (binomial)": Example(
        _counts(
            numbered("Boys", 0, 12), [3, 24, 104, 286, 670, 1033, 1343, 1112, 829, 478, 181, 45, 7]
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
    "Speed of light, in classes": Example(
        _counts(
            "Speed: <750, 750 to <800, 800 to <850, 850 to <900, 900 to <950, 950+",
            [8, 12, 27, 28, 10, 15],
        ),
        "Michelson's 100 measurements (1880), in km/s above 299,000, grouped into classes.",
        {"fit": "normal"},
    ),
    "Genotypes (Hardy–Weinberg)": Example(
        _counts("Genotype: AA, Aa, aa", [36, 38, 26]),
        "Made-up counts for 100 people.",
        {"fit": "hardy_weinberg"},
    ),
    "Powers of 2 (Benford)": Example(
        _tally("First digit", " ".join(str(2**power)[0] for power in range(1, 201))),
        "The first digits of 2, 4, 8, 16 and so on, for 200 powers.",
        {"fit": "benford"},
    ),
}
