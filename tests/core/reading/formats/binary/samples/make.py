"""Writes marks.xlsx, and has LibreOffice save it in each format. Run it in this folder."""

import datetime
import subprocess
import tempfile
from pathlib import Path

import openpyxl

book = openpyxl.Workbook()
book.active.title = "Front"
for row in (["Trial of 2024"], [1, "Counts"], [2, "Odd cells"]):
    book.active.append(row)

secret = book.create_sheet("Secret")
secret.sheet_state = "hidden"
secret.append([1, 2, 3])

trial = book.create_sheet("Trial")
for i, row in enumerate([["group", "yes", "no"], ["drug", 20, "=6*5"], ["placebo", 35, 15]], 3):
    for j, value in enumerate(row, 2):
        trial.cell(i, j, value)

odd = book.create_sheet("Odd")
odd.append(["Île & <côte>", 0.4, 0.125, 7, True, datetime.date(2024, 5, 1)])
odd.append([None, 1, 0.1234567, "=1/0", "=NA()", '=""'])
odd.append(["a  b", 1, 1, -2.5, "=1/4", "'x"])
for cell, code in {"B1": "0%", "C1": "0.0%", "C2": "0.0%", "E3": "0%", "D1": "000"}.items():
    odd[cell].number_format = code
odd.merge_cells("A1:A2")
odd.row_dimensions[3].hidden = odd.column_dimensions["C"].hidden = True
book.create_sheet("Empty")

with tempfile.TemporaryDirectory() as folder:
    book.save(source := Path(folder, "marks.xlsx"))
    for ending in ("xlsx", "xls", "ods"):
        subprocess.run(["soffice", "--headless", "--convert-to", ending, source], check=True)
