"""Guesses which columns play which part: labels, categories, counts or values."""

import math
import re
from collections.abc import Sequence

import numpy as np

from ...errors import InputError
from ...wording import listed, quoted
from ..locating.table import Column, Table, are_one_family, names_of
from ..options import Report
from ..text import words
from ..text.numbers import Cell, are_years
from .codes import MOST_CODES, are_coded_records


def data_columns(table: Table) -> list[Column]:
    """Without empty columns, and without IDs unless they are all there is to label the rows."""
    filled = [column for column in table.columns if column.texts] or list(table.columns)
    rest = [column for column in filled if not column.is_id]
    if len(filled) > 2 and filled[0].is_run and not filled[1].numeric and not filled[0].repeats:
        rest = [column for column in rest if column is not filled[0]]
    labelled = any(not column.numeric for column in rest)
    listed_counts = len(rest) > 1 and any(words.says_count(c.heading) for c in rest[1:20])
    if len(rest) in (0, len(filled)):
        return filled
    if labelled or listed_counts or are_coded_records(rest, filled[0]) or is_long_grid(table, rest):
        return rest
    return filled


def looks_raw(column: Column) -> bool:
    """Whether a lone column lists observations and not counts."""
    if words.may_say_count(column.heading) and not column.heading.lower().startswith(
        ("val", "num")
    ):
        return not column.numeric
    size = len(column.texts)
    # A dozen counts of about the same size repeat too, but seldom start from 0 or 1.
    coded = size > 24 or min(column.integers or [0]) <= 1 or words.says_variable(column.heading)
    return not column.numeric or (size >= 10 and column.levels <= size / 2 and coded)


def count_column(columns: Sequence[Column]) -> Column | None:
    """The one column whose heading says that it holds the counts."""
    headings = {column.heading.casefold() for column in columns}
    named = [
        column
        for column in columns[:50]
        if column.numeric and words.says_count(column.heading) and not column.is_share
    ]
    if headings & set("ys") and "x" not in headings:  # Then N is No, or North.
        named = [column for column in named if column.heading.casefold() != "n"]
    if len(named) > 1:  # As in "Number of children, Frequency".
        named = [column for column in named if words.is_only_count(column.heading)]
        if len(named) == 2 and named[0] is columns[0]:
            named = named[1:]
    return named[0] if len(named) == 1 else None


def is_derived(column: Column) -> bool:
    """Whether a column was worked out from the counts."""
    computed = words.says_expected(column.heading) or words.says_working(column.heading)
    computed |= words.says_ratio(column.heading) and column.has_decimals
    return column.is_share or (column.numeric and computed)


def is_long_grid(table: Table, columns: Sequence[Column]) -> bool:
    """Whether all but the last column cross one another, each combination once."""
    factors = columns[:-1]
    if not 2 <= len(factors) <= 6 or not all(c.repeats and c.levels > 1 for c in factors):
        return False
    cells = math.prod(column.levels for column in factors)
    return cells <= table.height * (1.5 if table.headed else 1) and table.identifies_rows(factors)


def group_columns(columns: list[Column]) -> list[Column]:
    """Without a column of remarks, which shares no outcome with the first and never repeats."""
    outcomes = {text.casefold() for text in columns[0].texts}
    return [
        column
        for column in columns
        if any(text.casefold() in outcomes for text in column.texts)
        or (column.repeats and column.levels > 1)
        or words.says_group(column.heading)
    ] or columns


def is_nested(column: Column) -> bool:
    """An outer label written once, with blanks below it until the next."""
    blanks = len(column.sample) - len(column.texts)
    return bool(column.sample[0]) and not column.repeats and blanks >= max(1, len(column.texts) - 1)


def has_row_labels(table: Table, kind: str, report: Report) -> bool:
    """For a first column of numbers, which may be years, doses or codes."""
    first, rest = table.columns[0], table.columns[1:]
    blanks = len(first.sample) - len(first.texts)
    if not rest or first.repeats or blanks > 1 + table.height // 50:
        return False
    if _is_marked_as_labels(first, rest, table.headed, kind):
        return True
    numbers = (first.integers or [])[:400]
    steps = set(np.diff(numbers).tolist())
    rising = bool(steps) and min(steps) > 0
    if not table.headed:
        labels, suspicious = first.is_run and table.height > 4, first.is_run and table.height > 2
    elif first.stem == rest[0].stem:
        labels, suspicious = False, first.is_run and table.height > 2
    elif words.says_variable(first.heading) and not words.says_group(rest[0].heading):
        return len(rest) > 1 or rising
    else:
        suspicious = len(rest) > 1 and rising
        counts_up = suspicious and numbers[0] <= 1 and (len(numbers) > 2 or first.is_run)
        regular = suspicious and len(steps) == 1 and len(numbers) > 3
        odd_one_out = len(rest) > 1 and are_one_family(rest) and (rising or not numbers)
        labels = counts_up or regular or odd_one_out or (first.is_run and table.height > 3)
    read_as = f"The first column ({listed(first.texts, 3)}) was read as"
    if labels:
        report.note(f"{read_as} row labels.", doubt="row_labels")
    elif suspicious:
        report.warn(f"{read_as} data. If it holds labels, change that setting.", doubt="row_labels")
    return labels


def _is_marked_as_labels(first: Column, rest: Sequence[Column], headed: bool, kind: str) -> bool:
    if headed and (not first.heading or "\\" in first.heading or first.is_id):
        return True
    if are_years(first.integers) and not all(1500 < n < 2500 for n in rest[0].integers or [0]):
        return True
    coded = Cell.GAP in first.kinds and (headed or "None" in first.texts)
    coded |= any(re.match(r"0\d|[$€£]", text) for text in first.texts)
    return kind == "counts" and (coded or (first.is_share and not rest[0].is_share))


def leading_factors(table: Table, columns: list[Column]) -> list[Column]:
    """The columns of a long table that say where each value belongs."""

    def is_factor(column: Column) -> bool:
        if not column.numeric:
            return column.repeats or is_nested(column)
        # A line of units or of totals leaves one blank.
        blanks = len(column.sample) - len(column.texts)
        complete = Cell.GAP not in column.kinds and blanks <= (not columns[0].numeric)
        few = complete and column.levels <= len(column.texts) / 1.5
        return (few or (is_nested(column) and table.headed)) and not words.says_value(
            column.heading
        )

    numeric = [column for column in columns if column.numeric]
    if not numeric or len(columns) > 50:
        return []
    value = next((column for column in numeric if words.says_value(column.heading)), numeric[-1])
    candidates = [column for column in columns if column.position < value.position]
    if len(candidates) < 2:
        candidates = [column for column in columns if column is not value]
    factors: list[Column] = []
    for column in candidates:
        placed = len(factors) > 1 and not is_nested(factors[0]) and table.identifies_rows(factors)
        if is_factor(column) and not (placed and column.numeric):
            factors.append(column)
        elif column.numeric:
            break
    texts = [column for column in candidates if not column.numeric]
    if len(factors) < 2 and len(texts) > 1 and len(numeric) == 1:
        return texts
    if all(column.numeric for column in factors) and not is_nested(columns[0]):
        named = table.headed and all(words.says_variable(column.heading) for column in factors)
        return factors if named or is_long_grid(table, [*factors, value]) else []
    return factors


def chosen_factors(table: Table, report: Report, fewest: int, most: float) -> list[Column] | None:
    """The factor columns that the options name, if they name any."""
    names = report.options.factors
    if not names:
        return None
    if len(set(names)) < len(names) or report.options.value in names:
        raise InputError("One column was chosen twice. Choose different ones.", setting="factors")
    if not fewest <= len(names) <= most:
        wanted = f"at least {fewest}" if len(names) < fewest else f"at most {most}"
        raise InputError(f"Choose {wanted} of the columns as categories.", setting="factors")
    return [table.named(name, "factors") for name in names]


def category_columns(table: Table, wanted: int, report: Report) -> list[Column]:
    """The likeliest categories among the columns of raw records."""
    columns = data_columns(table)

    def rank(column: Column) -> int:
        varied = column.levels > max(MOST_CODES if column.numeric else 30, 0)
        unique = column.levels > max(5, 0.8 * len(column.texts)) or words.says_id(column.heading)
        sparse = len(column.texts) < len(column.sample) / 2
        scattered = not column.repeats or column.levels > max(MOST_CODES, len(column.texts) / 2)
        doubtful = varied or sparse or scattered
        return 8 * unique + 4 * (column.levels < 2) + 2 * doubtful + column.numeric

    ranked = sorted(columns, key=rank)
    chosen = sorted(ranked[:wanted], key=lambda column: column.position)
    if others := [column for column in table.columns if column not in chosen and column.texts]:
        rivals = any(rank(column) <= max(3, rank(ranked[0])) for column in ranked[wanted:])
        ids = [column.name for column in others if column.is_id and len(chosen) < wanted]
        why = (
            f" An ID such as {quoted(ids[0])} names each row, so it is no category." if ids else ""
        )
        report.note(
            f"Counted the rows by {' and '.join(map(quoted, names_of(chosen)))}, leaving out "
            f"{listed(names_of(others))}.{why}",
            doubt="factors" if rivals else None,
        )
    return chosen
