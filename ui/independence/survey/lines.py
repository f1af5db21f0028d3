"""The survey's lines, as a table whose questions open on a click, and as a download."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

from core.advice import significant
from core.survey import SurveyLine

from ...display.component import component
from ...display.formats import MISSING, number, p_in_full, p_kind, p_value

_MOUNT = component(Path(__file__).with_name("lines.js"))
_UNTESTED = "Not tested: fewer than two categories on one side."


def show_lines(
    key: str,
    lines: list[SurveyLine],
    alpha: float,
    opened: str | None,
    on_open: Callable[[str], None],
) -> None:
    def open_line() -> None:
        question = st.session_state[key].get("open")
        if question in [line.question for line in lines]:
            on_open(question)

    data = {"lines": [_on_screen(line, alpha) for line in lines], "opened": opened}
    _MOUNT(key=key, data=data, on_open_change=open_line)


def lines_table(lines: list[SurveyLine], factor: str) -> pd.DataFrame:
    """With all digits."""
    rows = []
    for line in lines:
        row: dict[str, Any] = {"Against": factor, "N": line.n, "Kind of p": _UNTESTED}
        if line.test and line.p and line.holm_p:
            row |= {"X²": line.test.pearson, "df": line.test.df, "Cramér's V": line.v}
            row |= {"p": p_in_full(line.p), "Holm's p": p_in_full(line.holm_p)}
            row["Kind of p"] = p_kind(line.p)
        rows.append(row | {"Changes": " ".join(line.changes)})
    return pd.DataFrame(
        rows,
        index=pd.Index([line.question for line in lines], name="Question"),
        columns=["Against", "N", "X²", "df", "p", "Kind of p", "Holm's p", "Cramér's V", "Changes"],
        dtype=object,
    )


def _on_screen(line: SurveyLine, alpha: float) -> dict[str, Any]:
    shown = {"question": line.question, "n": number(line.n), "remark": " ".join(line.changes)}
    if not (line.p and line.holm_p):
        return shown | {"p": MISSING, "holm": MISSING, "v": MISSING, "remark": _UNTESTED}
    verdict = {True: "significant", False: "", None: "too close to call"}
    return shown | {
        "p": p_value(line.p, alpha),
        "kind": {"asymptotic": "", "simulated": "simulated"}.get(line.p.method, line.p.method),
        "holm": p_value(line.holm_p, alpha),
        "verdict": verdict[significant(line.holm_p, alpha)],
        "v": number(line.v, 2),
    }
