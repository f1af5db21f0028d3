"""Charts of the gap-filling page."""

import numpy as np
import pandas as pd

from core.gaps import METHODS, Diagnosis, Fill

from ..display.charts import BLUE, RED, Chart, axis, figure, guide, label_axis, literal, series
from ..display.formats import number, span
from .layout import factor_names, flat_labels, unfolded, wide_table

_MOST_ROWS, _MOST_COLUMNS = 40, 30
_MOST_PRINTED_COLUMNS = 16
_MOST_POINTS = 2000
_MOST_STEPS = 60
# Light all through, so that one dark text colour reads on every cell in either theme.
_SHADES = [[0, "#f4f9fd"], [1, "#4fa6dd"]]


def fill_chart(fill: Fill) -> Chart:
    gaps = unfolded(~fill.observed)
    rows, columns = (
        np.sort(np.argsort(-gaps.sum(axis=k), kind="stable")[:most])
        for k, most in ((1, _MOST_ROWS), (0, _MOST_COLUMNS))
    )
    part = np.ix_(rows, columns)
    table = wide_table(fill, fill.filled).iloc[rows, columns]
    values, filled = table.to_numpy(), gaps[part] & table.notna().to_numpy()
    row_labels, names = flat_labels(table.index), factor_names(fill)
    ends = [unfolded(end)[part] for end in (fill.low, fill.high) if end is not None]

    def hover(i: int, j: int) -> str:
        text = f"{literal(row_labels[i])} · {literal(table.columns[j])}<br>"
        if not filled[i, j]:
            return f"{text}Observed {number(values[i, j], 8)}"
        interval = f"<br>95% interval {span(ends[0][i, j], ends[1][i, j])}" if ends else ""
        return f"{text}Filled {number(values[i, j])}{interval}"

    lines = [[(i, j) for j in range(len(columns))] for i in range(len(rows))]
    cells = {
        "type": "heatmap",
        "z": values.tolist(),
        "colorscale": _SHADES,
        "colorbar": {"title": {"text": "Value", "side": "right"}, "thickness": 10},
        "xgap": 2,
        "ygap": 2,
        "hoverongaps": False,
        "hoverinfo": "text",
        "hovertext": [[hover(*cell) for cell in line] for line in lines],
    }
    if len(columns) <= _MOST_PRINTED_COLUMNS:
        text = [["" if np.isnan(x) else number(x, 3) for x in row] for row in values]
        cells |= {"text": text, "texttemplate": "%{text}", "textfont": {"color": "#111"}}
        # Printed values need no key, and on a phone they need its room.
        cells["showscale"] = False
    corners = np.array([[-1, -1], [-1, 1], [1, 1], [1, -1], [-1, -1], [np.nan, np.nan]]) * 0.42
    y, x = (np.argwhere(filled)[:, None] + corners).reshape(-1, 2).round(2).T
    frames = {
        "type": "scatter",
        "name": "Filled cell",
        "x": x.tolist(),
        "y": y.tolist(),
        "mode": "lines",
        "line": {"color": RED, "width": 1.2},
        "hoverinfo": "skip",
        "showlegend": False,
    }
    caption = "Framed cells are filled" + (
        "; point at one for its 95% interval." if ends else ", and the others observed."
    )
    if values.size < gaps.size:
        caption += (
            f" Only the {len(rows)} rows and {len(columns)} columns with most gaps are drawn."
        )
    return Chart(
        figure(
            [cells, frames],
            label_axis(names[-1], table.columns, range=[-0.5, len(columns) - 0.5]),
            label_axis(" · ".join(names[:-1]), row_labels, range=[len(rows) - 0.5, -0.5]),
            height=90 + len(rows) * (36 if len(rows) <= 12 else 20),
            margin={"l": 10, "r": 10, "t": 10, "b": 10},
        ),
        table,
        caption,
    )


def convergence_chart(fills: dict[str, Fill]) -> Chart:
    histories = {
        METHODS[method]: pd.Series(fill.history[: _MOST_STEPS + 1])
        for method, fill in fills.items()
        if len(fill.history)
    }
    lines = [
        series(list(METHODS.values()).index(name), name, history.index, history / history.max())
        for name, history in histories.items()
    ]
    return Chart(
        figure(
            lines, axis("Step"), axis("Objective, as a share of its highest", tickformat=".2~%")
        ),
        pd.DataFrame(histories).rename_axis("Step").rename(index=str),
        f"How each method's own objective falls, over {_MOST_STEPS} steps at most. For the margins "
        "it is the Poisson deviance.",
    )


def residual_chart(diagnosis: Diagnosis) -> Chart:
    step = -(-len(diagnosis.fitted) // _MOST_POINTS)
    numbers = pd.DataFrame(
        {"Fitted": diagnosis.fitted[::step], "Observed − fitted": diagnosis.residuals[::step]}
    )
    points = {
        "type": "scatter",
        "x": numbers["Fitted"].tolist(),
        "y": numbers["Observed − fitted"].tolist(),
        "mode": "markers",
        "marker": {"color": BLUE, "size": 7, "opacity": 0.7},
    }
    return Chart(
        figure(
            [points],
            axis(f"Fitted by {METHODS[diagnosis.reference]}"),
            axis("Observed − fitted"),
            shapes=[guide("", y=0)],
        ),
        numbers,
        "An even band means absolute error; a fan that opens to the right means relative error."
        + (f" One cell in {step} is drawn." if step > 1 else ""),
    )


def experiment_chart(summary: pd.DataFrame, column: str) -> Chart:
    title = {"rmse": "Error on hidden cells (RMSE)", "bias": "Bias (fill − true value)"}[column]
    numbers = summary.pivot_table(index="kept", columns="method", values=column, sort=False)
    numbers = numbers.sort_index()
    lines = [
        series(k, name, numbers.index, numbers[method])
        for k, (method, name) in enumerate(METHODS.items())
        if method in numbers
    ]
    return Chart(
        figure(lines, axis("Cells kept"), axis(title, rangemode="tozero"), hovermode="x unified"),
        numbers.rename(columns=METHODS, index=number).rename_axis("Cells kept"),
        f"{title} for each method, against the number of cells kept.",
    )
