"""Downloads read back as the same table, and run no formula."""

import csv
import io
import random

import numpy as np
import openpyxl
import pandas as pd
import pytest

from core import InputError, read_table
from core.writing import table_to_csv, tables_to_xlsx

FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1+1", "\t=1+1", "＝1+1", '=HYPERLINK("x")']
LABELS = [
    *FORMULAS,
    *["> 50", "$5-$10", "<b>x</b>", "![](x)", "1", "2", "10", "1.0", "007", "-5", "40%", "NA"],
    *["None", "-", "Total", "Mean", "count", "observed", "expected", "id", "%", "yes", "Yes"],
    *["yes ", "a,b", "a;b", "a\tb", "a|b", 'say "no"', "'=1+1", "'tis", "two\nlines", "a\r\nb"],
    *["a \\ b", "a\\b", "sep=;", "Note: x", "# x", "é", "合计", "🙂", "_x000D_", "source", "value"],
]
WRITERS = pytest.mark.parametrize(
    "write", [table_to_csv, lambda frame: tables_to_xlsx({"Data": frame})], ids=["csv", "xlsx"]
)


def labels(rng, name=None):
    return pd.Index(rng.sample(LABELS, rng.randint(2, 5)), name=name)


def random_counts(rng):
    rows, columns = labels(rng, rng.choice([None, "Sex"])), labels(rng, rng.choice([None, "=x"]))
    most = rng.choice([2, 100, 10**12])
    return pd.DataFrame([[rng.randint(0, most) for _ in columns] for _ in rows], rows, columns)


def random_measurements(rng):
    frame = random_counts(rng) * rng.choice([0.001, -1 / 3, 1e-30, 1e20])
    return frame.mask(np.array([[rng.random() < 0.3 for _ in frame] for _ in frame.index]))


def random_long_measurements(rng):
    index = pd.MultiIndex.from_product([labels(rng) for _ in "abc"], names=["g", "site", "year"])
    return pd.DataFrame({"yield": [rng.choice([np.nan, rng.random()]) for _ in index]}, index)


def random_frequencies(rng):
    index = labels(rng, "colour")
    frame = pd.DataFrame({"observed": [rng.randint(0, 3) for _ in index]}, index)
    return frame.assign(expected=[rng.random() for _ in index]) if rng.random() < 0.5 else frame


def random_values(rng):
    values = sorted(rng.sample([0.0, 1.0, 2.0, 1.234, -0.1, 2023.0, 2024.0], rng.randint(1, 5)))
    return pd.DataFrame({"value": values, "count": [rng.randint(1, 3) for _ in values]})


@pytest.mark.slow
@WRITERS
@pytest.mark.parametrize(
    ("kind", "make"),
    [
        ("counts", random_counts),
        ("measurements", random_measurements),
        ("measurements", random_long_measurements),
        ("frequencies", random_frequencies),
        ("values", random_values),
    ],
)
def test_a_download_reads_back_unchanged(write, kind, make):
    for seed in range(50):
        frame = make(random.Random(seed))
        back = read_table(write(frame), "download", kind).frame
        pd.testing.assert_frame_equal(back, frame, check_exact=True, obj=f"Seed {seed}")


def formula_table():
    return pd.DataFrame(dict.fromkeys(FORMULAS, FORMULAS), pd.Index(FORMULAS, name="=x"))


def test_no_csv_cell_starts_a_formula():
    text = table_to_csv(formula_table()).decode("utf-8-sig")
    found = [cell for row in csv.reader(io.StringIO(text)) for cell in row]
    assert len(found) == 81
    assert all(cell.startswith("'") for cell in found)


def test_a_workbook_holds_labels_as_typed_and_no_formula():
    sheet = openpyxl.load_workbook(io.BytesIO(tables_to_xlsx({"Data": formula_table()}))).active
    assert {cell.data_type for row in sheet.rows for cell in row} == {"s"}
    assert [cell.value for cell in sheet["A"][1:]] == FORMULAS


def test_other_programs_read_the_numbers_in_full():
    frame = pd.DataFrame([[-1 / 3, np.nan], [1e-300, 2.0]], ["a", "b"], ["x", "y"])
    for back in (
        pd.read_csv(io.BytesIO(table_to_csv(frame)), index_col=0),
        pd.read_excel(io.BytesIO(tables_to_xlsx({"Data": frame})), index_col=0, engine="openpyxl"),
    ):
        pd.testing.assert_frame_equal(back.rename_axis(None), frame, check_exact=True)


def test_sheet_titles_obey_excels_rules():
    tables = dict.fromkeys(["a/b: c?", "x" * 40, "X" * 41, "<&>"], pd.DataFrame([[1]]))
    titles = openpyxl.load_workbook(io.BytesIO(tables_to_xlsx(tables))).sheetnames
    assert titles == ["a b  c", "x" * 31, "X" * 25 + " (2)", "<&>"]


def test_a_table_too_wide_for_excel_is_refused():
    with pytest.raises(InputError, match="CSV"):
        tables_to_xlsx({"Data": pd.DataFrame(np.ones((1, 17_000)))})


@WRITERS
def test_a_fill_with_intervals_gives_its_values(write):
    columns = ["value", "low", "high", "source"]
    index = pd.MultiIndex.from_product([["1", "2"], ["2023", "2024"]], names=["plot", "year"])
    frame = pd.DataFrame({name: np.arange(4.0) + j for j, name in enumerate(columns)}, index)
    back = read_table(write(frame), "download", "measurements").frame
    assert back.stack().to_dict() == frame[columns[0]].to_dict()


@WRITERS
def test_a_tally_of_years_is_still_a_tally(write):
    frame = pd.DataFrame({"count": [3, 4]}, pd.Index(["2023", "2024"], name="value"))
    back = read_table(write(frame), "download", "values").frame
    assert back.to_numpy().tolist() == [[2023, 3], [2024, 4]]


@WRITERS
def test_two_columns_of_labels_beside_several_of_values_lose_no_number(write):
    index = pd.MultiIndex.from_product([["1957"], ["1", "Total"]], names=["Year", "Month"])
    frame = pd.DataFrame({"Best": [1.5, 2], "S²": [3, np.nan], "Differ?": ["Yes", "No"]}, index)
    back = read_table(write(frame), "download", "measurements").frame
    assert back.index.tolist() == ["1957 / 1", "1957 / Total"]
    assert (back.index.name, back.columns.tolist()) == ("Year / Month", ["Best", "S²"])
    np.testing.assert_array_equal(back, frame[["Best", "S²"]])
