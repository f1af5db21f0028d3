"""The χ² curve: with its tail shaded, or over the statistic's true or simulated distribution."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.curves import Curve, chi2_curve, critical_value, histogram

from ..display.charts import BLUE, GREY, ORANGE, Chart, Part, axis, figure, guide
from ..display.formats import percent, statistic, told_apart

_LINES_IN_TABLE = 16


def critical_chart(value: float, df: int, alpha: float, symbol: str = "X²") -> Chart:
    critical = critical_value(df, alpha)
    curve = chi2_curve(df, critical, 1.05 * value)
    if value > curve.x[-1]:
        curve = chi2_curve(df, critical)
    tail, is_beyond = curve.x >= critical, value > curve.x[-1]
    value_text, critical_text = told_apart(value, critical)
    shaded = {
        "type": "scatter",
        "name": f"Area α = {alpha:g}",
        "x": curve.x[tail].tolist(),
        "y": curve.density[tail].tolist(),
        "mode": "lines",
        "fill": "tozeroy",
        "fillcolor": ORANGE,
        "line": {"color": ORANGE, "width": 0},
        "hoverinfo": "skip",
    }
    is_before = value < _start(curve)
    shape = "triangle-right" if is_beyond else "triangle-left" if is_before else "diamond"
    yours = {
        "type": "scatter",
        "name": f"{symbol} = {value_text}" + ", off the chart" * bool(is_beyond or is_before),
        "x": [float(np.clip(value, _start(curve), curve.x[-1]))],
        "y": [0],
        "mode": "markers",
        "marker": {"color": BLUE, "symbol": shape, "size": 14},
        "cliponaxis": False,
        "hoverinfo": "name",
    }
    step, label = len(curve.x) // _LINES_IN_TABLE, f"Critical value {critical_text}"
    return Chart(
        _over_curve([shaded, yours], curve, df, critical, label, symbol),
        pd.DataFrame({symbol: curve.x[::step], "Density": curve.density[::step]}),
        f"If H₀ holds, {symbol} follows about this curve. The shaded area, beyond the critical "
        "value, is α.",
    )


def null_chart(
    values: NDArray[np.float64], probabilities: NDArray[np.float64], value: float, df: int
) -> Chart:
    curve = chi2_curve(df, value)
    traces, numbers, beyond = _bars(values, probabilities, value, curve, "at least your X²")
    return Chart(
        _over_curve(traces, curve, df, value, f"Your X² = {statistic(value)}"),
        numbers,
        "Counts are whole numbers, so X² can take only certain values. The bars are its exact "
        "distribution, and the orange ones add up to the exact p for X²; the χ² p is the area "
        f"under the curve there instead.{beyond}{_off_chart(curve, value)}",
    )


def samples_chart(statistics: NDArray[np.float64], critical: float, df: int) -> Chart:
    curve = chi2_curve(df, critical, float(statistics.max(initial=0)))
    traces: list[Part] = []
    numbers, beyond = pd.DataFrame({"X²": curve.x, "Density": curve.density}), ""
    if len(statistics):
        traces, numbers, beyond = _bars(statistics, None, critical, curve, "called loaded")
    return Chart(
        _over_curve(traces, curve, df, critical, f"Critical value {statistic(critical)}"),
        numbers,
        f"Each sample's X², under the curve that χ² predicts for a fair die.{beyond}",
    )


def _bars(
    values: NDArray[np.float64],
    weights: NDArray[np.float64] | None,
    edge: float,
    curve: Curve,
    tail_name: str,
) -> tuple[list[Part], pd.DataFrame, str]:
    bars = histogram(values, weights, edge, curve.x[-1])
    middles = (bars.left + bars.right) / 2
    source = "Samples" if weights is None else "Outcomes"
    traces = [
        {
            "type": "bar",
            "name": name,
            "x": middles[side].tolist(),
            "y": bars.density[side].tolist(),
            "width": (bars.right - bars.left)[side].tolist(),
            "hovertext": [percent(share) for share in bars.share[side]],
            "hoverinfo": "text",
            "marker": {"color": colour},
        }
        for name, colour, side in (
            (source, BLUE, middles < edge),
            (f"{source} {tail_name}", ORANGE, middles >= edge),
        )
    ]
    numbers = pd.DataFrame({"X² from": bars.left, "Up to": bars.right, "Share": bars.share})
    beyond = f" A further {percent(bars.beyond)} lie off the chart." if bars.beyond > 0.005 else ""
    return traces, numbers[bars.share > 0].reset_index(drop=True).astype(float), beyond


def _start(curve: Curve) -> float:
    return 0 if curve.x[0] < curve.x[-1] / 50 else float(curve.x[0])


def _over_curve(
    traces: list[Part], curve: Curve, df: int, mark: float, label: str, symbol: str = "X²"
) -> Part:
    line = {
        "type": "scatter",
        "name": f"χ² curve, df = {df:,}",
        "x": curve.x.tolist(),
        "y": curve.density.tolist(),
        "mode": "lines",
        "line": {"color": GREY, "width": 2.5},
    }
    start = _start(curve)
    anchor = "left" if mark < (start + curve.x[-1]) / 2 else "right"
    return figure(
        [*traces, line],
        axis(symbol, range=[start, curve.x[-1]]),
        axis("Density", rangemode="tozero"),
        height=360,
        barmode="overlay",
        margin={"l": 10, "r": 10, "t": 100, "b": 10},
        shapes=[guide(label, x=mark, anchor=anchor)] if start <= mark <= curve.x[-1] else [],
    )


def _off_chart(curve: Curve, value: float) -> str:
    if value > curve.x[-1]:
        return f" Your X² of {statistic(value)} lies far to the right of the chart."
    return ""
