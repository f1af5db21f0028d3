"""Hands Streamlit a figure as it is. Plotly's checks and copies cost a fifth of a page's time."""

from functools import cache
from typing import Any

import plotly.graph_objects as go


class ReadyFigure(go.Figure):
    """Streamlit checks a dict, but asks a Figure only for ``to_dict``. Plotly's shorthands, such
    as a string for a title, are not expanded, so write figures as plotly.js takes them.
    """

    def __init__(self, figure: dict[str, Any]) -> None:
        self.__dict__["_ready"] = figure

    def to_dict(self) -> dict[str, Any]:
        return self._ready | {"layout": {"template": _template()} | self._ready["layout"]}


@cache
def _template() -> dict[str, Any]:
    """Streamlit's own, through which the page's theme reaches a chart."""
    return go.Figure().to_dict()["layout"]["template"]
