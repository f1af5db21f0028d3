"""Reads one list of counts, or of raw values, with its expected values."""

from collections import Counter
from dataclasses import replace
from itertools import compress

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...errors import InputError
from ...limits import MAX_COUNT
from ...wording import listed, quoted
from ..locating.table import Column, Table, make_table, names_of
from ..locating.totals import find_totals
from ..options import Report
from ..sheet import Sheet
from ..text import words
from ..text.labels import BLANK, Labels, match_labels
from ..text.numbers import Cell, read_numbers
from .cells import check_cell_count, place_in, refuse_unreadable, warn_of_percentages
from .codes import is_coded_answer
from .factors import label_index, numbered, placed_rows, read_factor
from .roles import chosen_factors, count_column, data_columns, is_derived, looks_raw
from .stacked import counts_in, read_records, rows_with_counts, value_column

_TALLIED = "The numbers were tallied as raw values. If they are counts, change the shape."


def frequencies_shape(table: Table, report: Report) -> str:
    if report.options.value is not None:
        return "list"
    if _is_grid_of_values(table):
        return "records"
    columns = data_columns(table)
    count = count_column(columns)
    if count and (words.is_only_count(count.heading) or not columns[0].repeats):
        return "list"
    columns = [column for column in columns if column not in _expected_pair(table)] or columns
    texts = [column for column in columns if not column.numeric]
    labelled = len(columns) == 2 and columns[1].numeric and not columns[0].repeats
    if labelled and is_coded_answer(columns[1], columns[0]):
        report.note(_TALLIED, doubt="shape")
        return "records"
    if texts:
        unique = texts[0].levels > 0.6 * len(texts[0].texts)
        crossed = len(texts) == len(columns) - 1 > 1 and table.identifies_rows(texts)
        others_repeat = len(texts) > 1 and looks_raw(texts[1]) and texts[1].repeats
        as_list = (unique and not others_repeat) or (crossed and texts[0].repeats)
        return "list" if as_list and len(texts) < len(columns) else "records"
    raw = looks_raw(columns[0]) and (len(columns) == 1 or columns[0].repeats)
    if raw or (columns[0].repeats and table.height > 6 and not count):
        report.note(
            _TALLIED
            if raw
            else "The numbers were read as counts. If they are raw values, change the shape.",
            doubt="shape",
        )
    return "records" if raw else "list"


def _is_grid_of_values(table: Table) -> bool:
    """One run of raw values, set out in rows as a textbook prints it."""
    if table.headed or len(table.columns) < 3 or len({c.numeric for c in table.columns}) > 1:
        return False
    homes = Counter(text for column in table.columns for text in set(column.texts))
    shared = all(any(homes[text] > 1 for text in column.texts) for column in table.columns)
    size = sum(len(column.texts) for column in table.columns)
    return shared and len(homes) <= size / (4 if table.columns[0].numeric else 3)


def _pooled(table: Table, report: Report) -> Table:
    report.warn(
        f"Tallied the values of all {len(table.columns):,} columns together. If they are counts or "
        "different variables, change the shape or choose a column.",
        doubt="shape",
    )
    body = table.body
    rows = np.repeat(body.rows, body.width)
    column = Sheet(body.texts, body.cells.reshape(-1, 1), rows, body.columns[:1])
    return make_table(column.compact(), None)


def read_frequencies(table: Table, report: Report) -> pd.DataFrame:
    options = report.options
    if options.shape == "records" and not options.factors and _is_grid_of_values(table):
        frame = _tallied(_pooled(table, report), None, report)
        report.use(factors=None)
        return frame
    expected = _named_expected(table, report)
    if report.options.shape == "records":
        return _tallied(table, expected, report)
    key = _own_labels(table, expected)
    columns = [c for c in data_columns(table) if c is not expected and c is not key]
    label, value = _label_and_count(table, columns or list(table.columns), report)
    if expected is None and report.options.expected is None:
        expected = _unnamed_expected(
            table, [c for c in columns if c not in (label, value)], value, report
        )
    if unused := [c for c in columns if c not in (label, value, expected)]:
        rivals = any(not is_derived(column) for column in unused)
        report.note(
            f"Read the counts in {quoted(value.name)}, leaving out {listed(names_of(unused))}.",
            doubt="value" if rivals else None,
        )
    report.use(expected=expected.name if expected else None or report.options.expected)
    weights = _weights(table, expected, report) if expected else None
    counts = counts_in(table, value, report)

    keep = np.ones(table.height, dtype=bool)
    labels = Labels(np.arange(table.height), numbered(table.height))
    if label:
        labels = read_factor(table, label, report, outer=any(not c.numeric for c in unused))
    totals = find_totals(
        counts[:, None], labels.texts() if label else [""] * table.height, [""], report
    )
    keep &= totals.rows & ~((labels.codes == BLANK) & np.isnan(counts))
    if label:
        placed = Labels(np.where(keep, labels.codes, 0), labels.names)
        keep &= placed_rows(table, [label], [placed], report)
    keep = rows_with_counts(table, keep, counts, report)
    if not keep.any():
        raise InputError(
            "No row has both a category and a count. Check the columns.", setting="value"
        )
    kept = labels.kept(keep)
    check_cell_count(len(kept.names))
    if len(kept.names) < keep.sum():
        report.note("Added up the counts of rows with the same category.")
    index = label_index(kept.names, words.corner_names(label.heading)[0] if label else None)
    frame = pd.DataFrame(
        {"observed": np.bincount(kept.codes, counts[keep]).astype(np.int64)}, index
    )
    warn_of_percentages(frame.to_numpy(dtype=float), report, value.heading)
    if weights is None:
        return frame
    if key:
        return _with_matched(frame, read_factor(table, key, report), weights, report)
    _check_complete(np.isnan(weights[keep]), kept.texts())
    frame["expected"] = np.bincount(kept.codes, weights[keep])
    return frame


def _label_and_count(
    table: Table, columns: list[Column], report: Report
) -> tuple[Column | None, Column]:
    chosen = chosen_factors(table, report, 1, 1)
    count = count_column(columns)
    given = table.named(report.options.value, "value") if report.options.value else None
    others = [c for c in columns if c is not (given or count) and not is_derived(c)]
    label = chosen[0] if chosen else next((c for c in others if not c.numeric), None)
    if label is None and others and len(columns) > 1:
        first = others[0]
        numbers_label = report.options.row_labels
        if numbers_label is None:
            named = (given or count) is not None and first.position < (
                given or count or first
            ).position
            numbers_label = named or (len(others) > 1 and _labels_by_number(table, first, report))
        label = first if numbers_label else None
    if report.options.row_labels is False and not chosen:
        label = None
    report.use(row_labels=label is not None, factors=(label.name,) if label else None)
    numbers = [column for column in others if column.numeric and column is not label]
    return label, value_column(table, report, count or next(iter(numbers), None))


def _labels_by_number(table: Table, first: Column, report: Report) -> bool:
    if Cell.GAP in first.kinds or words.says_variable(first.heading) or first.is_run:
        return True
    if words.may_say_count(first.heading) and not words.says_value(first.heading):
        return False
    steps = np.diff(first.integers or [])
    labels = table.headed or (len(steps) > 1 and len(set(steps)) == 1 and steps[0] > 0)
    role = "the categories" if labels else "the observed counts"
    report.note(f"The first column of numbers was read as {role}.", doubt="row_labels")
    return labels and not first.repeats


def _expected_pair(table: Table) -> list[Column]:
    """The column headed as expected, after its own column of labels if it has one."""
    for says in (words.says_expected, words.may_say_expected):
        for column in table.columns[:50]:
            filled = any(_has_digit(text) for text in column.texts)
            if column.position == 0:
                filled &= len(table.columns) > 1 and words.says_expected(column.heading)
                filled &= column.numeric
            if says(column.heading) and filled and not words.says_working(column.heading):
                return [*filter(None, [_own_labels(table, column)]), column]
    return []


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _own_labels(table: Table, expected: Column | None) -> Column | None:
    """A second column of the categories, perhaps in another order, just before the expected."""
    if expected is None or expected.position < 2:
        return None
    before = table.columns[expected.position - 1]
    own = {text.casefold() for text in before.texts}
    for column in table.columns[: before.position]:
        shared = len(own & {text.casefold() for text in column.texts}) > len(own) / 2
        if (
            shared
            and not before.repeats
            and (before.has_text or before.heading == column.heading != "")
        ):
            return before
    return None


def _named_expected(table: Table, report: Report) -> Column | None:
    name = report.options.expected
    if name is not None:
        return table.named(name, "expected") if name else None
    pair = _expected_pair(table)
    if not pair or pair[-1].name == report.options.value:
        return None
    if report.options.shape == "records" and len(pair) == 1 and not _fits_a_column(table, pair[0]):
        return None
    return pair[-1]


def _fits_a_column(table: Table, expected: Column) -> bool:
    """In raw records "exp" may be experience, but an expected value follows from the category."""
    if not all(text[0].isdigit() or text[0] in ".," for text in expected.texts):
        return False
    for column in table.columns[:50]:
        pairs = {pair for pair in zip(column.sample, expected.sample, strict=True) if pair[1]}
        if column is not expected and column.repeats and len(dict(pairs)) == len(pairs):
            return True
    return False


def _unnamed_expected(
    table: Table, others: list[Column], value: Column, report: Report
) -> Column | None:
    """The one other column of numbers, unless it just restates the counts as shares."""
    quiet = Report(replace(report.options))
    others = [c for c in others if c.position > value.position and any(map(_has_digit, c.texts))]
    if len(others) != 1 or words.says_working(others[0].heading):
        return None
    numbers = read_numbers(table.block([value, others[0]]), quiet, whole=False, fractions=True)
    counts, weights = numbers.values.T
    if np.isnan(weights).any() or (np.abs(numbers.values) > MAX_COUNT).any():
        return None
    if weights.sum() <= 0 or np.nansum(counts) <= 0:
        return None
    shares = np.nan_to_num(counts) / np.nansum(counts)
    restated = any(
        np.abs(weights / weights.sum() - s).max() < 0.006
        for s in (shares, np.cumsum(shares) / np.cumsum(shares).sum())
    )
    if restated and (others[0].is_share or np.isclose(weights[-1], [1, 100, counts.sum()]).any()):
        return None
    fits = np.isclose(weights.sum(), [1, 100, counts.sum()], rtol=0.01).any()
    if table.headed and not fits:
        return None
    report.warn(f"{quoted(others[0].name)} was read as the expected values.", doubt="expected")
    return others[0]


def _weights(table: Table, column: Column, report: Report) -> NDArray[np.float64]:
    block = table.block([column])
    numbers = read_numbers(block, report, whole=False, fractions=True)
    refuse_unreadable(numbers.unreadable, block, place_in(table, [column]), "number")
    weights, percent = numbers.values[:, 0], numbers.percent[:, 0]
    # Percentages stay as written, unless fractions of 1 stand among them.
    plain = weights[~percent & ~np.isnan(weights)]
    if percent.any() and len(plain) and plain.max() <= 1:
        return np.where(percent, weights / 100, weights)
    return weights


def _tallied(table: Table, expected: Column | None, report: Report) -> pd.DataFrame:
    key = _own_labels(table, expected)
    raw = tuple(column for column in table.columns if column is not expected and column is not key)
    frame = read_records(replace(table, columns=raw or table.columns), report, most=1)
    frame.columns = label_index(["observed"], None)
    if expected is None:
        return frame
    report.use(expected=expected.name)
    key = key or table.named((report.options.factors or ("",))[0], "factors")
    labels = read_factor(table, key, report)
    return _with_matched(frame, labels, _weights(table, expected, report), report)


def _with_matched(
    frame: pd.DataFrame, labels: Labels, weights: NDArray[np.float64], report: Report
) -> pd.DataFrame:
    given = (labels.codes >= 0) & ~np.isnan(weights)
    by_label = pd.Series(weights[given]).groupby(labels.codes[given], sort=False)
    names = match_labels(
        [labels.names[code] for code in by_label.first().index], list(frame.index), report
    )
    if conflicts := [name for name, n in zip(names, by_label.nunique(), strict=True) if n > 1]:
        raise InputError(f"{listed(conflicts)} has more than one expected value. Give it just one.")
    expected = dict(zip(names, by_label.first(), strict=True))
    _check_complete(np.array([label not in expected for label in frame.index]), list(frame.index))
    unseen = [name for name in names if name not in frame.index and not words.is_only_total(name)]
    if unseen:
        report.warn(
            f"{listed(unseen)} has an expected value but was never observed, so it counts 0."
        )
        frame = frame.reindex(label_index([*frame.index, *unseen], frame.index.name), fill_value=0)
    return frame.assign(expected=[expected[label] for label in frame.index])


def _check_complete(lacking: NDArray[np.bool_], labels: list[str]) -> None:
    if lacking.any():
        raise InputError(
            f"There is no expected value for {listed(list(compress(labels, lacking)))}. "
            "Give every category one, or choose no expected column.",
            setting="expected",
        )
