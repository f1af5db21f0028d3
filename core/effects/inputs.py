"""Lets every function take raw counts, or a finished test so that it is not run twice."""

from typing import Any

from ..counts import CountTable, count_table
from ..errors import InputError
from ..goodness import GoodnessOfFitResult, goodness_of_fit_test
from ..independence import IndependenceResult, independence_test
from ..validation import check_fraction


def as_table(table: Any) -> CountTable:
    if isinstance(table, IndependenceResult):
        return CountTable(table.observed, table.rows, table.columns, table.notes)
    return count_table(table)


def as_independence(table: Any) -> IndependenceResult:
    return table if isinstance(table, IndependenceResult) else independence_test(table)


def as_goodness(observed: Any, expected: Any) -> GoodnessOfFitResult:
    if not isinstance(observed, GoodnessOfFitResult):
        return goodness_of_fit_test(observed, expected)
    if expected is not None:
        raise InputError("A finished test already has its expected values. Leave them out.")
    return observed


def one_tail(confidence: Any) -> float:
    """The chance that a two-sided interval leaves on each side."""
    return (1 - check_fraction(confidence, "The confidence level")) / 2
