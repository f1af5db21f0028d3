"""Guesses how a table of counts or of measurements is laid out."""

import re

import numpy as np

from ...wording import listed, quoted
from ..locating.table import Column, Table, are_one_family, names_of
from ..options import Report
from ..text import words
from .codes import MOST_CODES, are_coded_records, is_coded_answer, looks_like_codes
from .roles import (
    count_column,
    data_columns,
    group_columns,
    is_derived,
    is_long_grid,
    is_nested,
    leading_factors,
    looks_raw,
)


def counts_shape(table: Table, report: Report) -> str:
    options, columns = report.options, data_columns(table)
    if options.value is not None:
        return "long"
    shape, reason = _counts_shape(table, columns)
    if options.factors and shape in ("table", "groups"):
        return "long" if count_column(columns) else "records"
    if options.row_labels is not None and reason:
        return "table"
    if reason:
        report.note(reason, doubt="shape")
    return shape


def _counts_shape(table: Table, columns: list[Column]) -> tuple[str, str | None]:
    """The shape, and what to tell the reader if it is unsure."""
    as_records = (
        "Each row was read as one observation. If the numbers are counts, change the shape."
    )
    as_counts = "The numbers were read as counts. If each row is one observation, change the shape."
    if len(columns) == 1:
        if looks_raw(columns[0]):
            return "records", as_records if columns[0].numeric else None
        return "table", as_counts if columns[0].repeats and table.height > 6 else None
    texts = [column for column in columns if not column.numeric]
    numbers = [column for column in columns if column.numeric and not is_derived(column)]
    if not numbers and len(texts) < len(columns) and not all(c.repeats for c in texts):
        return "table", None
    if not numbers:
        return _words_shape(table, texts) if texts else ("table", None)

    if count := count_column(columns):
        factors = [c for c in columns if c is not count and not is_derived(c)]
        crossed = len(factors) > 1 and (
            factors[0].repeats or is_nested(factors[0]) or len(texts) > 1
        )
        if len(factors) == 1 or (crossed and len(numbers) <= max(1, len(factors) - 1) + 2):
            if words.is_only_count(count.heading) or table.identifies_rows(factors):
                if (
                    len(factors) == 1
                    or len(numbers) == 1
                    or not table.identifies_rows(texts or factors[:1])
                ):
                    coded = table.height > 12 and not table.identifies_rows(factors)
                    return "long", as_counts if coded and looks_like_codes([count]) else None
            else:
                return "records", (
                    f"Each row was read as one observation. If {quoted(count.name)} says how "
                    "many a row stands for, change the shape."
                )
    if not texts:
        if is_long_grid(table, columns) and table.headed:
            return "long", f"{quoted(columns[-1].name)} was read as the count of each row."
        labels = columns[0] if columns[0].is_run else None
        coded = are_coded_records(columns[bool(labels) :], labels)
        if coded and (table.height > 12 or _rows_repeat(table, columns)):
            sure = table.height >= 20 and sum(column.levels <= 5 for column in columns) > 1
            return _words_shape(table, columns) if sure else ("records", as_records)
        return "table", as_counts if table.height > 12 or looks_like_codes(columns) else None

    last = columns[-1]
    tallies = last in numbers and not last.has_decimals and last.levels > min(5, table.height / 3)
    if (
        tallies
        and len(numbers) > 1
        and not are_one_family(numbers)
        and is_long_grid(table, columns)
    ):
        return "long", f"{quoted(last.name)} was read as the count of each row."
    if is_nested(texts[0]) and len(texts) > 1:
        return ("long" if len(numbers) == 1 else "table"), None
    if len(texts) == 1:
        labels = texts[0]
        if labels.levels > 0.6 * len(labels.texts):
            if len(numbers) > 1 and looks_like_codes(numbers):
                many = table.height > 12 or words.may_say_id(labels.heading)
                if many and are_coded_records(numbers, labels):
                    return "records", as_records
                return "table", as_counts if many else None
            if len(columns) == 2 and is_coded_answer(numbers[0], labels):
                return "records", as_records
            return ("long" if len(columns) == 2 else "table"), None
        if len(numbers) == 2 and is_long_grid(table, columns):
            return "long", f"{quoted(columns[-1].name)} was read as the count of each row."
        if len(numbers) == 1 and words.may_say_count(numbers[0].heading) and table.height < 12:
            return "long", as_counts
        coded = any(c.levels <= min(MOST_CODES, len(c.texts) / 3) for c in numbers)
        return "records", None if coded else as_records

    leading = [column for column in texts if column.position < numbers[0].position] or texts
    few_repeat = sum(column.repeats for column in texts) < 2
    whole = all(c.integers is not None or "," in "".join(c.texts) for c in numbers[:20])
    if table.height > 12 and _are_subjects(texts, numbers):
        return "records", as_records
    if table.identifies_rows(leading) and (few_repeat or all(c.repeats for c in leading)):
        if len(numbers) == 1 and len(leading) > 1:
            sure = words.may_say_count(numbers[0].heading) or is_long_grid(table, columns)
            if not (whole or sure):
                return "records", None
            measured = words.says_variable(numbers[0].heading)
            return "long", None if sure and not measured else as_counts
        if few_repeat or (whole and len(leading) == len(texts)):
            return "table", as_counts if len(leading) > 1 and leading[0].repeats else None
    maybe_counts = len(numbers) == 1 and words.may_say_count(numbers[0].heading)
    return "records", as_records if maybe_counts and not numbers[0].has_decimals else None


def _are_subjects(texts: list[Column], numbers: list[Column]) -> bool:
    """Whether rows that their labels tell apart are still observations, going by their numbers."""
    if len(numbers) == 1:
        binary = set(numbers[0].integers or ()) == {0, 1}
        named = not texts[0].repeats and words.says_subject(texts[0].heading)
        return (binary or named) and not words.says_count(numbers[0].heading)
    names = next((column for column in texts if not column.repeats), None)
    if names is None:
        return False
    measured = any(column.has_decimals for column in numbers) and any(c.repeats for c in texts)
    return measured or are_coded_records(numbers, names)


def _rows_repeat(table: Table, columns: list[Column]) -> bool:
    return table.combinations(columns[:20]) <= table.height * 2 / 3


def _words_shape(table: Table, columns: list[Column]) -> tuple[str, str | None]:
    """Columns that share their categories may be groups, or two answers from each person."""
    columns = group_columns(columns)
    sets = [{text.casefold() for text in column.texts} for column in columns[:50]]
    shared = all(len(s & sets[0]) > min(len(s), len(sets[0])) / 2 for s in sets)
    if len(columns) < 2 or not shared or not table.headed:
        return "records", None
    filled = table.block(columns).cells != 0
    ends_early = (~filled[-1]).any() and (filled[1:] <= filled[:-1]).all()
    headings = [column.heading for column in columns]
    # "Treatment" and "Control" are groups, but "Treatment" and "Group" are variables.
    grouped = all(map(words.says_group, headings)) and not all(map(words.says_variable, headings))
    if grouped or (ends_early and np.count_nonzero(~filled) > 1):
        return "groups", (
            f"The columns {listed(names_of(columns))} were read as separate groups. If each row "
            "is one subject, read them as raw records."
        )
    return "records", None


def measurements_shape(table: Table, report: Report) -> str:
    if report.options.value is not None or report.options.factors:
        return "long"
    columns = data_columns(table)
    if len(columns) < 3:
        return "table"
    factors = leading_factors(table, columns)
    measures = [column for column in columns if column.numeric and column not in factors]
    if len(factors) < 2 or not measures:
        return "table"
    if len(measures) == 1 or any(words.says_value(column.heading) for column in measures[:2]):
        if all(column.numeric for column in factors) and not table.headed:
            report.note("Each row was read as one value after its factors.", doubt="shape")
        return "long"
    if any(column.numeric for column in factors[:2]) and not factors[0].repeats:
        return "table"
    report.note(
        f"{listed(names_of(factors))} label the rows, and several columns hold numbers. "
        "Check the shape and the value column.",
        doubt="shape",
    )
    return (
        "long"
        if len(measures) == 2 or (all(c.repeats for c in factors) and _unlike(measures))
        else "table"
    )


def _unlike(columns: list[Column]) -> bool:
    """Whether headings name different quantities, unlike E1, E2, E3 or a row of years."""
    return len({re.sub(r"\d+", "", column.heading) for column in columns}) > 1
