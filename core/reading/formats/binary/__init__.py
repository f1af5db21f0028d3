"""Files that are not text.

``workbook`` picks a sheet of an ``xlsx``, ``ods`` or ``xls`` book, and ``variables`` reads SPSS and
Stata files. All put their cells into a ``gathering``, which holds them to the limits. Compiled
libraries run ``apart``, in a ``worker`` process that a bad file can end without harm.
"""
