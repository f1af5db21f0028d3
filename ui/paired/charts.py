"""The page's chart."""

import numpy as np

from ..display.charts import BLUE, ORANGE, Chart, axis, figure, label_axis, literals
from ..display.formats import percent
from ..inference.bars import largest
from .analysis import Analysis

_MOST_CATEGORIES = 20


def shares_chart(analysis: Analysis) -> Chart:
    changes = np.abs([change.value for change in analysis.result.differences])
    shares = analysis.shares.iloc[largest(changes, _MOST_CATEGORIES)]
    looks = ({"color": BLUE}, {"color": ORANGE, "pattern": {"shape": "/", "fillmode": "overlay"}})
    bars = [
        {
            "type": "bar",
            "name": name,
            "x": list(range(len(shares))),
            "y": shares[side].tolist(),
            "text": [percent(share) for share in shares[side]],
            "textposition": "outside",
            "cliponaxis": False,
            "hoverinfo": "name+text",
            "marker": marker,
        }
        for side, name, marker in zip(shares, literals(shares.columns, 40), looks, strict=True)
    ]
    title = "Category"
    if len(shares) < len(changes):
        title = f"The {len(shares)} of {len(changes):,} categories that changed most"
    return Chart(
        figure(
            bars,
            label_axis(title, shares.index),
            axis("Share of the pairs", tickformat="~%", rangemode="tozero"),
            barmode="group",
        ),
        shares.map(percent),
        f"Each category's share in {' and in '.join(analysis.quoted_sides)}.",
    )
