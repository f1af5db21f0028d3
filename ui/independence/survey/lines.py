"""The survey's lines, as a table whose questions open on a click, and as a download."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

from core.advice import significant
from core.survey import SurveyLine
from core.wording import quoted

from ...display.component import component
from ...display.formats import MISSING, number, p_in_full, p_kind, p_value
from ...display.text import note

_MOUNT = component(Path(__file__).with_name("lines.js"))
# The reader joins the two header rows of a grid of questions with this.
_JOINT = " / "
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

    stems = Counter(line.question.rpartition(_JOINT)[0] for line in lines)
    everywhere = [x for x in lines[0].changes if all(x in line.changes for line in lines)]
    shown = []
    for line in lines:
        stem, _, item = line.question.rpartition(_JOINT)
        if stems[stem] < 2:
            stem, item = "", line.question
        changes = " ".join(change for change in line.changes if change not in everywhere)
        remark = changes.replace(quoted(line.question), "the answers") if line.p else _UNTESTED
        words = {"question": line.question, "stem": stem, "item": item, "remark": remark}
        shown.append(words | _figures(line, alpha))
    _MOUNT(key=key, data={"lines": shown, "opened": opened}, on_open_change=open_line)
    note(*everywhere)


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


def _figures(line: SurveyLine, alpha: float) -> dict[str, str]:
    if not (line.p and line.holm_p):
        return {"n": number(line.n), "p": MISSING, "holm": MISSING, "v": MISSING}
    verdict = {True: "significant", False: "", None: "too close to call"}
    return {
        "n": number(line.n),
        "p": p_value(line.p, alpha),
        "kind": "" if line.p.method == "asymptotic" else line.p.method,
        "holm": p_value(line.holm_p, alpha),
        "verdict": verdict[significant(line.holm_p, alpha)],
        "v": number(line.v, 2),
    }
