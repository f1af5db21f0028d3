"""The tab that works the test out by any of its formulas, and says how those differ."""

import pandas as pd
import streamlit as st

from core import PValue
from core.independence.arithmetic import ShownWorking, by_hand, in_doubles, show_working
from core.independence.forms import forms_for
from core.power.paper import paper_power_table

from ..display.formats import number, p_value, percent
from ..display.labels import joined, quoted_apart
from ..display.tables import show_table
from ..display.text import note, say
from ..inference.exact import ExactJob
from ..inference.working import Decision, Leading, Steps, show_critical
from ..session.widgets import buttons, folded, setting
from ..work.jobs import computed
from .analysis import Analysis

_MOST_NAMED = 5
_LARGE_COUNTS = [[10**8 + 1, 10**8], [10**8, 10**8 + 1]]


def working_tab(analysis: Analysis, exact: ExactJob) -> None:
    result, steps = analysis.result, Steps()
    steps.hypotheses(*hypotheses(analysis))
    steps.counts(
        analysis.labelled(result.observed),
        analysis.labelled(result.expected),
        "Expected = row total × column total ÷ N.",
    )
    steps.step("A term for each cell", "Every formula here gives the same sum.")
    _terms(analysis)
    rows, columns = result.observed.shape
    rule = f"(rows − 1) × (columns − 1) = ({rows:,} − 1) × ({columns:,} − 1)"
    steps.degrees_of_freedom(rule, result.df)
    if analysis.exact_leads:
        exact.show_early(lambda p: steps.decision(decision(analysis, p)))
    else:
        steps.decision(decision(analysis, None))
    show_critical(decision(analysis, None))
    if section := folded("What differs between the formulas: effort and rounding", "rounding"):
        with section:
            _rounding(analysis)
    if section := folded("Large counts: a computer rounds too", "large_counts"):
        with section:
            _large_counts()
    if section := folded("Where the C² paper slips", "paper_slips"):
        with section:
            _paper_slips()


def hypotheses(analysis: Analysis) -> tuple[str, str]:
    result, subject = analysis.result, analysis.subject
    rows, columns = _all_of(result.rows, "rows"), _all_of(result.columns, "columns")
    if not analysis.contrast.by_rows:
        rows, columns = columns, rows
    subject = subject[0].upper() + subject[1:]
    return (
        f"{subject} are independent: in the population, {rows} have the same shares of {columns}",
        f"{subject} are related: those shares differ",
    )


def decision(analysis: Analysis, exact: PValue | None) -> Decision:
    result = analysis.result
    why = "But the expected counts are too small to trust the χ² curve."
    leading = Leading(analysis.exact_name, exact, why) if analysis.exact_leads else None
    return Decision(result.pearson, result.df, analysis.state["alpha"], leading)


def _all_of(labels: tuple[str, ...], noun: str) -> str:
    if len(labels) > _MOST_NAMED:
        return f"the {len(labels):,} {noun}"
    *others, last = quoted_apart(labels)
    return f"{', '.join(others)} and {last}"


def _terms(analysis: Analysis) -> None:
    counts = analysis.result.observed
    forms = forms_for(counts.shape)
    key = buttons(
        "Formula",
        options=forms,
        default="pearson",
        format_func=lambda key: forms[key].name,
        label_visibility="collapsed",
        wrap=True,
    )
    st.latex(forms[key].latex, width="content")
    working = computed(counts.size, show_working, analysis.labelled(counts), key)
    lines = working.lines
    if lines.index.nlevels > 1:
        # One column of labels leaves a phone room for the numbers.
        lines = lines.set_axis(pd.Index(joined(lines.index, 60), name="Cell"))
    # James's form multiplies its terms, and so their rounding, by n.
    show_table(lines, digits=7 if key == "james" else 4)
    say(_last_step(key, working, analysis))


def _rounding(analysis: Analysis) -> None:
    counts = analysis.result.observed
    decimals = setting(analysis.state, "decimals", st.slider, width=320)
    drifts = computed(counts.size, by_hand, counts, decimals)
    show_table(
        pd.DataFrame(
            {
                "Operations": [
                    form.operations(counts.size) for form in forms_for(counts.shape).values()
                ],
                "By hand": [
                    "divides by 0" if drift.value is None else f"{drift.value:,.{decimals}f}"
                    for drift in drifts
                ],
                "Off by": [number(drift.error, 2) for drift in drifts],
            },
            index=[drift.name for drift in drifts],
        )
    )
    note(
        "Operations count each +, −, × and ÷ once the totals are known. By hand, every division "
        "is rounded. C² keeps whole numbers until its last division, while James's form "
        "multiplies its rounding error by n."
    )


def _last_step(key: str, working: ShownWorking, analysis: Analysis) -> str:
    value, total = number(working.value, 7), number(working.sum_of_terms, 10)
    cells = analysis.result.observed.size
    if key == "shortcut":
        return f"With a, b in the first row and c, d in the second, this gives {value}."
    start = "The terms add up to"
    if len(working.lines) < cells:
        start = f"These are the {len(working.lines)} cells that count most. All {cells:,} add up to"
    if key == "james":
        return f"{start} {total}, and {analysis.result.n:,} × ({total} − 1) = {value}."
    return f"{start} {value}."


def _large_counts() -> None:
    exact, drifts = in_doubles(_LARGE_COUNTS)
    rows = " and ".join(f"[{first:,}; {second:,}]" for first, second in _LARGE_COUNTS)
    say(
        f"For the rows {rows}, exact fractions give {exact} = {number(float(exact), 12)}. "
        "A spreadsheet keeps about 16 digits, and gets:"
    )
    show_table(
        pd.DataFrame(
            {
                "Result": [number(drift.value, 12) for drift in drifts],
                "Relative error": [percent(drift.error) for drift in drifts],
            },
            index=[drift.name for drift in drifts],
        )
    )
    note("Your own table is worked with 100 digits, so no form loses any that you can see.")


def _paper_slips() -> None:
    say(
        "Its three tables are among the examples above. Table 2 prints 50.3125 for 22.5, having "
        "used 400 for a total of 500. Table 4 prints X² = 5.9487 beside C² = 5.9322; both are "
        "5.93222. And the “power” of its Table 6 is only 1 − p:"
    )
    show_table(
        pd.DataFrame(
            [
                (x.statistic, x.df, p_value(x.p), x.one_minus_p, x.printed_power, x.power)
                for x in paper_power_table()
            ],
            columns=["C²", "df", "p", "1 − p", "Printed “power”", "Power"],
        ),
        digits=7,
    )
    note("The last column comes from the noncentral χ² distribution, at α = 0.05.")
