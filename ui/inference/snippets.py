"""Pieces of the Python and R that reproduce a test. Labels appear only as string literals."""

import textwrap
from collections.abc import Iterable
from typing import Any

# Larger data are read from the page's own download.
MOST_TYPED = 1000
DOWNLOADED = 'Download the table "Counts" as CSV first.'
_NEEDS_LAB = "# SciPy has no exact test for this; Chi-Square Lab has."
R_DRAWS = "simulate.p.value = TRUE, B = 1e5"


def exact_call(start: str, ordering: str, budget: str) -> list[str]:
    more = "" if budget == "default" else f", budget={budget!r}"
    call = f"print(core.{start}, {ordering!r}{more}).value)"
    return ["", _NEEDS_LAB, "from chisquare_lab import core", call]


def both_languages(python: list[str], r: list[str]) -> dict[str, str]:
    imports = ["import pandas as pd", "from scipy import stats", ""]
    return {"Python": "\n".join(imports + python), "R": "\n".join(r)}


def r_numbers(values: Iterable[Any]) -> str:
    # R's console cuts a pasted line at 4,095 bytes.
    return textwrap.fill(f"c({', '.join(map(repr, values))})", 88, subsequent_indent="    ")


def r_texts(labels: Iterable[str]) -> str:
    texts = [f'"{"".join(map(_r_character, label))}"' for label in labels]
    separator = ", " if sum(map(len, texts)) < 70 else ",\n    "
    return f"c({separator.join(texts)})"


def _r_character(character: str) -> str:
    if character in '"\\':
        return f"\\{character}"
    # An R string cannot hold a zero byte.
    return character if character.isprintable() else f"\\U{{{ord(character) or 0xFFFD:x}}}"
