"""What a visitor takes away.

A page describes its results as a ``report``. ``bounds`` says what each download can hold, and
``downloads`` offers them: a ``document`` to print, a workbook, CSV files and an ``apa_table``.
"""
