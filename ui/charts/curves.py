"""Line charts of power, error rates and p-values."""

import pandas as pd

from core.power import power_curve
from core.small_samples import TESTS

from ..formats import number, probability
from .base import Chart, axis, figure, guide, series

_LINES_IN_TABLE = 20
_BINNINGS = {"probability": "Equal probabilities", "width": "Equal widths"}
_SMALLEST_DRAWN = -300


def power_chart(w: float, df: int, alpha: float, needed: int) -> Chart:
    sizes, power = power_curve(w, df, alpha, max(2 * needed, 10))
    step = max(len(sizes) // _LINES_IN_TABLE, 1)
    return Chart(
        figure(
            [series(0, "Power", sizes.tolist(), power.tolist(), markers=False)],
            axis("Observations"),
            axis("Power", range=[0, 1.02], tickformat=".0%"),
            shapes=[guide(f"n = {needed:,}", x=needed)],
        ),
        pd.DataFrame({"Observations": sizes[::step], "Power": power[::step]}),
        f"Power is how often a study of that size gets p ≤ α when the true effect is w = {w:g}.",
    )


def rejection_chart(curves: pd.DataFrame, column: str, alpha: float, chosen: int) -> Chart:
    title, meaning = {
        "false_alarm": ("False alarms", "when there is none"),
        "power": ("Power", "that is really there"),
    }[column]
    rates = curves.pivot(index=["size_1", "size_2"], columns="test", values=column)
    rates = rates[list(TESTS)].rename(columns=TESTS).rename_axis(["Group 1", "Group 2"])
    totals = [first + second for first, second in rates.index]
    lines = [series(k, name, totals, rates[name], markers=False) for k, name in enumerate(rates)]
    return Chart(
        figure(
            lines,
            axis("Both groups' size together"),
            axis(title, rangemode="tozero", tickformat=".2~%"),
            shapes=[guide(f"α = {alpha:g}", y=alpha), guide("Your sizes", x=chosen)],
            margin={"l": 10, "r": 10, "t": 70, "b": 10},
            hovermode="x unified",
        ),
        rates,
        f"How often each test reports a difference {meaning}.",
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
