"""Raw records as cleaned columns, for work on many pairs of them at once."""

import numpy as np
import pandas as pd

from .deciding import likeliest_table
from .layouts.roles import data_columns, is_closed
from .options import ReadOptions
from .sheet import Sheet
from .tables.factors import in_order, read_factor, read_loosely
from .tables.stacked import case_weights

_FEWEST_VALUES = 7


def read_questions(sheet: Sheet, options: ReadOptions | None = None) -> pd.DataFrame:
    """A categorical column for each closed question, with NaN for no answer.

    Where the records are weighted, the index holds the weights.
    """
    table, report = likeliest_table(sheet, "counts", options)
    asked = {*(report.options.factors or ()), *dict(report.options.breaks)}
    closed = set(filter(is_closed, data_columns(table)))
    answers = {}
    for column in table.columns:
        if column.name in asked or (column in closed and column.name != report.options.weight):
            labels = read_factor(table, column, report)
            answer = pd.Categorical.from_codes(labels.codes.clip(-1), pd.Index(labels.names))
            order = in_order(labels.names, table, column, report)
            answers[column.name] = answer.reorder_categories(order)
    weights = case_weights(table, report)
    index = None if weights is None else pd.Index(np.nan_to_num(weights), name="weight")
    return pd.DataFrame(answers, index=index)


def read_measures(sheet: Sheet, options: ReadOptions | None = None) -> pd.DataFrame:
    """The columns of numbers that are too varied to be categories as they stand."""
    table, report = likeliest_table(sheet, "counts", options)
    measures = [c for c in data_columns(table) if c.numeric and c.levels >= _FEWEST_VALUES]
    return pd.DataFrame({c.name: read_loosely(table, c, report) for c in measures if not c.is_id})
