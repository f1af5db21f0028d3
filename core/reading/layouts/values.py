"""Reads the numbers to which a distribution is fitted: raw, or as a frequency table."""

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...errors import InputError
from ...wording import counted, listed, quoted
from ..locating.summaries import without_last_rows
from ..locating.table import Column, Table, names_of
from ..locating.totals import find_totals
from ..options import Report
from ..sheet import sheet_from_rows
from ..text import words
from ..text.labels import MISSING
from ..text.numbers import Cell, are_years, classify
from .cells import place_in, read_measurements
from .factors import drop_rows, read_factor
from .roles import chosen_factors, count_column, data_columns, is_derived
from .stacked import counts_in, rows_with_counts, value_column

_OPEN_ENDED = re.compile(
    r"(?:≥|>=|≤|<=)\s*(\S+)|(\S+?)\s*(?:\+|(?:or|and) (?:more|over|above|fewer|less))",
    re.IGNORECASE,
)
_AS_FREQUENCIES = (
    "The columns were read as values and how often each was seen. If not, change the shape."
)
_DECIMAL_COMMA = (
    "Each line was read as two numbers. If the comma is a decimal mark, set the separator to none."
)
_INTERVAL = re.compile(r"(?!\d+-\d+-\d)(?:[<>]|[\[(]?-?[\d.,]+\s*(?:[-–,;]|to)\s*<?-?[\d.,]+)")


def values_shape(table: Table, report: Report) -> str:
    columns = [column for column in data_columns(table) if not is_derived(column)]
    if len(columns) < 2 or not _has_numbers(columns[0]):
        return "records"
    first, second = columns[:2]
    count = count_column(columns[1:])
    if len(columns) == 2 and words.is_only_count(first.heading) and len(first.heading) > 1:
        count = count or (first if second.numeric and not second.repeats else None)
    if first.is_id and first.heading:
        return "records"
    if are_years(first.integers):
        report.note("The years were read as labels, each with one raw number.", doubt="shape")
        return "records"
    tallied = second.heading.casefold().startswith("freq")
    if first.is_run and words.says_occasion(first.heading) and not tallied:
        report.note(f"Each {quoted(first.name)} was read as giving one raw number.", doubt="shape")
        return "records"
    if count and first.is_run and first.texts[0] == "1" and table.height > 12:
        report.note(_AS_FREQUENCIES, doubt="shape")
    if count and (words.is_only_count(count.heading) or not first.repeats):
        return "list"
    whole = second.numeric and all(re.fullmatch(r"[\d,' ]+(\.0)?", text) for text in second.texts)
    if len(columns) > 2 or first.repeats or not whole:
        return "records"
    if first.has_text or (
        words.may_say_count(second.heading) and not words.says_value(second.heading)
    ):
        return "list"
    numbers = [float(text) for text in first.texts if re.fullmatch(r"-?\d+(\.\d+)?", text)]
    if numbers != sorted(numbers) or (table.height >= 30 and first.is_run):
        return "records"
    report.warn(_AS_FREQUENCIES, doubt="shape")
    if not table.headed and report.options.separator == ",":
        report.note(_DECIMAL_COMMA, doubt="separator")
    return "list"


def _has_numbers(column: Column) -> bool:
    return Cell.NUMBER in column.kinds or any(_INTERVAL.match(text) for text in column.texts[:9])


def read_values(table: Table, report: Report) -> pd.DataFrame:
    values, counts = (
        _frequency_table(table, report)
        if report.options.shape == "list"
        else np.unique(_raw_numbers(table, report), return_counts=True)
    )
    return pd.DataFrame({"value": values + 0.0, "count": counts.astype(np.int64)})


def _raw_numbers(table: Table, report: Report) -> NDArray[np.float64]:
    table = without_last_rows(table, words.says_summary, report)
    columns = _raw_columns(table, report)
    values = read_measurements(table.block(columns), place_in(table, columns), report).ravel()
    written = table.block(columns).cells.ravel() != 0
    gaps = np.isnan(values) & (written | (len(columns) == 1))
    if gaps.any():
        report.note(f"Dropped {counted(int(gaps.sum()), 'cell')} with no number.")
    if np.isnan(values).all():
        raise InputError("There are no numbers to fit. Choose another column.", setting="value")
    return values[~np.isnan(values)]


def _raw_columns(table: Table, report: Report) -> list[Column]:
    options = report.options
    if name := options.value or next(iter(options.factors or ()), None):
        return [table.named(name, "value")]
    numbers = [column for column in table.columns if column.numeric and column.texts]
    if not numbers:
        return [max(table.columns, key=lambda column: column.kinds.count(Cell.NUMBER))]
    first = table.columns[0]
    if (first.is_run and (table.headed or table.height > 3)) or are_years(first.integers):
        numbers = [column for column in numbers if column is not first] or numbers
    numbers = [column for column in numbers if not (column.is_id and table.headed)] or numbers
    if not table.headed and len(numbers) == len(table.columns) > 1:
        if len(numbers) == 2 and options.separator == ",":
            report.warn(_DECIMAL_COMMA, doubt="separator")
        else:
            report.note(f"Pooled the numbers of all {len(numbers):,} columns.", doubt="value")
        return numbers
    named = [column for column in numbers if words.says_value(column.heading)]
    measured = [column for column in numbers if column.integers is None]
    column = (named or measured or numbers)[0]
    report.use(value=column.name)
    if others := [other for other in numbers if other is not column]:
        report.note(
            f"Read the numbers in {quoted(column.name)}, leaving out {listed(names_of(others))}.",
            doubt="value",
        )
    return [column]


def _frequency_table(
    table: Table, report: Report
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    count = value_column(table, report, count_column(data_columns(table)))
    others = [c for c in data_columns(table) if c is not count and _has_numbers(c)]
    chosen = chosen_factors(table, report, 1, 1) or others[:1]
    if not chosen:
        raise InputError(
            "A frequency table needs a column of values beside the counts. "
            "For a single column, read it as raw numbers.",
            setting="shape",
        )
    report.use(factors=names_of(chosen))
    counts = counts_in(table, count, report)
    labels = read_factor(table, chosen[0], Report(report.options))
    texts = labels.texts()
    keep = np.ones(table.height, dtype=bool)
    if not texts[-1] or any(map(words.may_say_total, texts[:1] + texts[-1:])):
        keep = find_totals(counts[:, None], texts, [""], report).rows
    block = table.block(chosen)
    if chosen[0].has_text:
        cells = [text if text and kept else "-" for text, kept in zip(texts, keep, strict=True)]
        block = sheet_from_rows([[_class_value(cell, report)] for cell in cells])
    values = read_measurements(block, place_in(table, chosen), report)[:, 0]
    keep = drop_rows(
        table, keep, np.isnan(values) | (labels.codes == MISSING), "there is no value", report
    )
    keep = rows_with_counts(table, keep, counts, report)
    codes, distinct = pd.factorize(values[keep])
    if len(distinct) < len(codes):
        report.note("Added up the counts of rows with the same value.")
    return distinct, np.bincount(codes, counts[keep]).astype(float)


def _class_value(text: str, report: Report) -> str:
    if classify(text) != Cell.TEXT:
        return text
    if match := _OPEN_ENDED.fullmatch(text):
        value = match[1] or match[2]
        report.warn(
            f"{quoted(text)} was read as exactly {value}, which biases the fit if some values "
            "lie beyond it. Give each value its own row if you can."
        )
        return value
    if _INTERVAL.match(text):
        raise InputError(
            f"{quoted(text)} is a range, and a fit needs the values themselves. Give the raw "
            "numbers, or test the classes as categories against their expected counts."
        )
    return text
