"""Bars of observed counts, with a mark at each expected one."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..display.charts import BLUE, ORANGE, Part, literals
from ..display.formats import number


def largest(sizes: NDArray[np.float64], most: int) -> NDArray[np.intp]:
    """Flat positions of the largest values, in table order."""
    return np.sort(np.argsort(-sizes, axis=None, kind="stable")[:most])


def cut_note(shown: int, total: int, what: str) -> str:
    if shown == total:
        return ""
    return f" Of {total:,} {what}, only {shown} are drawn, chosen for lying furthest from expected."


def bars_and_marks(numbers: pd.DataFrame, orientation: str) -> list[Part]:
    places, counts = ("y", "x") if orientation == "h" else ("x", "y")
    labels = literals(numbers.index)

    def trace(name: str, **style: Any) -> Part:
        values = numbers[name].tolist()
        hover = [f"{k}<br>{name} {number(v)}" for k, v in zip(labels, values, strict=True)]
        data = {places: list(range(len(values))), counts: values, "hovertext": hover}
        return {"name": name, "hoverinfo": "text", **data, **style}

    diamond = {"color": ORANGE, "symbol": "diamond", "size": 11, "line": {"width": 1}}
    return [
        trace("Observed", type="bar", orientation=orientation, marker={"color": BLUE}),
        trace("Expected", type="scatter", mode="markers", marker=diamond),
    ]
