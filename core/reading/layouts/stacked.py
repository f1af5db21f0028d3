"""Builds tables from rows: raw records, long form, and one column per group."""

import math

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...errors import InputError
from ...wording import counted, listed, quoted
from ..locating.table import Column, Table, names_of
from ..locating.totals import find_totals
from ..options import Report
from ..text.labels import MISSING, Labels, read_labels
from ..text.words import says_group, says_value
from .cells import (
    ASK_FOR_COUNTS,
    check_cell_count,
    place_in,
    read_counts,
    read_measurements,
    warn_of_percentages,
)
from .factors import drop_rows, label_index, note_missing_words, placed_rows, read_factor, refuse_id
from .roles import (
    category_columns,
    chosen_factors,
    count_column,
    data_columns,
    group_columns,
    is_derived,
    leading_factors,
)


def read_records(table: Table, report: Report, most: int = 2) -> pd.DataFrame:
    columns = chosen_factors(table, report, 1, most) or category_columns(table, most, report)
    report.use(factors=names_of(columns))
    for column in columns:
        refuse_id(table, column)
    factors = [read_factor(table, column, report) for column in columns]
    keep = placed_rows(table, columns, factors, report)
    if not keep.all():
        factors = [labels.kept(keep) for labels in factors]
    for column, labels in zip(columns, factors, strict=True):
        note_missing_words(labels, column.name, report)
    if len(factors) == 2 and set(factors[0].names) == set(factors[1].names):
        alike = columns[0].name[:3] == columns[1].name[:3] or any(
            says_group(c.name) for c in columns
        )
        (report.warn if alike else report.note)(
            f"{quoted(columns[0].name)} and {quoted(columns[1].name)} have the same categories, "
            "and each row was read as one subject. If the columns are separate groups, change "
            "the shape.",
            doubt="shape",
        )
    for column, labels in zip(columns, factors, strict=True):
        if len(labels.names) == len(labels.codes) > 1:
            report.warn(
                f"Every value in {quoted(column.name)} occurs just once, as an ID does. "
                "Check the separator, the shape and the columns.",
                doubt="shape",
            )
    return _frame(_sums(factors), factors, columns, "count").astype(np.int64)


def read_groups(table: Table, report: Report) -> pd.DataFrame:
    columns = chosen_factors(table, report, 1, math.inf) or group_columns(data_columns(table))
    report.use(factors=names_of(columns))
    if unused := [column for column in table.columns if column.texts and column not in columns]:
        report.note(f"Left out {listed(names_of(unused))}.")
    for column in columns:
        refuse_id(table, column)
    outcomes = read_labels(table.block(columns).transposed(), report)
    keep = outcomes.codes >= 0
    if not keep.any():
        raise InputError("No outcome is left in these columns. Choose others.", setting="factors")
    if coded := int((outcomes.codes == MISSING).sum()):
        report.note(f"Dropped {counted(coded, 'cell')} with a code marked as missing.")
    groups = Labels(np.repeat(np.arange(len(columns)), table.height), list(names_of(columns)))
    factors = [groups.kept(keep), outcomes.kept(keep)]
    note_missing_words(factors[1], columns[0].name, report)
    index, across = (label_index(labels.names, None) for labels in factors)
    return pd.DataFrame(_sums(factors).astype(np.int64), index=index, columns=across)


def value_column(table: Table, report: Report, guess: Column | None) -> Column:
    """The column that the options name, or else the guess, or else the last one of numbers."""
    if report.options.value is not None:
        return table.named(report.options.value, "value")
    taken = report.options.factors or ()
    numbers = [c for c in data_columns(table) if c.numeric and c.name not in taken]
    if not numbers:
        raise InputError(
            "No column holds the numbers. Choose one or, if each row is one observation, "
            "change the shape.",
            setting="value",
        )
    plain = [column for column in numbers if not is_derived(column)]
    column = guess if guess and guess in numbers else (plain or numbers)[-1]
    report.use(value=column.name)
    return column


def counts_in(table: Table, column: Column, report: Report) -> NDArray[np.float64]:
    numbers = read_counts(table.block([column]), place_in(table, [column]), report)
    if column.is_share:
        raise InputError(f"{quoted(column.name)} holds percentages. {ASK_FOR_COUNTS}")
    return numbers.values[:, 0]


def rows_with_counts(
    table: Table, keep: NDArray[np.bool_], counts: NDArray[np.float64], report: Report
) -> NDArray[np.bool_]:
    left = drop_rows(table, keep, np.isnan(counts), "the count is blank", report)
    if left.sum() < keep.sum():
        report.warn("A row with no count adds nothing to the table. Enter 0 if there were none.")
    return left


def read_long_counts(table: Table, report: Report) -> pd.DataFrame:
    value = value_column(table, report, count_column(data_columns(table)))
    columns = chosen_factors(table, report, 1, 2) or _count_factors(table, value, report)
    report.use(factors=names_of(columns))
    if derived := [c for c in table.columns if is_derived(c) and c not in (value, *columns)]:
        report.note(f"Read the counts in {quoted(value.name)}, not {listed(names_of(derived))}.")
    counts = counts_in(table, value, report)
    factors = [read_factor(table, c, report, outer=c is not columns[-1]) for c in columns]
    keep = rows_with_counts(table, placed_rows(table, columns, factors, report), counts, report)
    factors = [labels.kept(keep) for labels in factors]
    rows = _sums(factors)
    sums = _sums(factors, counts[keep])
    if absent := int((rows == 0).sum()):
        report.note(f"Counted {counted(absent, 'combination')} with no row as 0.")
    if rows.max() > 1:
        report.note("Added up the counts of rows with the same categories.")
    frame = _frame(sums, factors, columns, value.heading or "count")
    frame = _without_totals(frame, np.where(rows > 0, sums, np.nan), report, counts=True)
    warn_of_percentages(frame.to_numpy(), report, value.heading)
    return frame.astype(np.int64)


def _count_factors(table: Table, value: Column, report: Report) -> list[Column]:
    others = [c for c in data_columns(table) if c is not value and not is_derived(c)]
    if not others:
        raise InputError(
            f"There is no column of categories beside {quoted(value.name)}. Change the shape.",
            setting="shape",
        )
    ranked = sorted(others, key=lambda c: (c.levels < 2, c.position > value.position))
    chosen = sorted(ranked[:2], key=lambda column: column.position)
    if rest := ranked[2:]:
        report.note(
            f"Crossed {listed(names_of(chosen))}, adding up over {listed(names_of(rest))}.",
            doubt="factors",
        )
    return chosen


def read_long_measurements(table: Table, report: Report) -> pd.DataFrame:
    everything = data_columns(table)
    guessed = leading_factors(table, everything)
    measures = [column for column in everything if column.numeric and column not in guessed]
    named = [column for column in measures if says_value(column.heading)]
    value = value_column(table, report, next(iter(named or measures), None))
    columns = chosen_factors(table, report, 2, 8) or [c for c in guessed if c is not value]
    if len(columns) < 2:
        columns = [column for column in everything if column.position < value.position]
    if not 2 <= len(columns) <= 8:
        raise InputError(
            "A long table needs from 2 to 8 columns that say where each value belongs. "
            "Choose them, or read the table as wide.",
            setting="factors",
        )
    report.use(factors=names_of(columns))
    if unused := [c for c in everything if c is not value and c not in columns]:
        report.note(
            f"Read the values in {quoted(value.name)}, leaving out {listed(names_of(unused))}."
        )
    values = read_measurements(table.block([value]), place_in(table, [value]), report)[:, 0]
    factors = [read_factor(table, c, report, outer=c is not columns[-1]) for c in columns]
    keep = placed_rows(table, columns, factors, report)
    factors, values = [labels.kept(keep) for labels in factors], values[keep]

    seen = ~np.isnan(values)
    repeats = _sums(factors, seen.astype(float))
    if repeats.max() > 1:
        report.warn(
            f"Took the mean in {counted(int((repeats > 1).sum()), 'cell')} with several values."
        )
    cells = _cells(factors)
    means = _sums(factors, np.where(seen, values, 0) / np.maximum(repeats.ravel()[cells], 1))
    means[repeats == 0] = np.nan
    if len(factors) == 2:
        return _without_totals(_frame(means, factors, columns, ""), means, report, counts=False)
    listed_cells = pd.unique(cells)
    index = pd.MultiIndex(
        levels=[label_index(labels.names, None) for labels in factors],
        codes=np.unravel_index(listed_cells, means.shape),
        names=names_of(columns),
    )
    return pd.DataFrame({value.heading or "value": means.ravel()[listed_cells]}, index=index)


def _cells(factors: list[Labels]) -> NDArray[np.intp]:
    shape = [len(labels.names) for labels in factors]
    check_cell_count(math.prod(shape), "factors")
    return np.ravel_multi_index(tuple(labels.codes for labels in factors), shape)


def _sums(factors: list[Labels], weights: NDArray[np.float64] | None = None) -> NDArray[np.float64]:
    shape = [len(labels.names) for labels in factors]
    return np.bincount(_cells(factors), weights, math.prod(shape)).reshape(shape).astype(float)


def _frame(
    values: NDArray[np.float64], factors: list[Labels], columns: list[Column], only_column: str
) -> pd.DataFrame:
    axes = [label_index(f.names, c.heading) for f, c in zip(factors, columns, strict=True)]
    axes.append(label_index([only_column], None))
    return pd.DataFrame(values.reshape(len(axes[0]), -1), index=axes[0], columns=axes[1])


def _without_totals(
    frame: pd.DataFrame, values: NDArray[np.float64], report: Report, *, counts: bool
) -> pd.DataFrame:
    across = list(frame.columns) if frame.shape[1] > 1 else [""]
    totals = find_totals(
        values.reshape(frame.shape), list(frame.index), across, report, counts=counts
    )
    return frame.iloc[totals.rows, totals.columns]
