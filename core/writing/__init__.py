"""Writes tables for download, in memory, so that ``read_table`` gives them back unchanged.

A ``table`` says how its numbers are presented, ``layout`` turns it into a heading and rows, and
``delimited`` or ``workbook`` writes those. ``extent`` measures a table before anything is written.
"""

from .delimited import table_to_csv
from .table import Table, as_table
from .workbook import tables_to_xlsx

__all__ = ["Table", "as_table", "table_to_csv", "tables_to_xlsx"]
