import datetime

import pytest

from core import InputError
from core.reading import sheet_names
from tests.core.reading.samples import (
    TRIAL,
    TRIAL_ROWS,
    cells,
    contents,
    read,
    records,
    said,
    warned,
    workbook,
)


@pytest.mark.parametrize(
    "data",
    [
        workbook(TRIAL_ROWS),
        workbook(TRIAL_ROWS, top=3, left=2),
        workbook([[f" {cell} " for cell in row] for row in TRIAL_ROWS]),
        workbook([["Trial"], [], *TRIAL_ROWS, ["Total", 55, 45], [], ["Source: clinic"]]),
        workbook([["Trial"], *TRIAL_ROWS], lambda sheet: sheet.merge_cells("A1:C1")),
        workbook([["arm", "cured"], *records()]),
        workbook(
            [["Arm", "Cured"], [None, "yes", "no"], *TRIAL_ROWS[1:]],
            lambda sheet: (sheet.merge_cells("A1:A2"), sheet.merge_cells("B1:C1")),
        ),
    ],
    ids=["plain", "B3", "text", "notes", "merged title", "records", "merged header"],
)
def test_a_sheet_gives_the_table(data):
    assert contents(read(data)) == TRIAL


def test_a_cover_sheet_is_passed_over_and_any_sheet_can_be_picked():
    def add_sheets(cover):
        for name, rows in (("Trial", TRIAL_ROWS), ("Pilot", [[9, 2], [3, 4]]), ("Spare", [])):
            sheet = cover.parent.create_sheet(name)
            for row in rows:
                sheet.append(row)

    data = workbook([["Read me first"]], add_sheets)
    assert sheet_names(data) == ("Sheet", "Trial", "Pilot", "Spare")
    assert contents(read(data)) == TRIAL
    assert "“Trial”" in said(read(data))
    assert cells(read(data, sheet="Pilot")) == [[9, 2], [3, 4]]
    for name, cause in (("Spare", "is empty"), ("Gone", "no sheet")):
        with pytest.raises(InputError, match=cause):
            read(data, sheet=name)


def test_a_stored_number_has_no_thousands_separator():
    data = workbook([["g", "a", "b"], ["x", 1.234, 2.345], ["y", 3.456, 456]])
    result = read(data, "measurements")
    assert cells(result) == [[1.234, 2.345], [3.456, 456]]
    assert not result.notes


def test_cells_formatted_as_percentages_are_refused():
    def as_percent(sheet):
        for row in sheet["B2:C3"]:
            for cell in row:
                cell.number_format = "0%"

    with pytest.raises(InputError, match="percentage, 40%"):
        read(workbook([["g", "a", "b"], ["x", 0.4, 0.6], ["y", 0.7, 0.3]], as_percent))


def test_dates_and_truth_values_are_labels():
    days = [datetime.date(2024, 5, 1), datetime.date(2024, 5, 2)]
    result = read(workbook([["day", True, False], [days[0], 1, 2], [days[1], 30, 4]]))
    assert contents(result)[:2] == (["2024-05-01", "2024-05-02"], ["TRUE", "FALSE"])


def test_a_formula_with_no_saved_result_is_no_blank():
    with pytest.raises(InputError, match="formula"):
        read(workbook([*TRIAL_ROWS, ["other", "=1+1", 5]]))


def test_a_total_with_no_saved_result_is_still_a_total():
    totals = ["Total", "=SUM(B2:B3)", "=SUM(C2:C3)"]
    assert contents(read(workbook([*TRIAL_ROWS, totals]))) == TRIAL


def test_hidden_rows_are_read_with_a_warning():
    result = read(workbook(TRIAL_ROWS, lambda sheet: sheet.row_dimensions.group(3, hidden=True)))
    assert contents(result) == TRIAL
    assert "1 hidden row" in warned(result)


def test_a_far_formatted_cell_costs_nothing():
    def touch_last_cell(sheet):
        sheet["XFD1048576"].number_format = "0.0"

    assert contents(read(workbook(TRIAL_ROWS, touch_last_cell))) == TRIAL


def test_thousands_typed_as_text_among_stored_counts():
    data = workbook([["g", "a", "b"], ["x", "1.200", 340], ["y", 980, "2.410"]])
    assert cells(read(data)) == [[1200, 340], [980, 2410]]
