"""The cheap step: from a sheet of cells to the table that a page asked for."""

from dataclasses import replace

import pandas as pd

from ..errors import InputError
from ..limits import MAX_RECORDS
from ..validation import check_choice
from .layouts.factors import read_factor
from .layouts.frequencies import frequencies_shape, read_frequencies
from .layouts.roles import data_columns
from .layouts.shapes import counts_shape, measurements_shape
from .layouts.stacked import read_groups, read_long_counts, read_long_measurements, read_records
from .layouts.values import read_values, values_shape
from .layouts.wide import read_wide
from .locating.body import locate_table
from .locating.downloads import download_options
from .locating.header import lies_in_rows, split_header
from .locating.summaries import only_valid_rows, without_question_rows
from .locating.table import Table, names_of
from .options import SHAPES, ReadOptions, ReadResult, Report
from .sheet import Sheet, Used, too_many_records

_GUESS_SHAPE = {
    "counts": counts_shape,
    "measurements": measurements_shape,
    "frequencies": frequencies_shape,
    "values": values_shape,
}


def build_table(
    sheet: Sheet, kind: str = "counts", options: ReadOptions | None = None
) -> ReadResult:
    table, report = _prepare(sheet, kind, options)
    if table.height > MAX_RECORDS:
        raise too_many_records()
    if report.options.shape is None:
        report.use(shape=_GUESS_SHAPE[kind](table, report))
    result = report.result(_read(table, kind, report))
    numbers = table.body.columns.tolist()
    labels, values = (
        [numbers[c.position] for c in table.columns if c.numeric == n] for n in (0, 1)
    )
    return replace(result, used=Used(sheet, (), table.body.rows, tuple(labels), tuple(values)))


def read_questions(sheet: Sheet, options: ReadOptions | None = None) -> pd.DataFrame:
    """The closed questions of raw records, a categorical column each, with NaN for no answer."""
    table, report = _prepare(sheet, "counts", options)
    closed = [c for c in data_columns(table) if 1 < c.levels <= min(25, len(c.texts) / 2)]
    answers = {column.name: read_factor(table, column, report) for column in closed}
    return pd.DataFrame(
        {
            name: pd.Categorical.from_codes(labels.codes.clip(-1), pd.Index(labels.names))
            for name, labels in answers.items()
        }
    )


def column_names(
    sheet: Sheet, options: ReadOptions | None = None, kind: str = "counts"
) -> tuple[str, ...]:
    """The names that ``factors``, ``value`` and ``expected`` take when read as this kind."""
    try:
        return names_of(_prepare(sheet, kind, options)[0].columns)
    except InputError:
        return tuple(f"Column {number}" for number in range(1, sheet.width + 1))


def _prepare(sheet: Sheet, kind: str, options: ReadOptions | None) -> tuple[Table, Report]:
    check_choice(kind, "The kind of table", SHAPES)
    if kind == "frequencies" and sheet.undivided:
        sheet = sheet.undivided
    parsed = sheet.options
    given = replace(
        options or ReadOptions(),
        sheet=parsed.sheet,
        encoding=parsed.encoding,
        separator=parsed.separator,
    )
    for value, name, choices in (
        (given.shape, "The shape", SHAPES[kind]),
        (given.decimal, "The decimal mark", (".", ",")),
        (given.totals, "The setting for totals", ("keep", "remove")),
    ):
        if value is not None:
            check_choice(value, name, choices)
    known = download_options(sheet, kind, given)
    report = Report(known or given, list(sheet.notes), list(sheet.warnings), list(sheet.doubts))
    if known is None:
        sheet = replace(sheet, verbatim=False)
        sheet = locate_table(sheet, report, keep_empty_rows=kind == "measurements")
        if kind in ("frequencies", "values") and lies_in_rows(sheet, kind):
            sheet = sheet.transposed()
    table = without_question_rows(split_header(sheet, kind, report), report)
    return only_valid_rows(table, report), report


def _read(table: Table, kind: str, report: Report) -> pd.DataFrame:
    if kind == "frequencies":
        return read_frequencies(table, report)
    if kind == "values":
        return read_values(table, report)
    if report.options.shape == "table":
        return read_wide(table, kind, report)
    if kind == "measurements":
        return read_long_measurements(table, report)
    if report.options.shape == "records":
        return read_records(table, report)
    return (read_long_counts if report.options.shape == "long" else read_groups)(table, report)
