"""Drops the rows that programs and papers print among or below the data."""

from collections.abc import Callable
from itertools import takewhile

import numpy as np

from ...wording import counted, listed
from ..options import Report
from ..text.numbers import is_percentage
from ..text.words import (
    is_survey_heading,
    says_count,
    says_expected,
    says_mean,
    says_share,
    says_spread,
    says_summary,
    says_total,
)
from .table import Table


def without_last_rows(table: Table, is_summary: Callable[[str], bool], report: Report) -> Table:
    labels = table.body.part(slice(-8, None), [0]).strings()[::-1, 0]
    summaries = list(takewhile(is_summary, labels))[::-1]
    if not summaries or len(summaries) == table.height or report.options.totals == "keep":
        return table
    report.note(f"Skipped below the numbers: {listed(summaries)}.")
    return table.part(slice(-len(summaries)))


def without_spreads(table: Table, report: Report) -> Table:
    """SD or Max may be a name, unless a row of means stands near it."""
    means = any(map(says_mean, table.columns[0].sample[-8:]))

    def is_spread(label: str) -> bool:
        summary = says_summary(label) and not (says_mean(label) or says_total(label))
        return says_spread(label) or (means and summary)

    return without_last_rows(table, is_spread, report)


def without_share_rows(table: Table, report: Report) -> Table:
    """Drops the rows of percentages and expected counts that some programs print in between."""
    if table.height != len(table.columns[0].sample) or len(table.columns) > 200:
        return table
    rows = list(zip(*(column.sample for column in table.columns), strict=True))
    shares = np.array(
        [
            (
                is_percentage(row[-1])
                and all(is_percentage(t) or not t[:1].isdigit() for t in row[1:])
            )
            or any(
                (says_share(t) and "%" in t) or (says_expected(t) and says_count(t.split()[-1]))
                for t in row[:3]
            )
            for row in rows
        ]
    )
    if not shares.any() or shares.all() or shares[0]:
        return table
    report.note(f"Left out {counted(int(shares.sum()), 'row')} of percentages or expected counts.")
    return table.part(~shares)


def without_question_rows(table: Table, report: Report) -> Table:
    """Survey tools put each question's wording on a row of its own above the answers."""
    if not table.headed or table.height < 10 or table.body.verbatim:
        return table
    answers = [c for c in table.columns[:200] if c.levels <= len(c.texts) / 2 and c.sample[0]]
    rows = 0
    while rows < 2 and answers:
        once = all(c.sample[rows] not in c.sample[2:] for c in answers)
        worded = sum(is_survey_heading(c.sample[rows]) for c in answers)
        asked = any(c.sample[rows].endswith(("?", "}")) for c in answers)
        if not (once and (asked or worded > 1)):
            break
        rows += 1
    if not rows:
        return table
    report.note(f"Skipped below the header: {listed(answers[0].sample[:rows])} and the like.")
    return table.part(slice(rows, None))


def only_valid_rows(table: Table, report: Report) -> Table:
    """SPSS groups a frequency table's rows as Valid and Missing, in a column before the labels."""
    first = table.columns[0]
    if len(table.columns) < 4 or first.heading or first.sample[:2] != ["Valid", ""]:
        return table
    if not set(first.texts) <= {"Valid", "Missing", "Total"} or table.height > len(first.sample):
        return table
    end = next((i for i, text in enumerate(first.sample) if text and i), table.height)
    if "Missing" in first.texts:
        report.note("Left out the rows that are listed as “Missing”.")
    return table.part(slice(end), slice(1, None))
