"""The page's charts."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from core.effects import ResidualTests
from core.independence import IndependenceResult

from ..display.charts import (
    GREY,
    ORANGE,
    Chart,
    axis,
    figure,
    label_axis,
    literal,
)
from ..display.formats import number
from ..inference.bars import bars_and_marks, cut_note, largest

_MOST_BARS = 24
_MOST_MOSAIC_LINES = 12
_STRONG_RESIDUAL = 4


def cells_chart(result: IndependenceResult) -> Chart:
    shown = largest(np.abs(result.adjusted_residuals), _MOST_BARS)
    rows, columns = np.unravel_index(shown, result.observed.shape)
    pairs = [(result.rows[i], result.columns[j]) for i, j in zip(rows, columns, strict=True)]
    numbers = pd.DataFrame(
        {"Observed": result.observed.flat[shown], "Expected": result.expected.flat[shown]},
        index=[f"{row} · {column}" for row, column in pairs],
    )
    cells = label_axis("Cell", numbers.index, longest=30, range=[len(shown) - 0.5, -0.5])
    return Chart(
        figure(bars_and_marks(numbers, "h"), axis("Count"), cells, 110 + 26 * len(shown)),
        numbers,
        "Observed counts, and the counts expected if rows and columns were unrelated."
        + cut_note(len(shown), result.observed.size, "cells"),
    )


def mosaic_chart(result: IndependenceResult, tests: ResidualTests, names: tuple[str, str]) -> Chart:
    """A band for each row, as tall as its total, split in proportion to its counts."""
    strength = np.abs(tests.residuals)
    rows, columns = (largest(strength.max(axis=k), _MOST_MOSAIC_LINES) for k in (1, 0))
    counts = result.observed[np.ix_(rows, columns)]
    rows, counts = rows[counts.any(axis=1)], counts[counts.any(axis=1)]
    part = np.ix_(rows, columns)
    residuals, marked = tests.residuals[part], tests.stands_out[part]
    heights = counts.sum(axis=1) / counts.sum()
    widths = 100 * counts / counts.sum(axis=1, keepdims=True)
    middles = heights.cumsum() - heights / 2
    row_labels, column_labels = [result.rows[i] for i in rows], [result.columns[j] for j in columns]

    def each_cell(text: Callable[[Any, Any], str]) -> list[str]:
        return [text(i, j) for i, j in np.ndindex(counts.shape)]

    tiles = {
        "type": "bar",
        "orientation": "h",
        "x": widths.ravel().tolist(),
        "base": (widths.cumsum(axis=1) - widths).ravel().tolist(),
        "y": middles.repeat(len(columns)).tolist(),
        "width": heights.repeat(len(columns)).tolist(),
        "text": each_cell(lambda i, j: literal(column_labels[j], 22) + " ★" * int(marked[i, j])),
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textfont": {"color": "#111"},
        "hoverinfo": "text",
        "hovertext": each_cell(
            lambda i, j: (
                f"{literal(row_labels[i])} · {literal(column_labels[j])}<br>"
                f"Count {counts[i, j]:,}, residual {number(residuals[i, j], 3)}"
            )
        ),
        "marker": {
            "color": residuals.ravel().tolist(),
            "colorscale": [[0, ORANGE], [0.5, "#f2f2f2"], [1, "#56b4e9"]],
            "cmin": -_STRONG_RESIDUAL,
            "cmax": _STRONG_RESIDUAL,
            "colorbar": {"title": {"text": "Adjusted residual", "side": "right"}, "thickness": 10},
            "line": {"color": GREY, "width": 1},
        },
    }
    bands = label_axis(names[0], row_labels, middles.tolist(), range=[1, 0])
    shares = axis(f"{names[1]}, % of the row", range=[0, 100])
    return Chart(
        figure([tiles], shares, bands, 340, barmode="overlay", margin={"t": 10, "l": 10, "b": 10}),
        pd.DataFrame(residuals, index=row_labels, columns=column_labels),
        "A tile's area is its count. Blue tiles have more cases than expected, orange ones fewer, "
        "and ★ marks those that stand out." + cut_note(counts.size, result.observed.size, "cells"),
    )
