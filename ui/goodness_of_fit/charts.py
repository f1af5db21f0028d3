"""The page's charts."""

import pandas as pd

from core.goodness import GoodnessOfFitResult

from ..display.charts import Chart, axis, figure, guide, label_axis, series
from ..display.formats import number, probability
from ..inference.bars import bars_and_marks, cut_note, largest

_MOST_CATEGORIES = 40
_BINNINGS = {"probability": "Equal probabilities", "width": "Equal widths"}
_SMALLEST_DRAWN = -300


def categories_chart(result: GoodnessOfFitResult, title: str) -> Chart:
    shown = largest(result.contributions, _MOST_CATEGORIES)
    numbers = pd.DataFrame(
        {
            "Observed": result.observed[shown],
            "Expected": result.expected[shown],
            "Contribution to X²": result.contributions[shown],
        },
        index=[result.labels[i] for i in shown],
    )
    return Chart(
        figure(bars_and_marks(numbers, "v"), label_axis(title, numbers.index), axis("Count")),
        numbers,
        "Observed and expected counts." + cut_note(len(shown), len(result.labels), "categories"),
    )


def bins_chart(p_values: pd.DataFrame, alpha: float) -> Chart:
    logs = p_values.pivot(index="bins", columns="binning", values="log10")
    logs = logs.rename(columns=_BINNINGS).rename_axis("Bins")
    drawn = 10 ** logs.clip(lower=_SMALLEST_DRAWN)
    lines = [series(k, name, drawn.index, drawn[name]) for k, name in enumerate(drawn)]
    # Over a short range Plotly would label every digit, and the labels would overlap.
    ticks = {"dtick": "D2", "minorloglabels": "complete"} if logs.min(axis=None) > -3 else {}
    return Chart(
        figure(
            lines,
            axis("Number of bins"),
            axis("p from χ²", type="log", exponentformat="e", **ticks),
            shapes=[guide(f"α = {number(alpha)}", y=alpha)],
        ),
        logs.map(probability, na_action="ignore"),
        "The same data give a different p for each choice of bins. Choose the bins before looking "
        "at p.",
    )
