"""Rivals, chosen cells, and what a result says of its source."""

import pytest

from core import InputError, read_table
from core.reading import parse_file
from tests.core.reading.samples import TRIAL, TRIAL_TEXT, cells, contents, read, warned, workbook

DOUBTFUL = {
    "labels or counts": ("cyl,auto,manual\n4,3,8\n6,4,3\n8,12,2", [(3, 3), (3, 2)]),
    "headings or counts": ("Drug,10,20,50\nA,5,6,7\nB,8,9,10", [(3, 3), (2, 3)]),
    "a total or a category": ("g,a,b\nx,21,30\ny,34,17\nz,55,47", [(3, 2), (2, 2)]),
    "groups or pairs": ("drug,placebo\n" + "yes,no\nno,no\nyes,yes\n" * 4, [(2, 2), (2, 2)]),
    "two cuts": ("Under 30 22\nOver 60 35", [(2, 2), (2, 1)]),
    "two traits of the same people": (
        "\tDrug\tPlacebo\nSex\t\t\nm\t20\t30\nf\t35\t15\nAge\t\t\n<30\t25\t20\n30-59\t18\t15\n60+\t12\t10",
        [(2, 2), (3, 2)],
    ),
}


@pytest.mark.parametrize(("text", "shapes"), DOUBTFUL.values(), ids=DOUBTFUL)
def test_close_readings_are_rivals_and_each_ones_options_settle_it(text, shapes):
    best = read(text)
    readings = (best, *best.rivals)
    assert [reading.frame.shape for reading in readings] == shapes
    assert len({reading.description for reading in readings}) == len(readings)
    assert best.rivals[0].description in warned(best)
    for reading in readings:
        again = read_table(text.encode(), "sample", options=reading.options)
        assert again.frame.equals(reading.frame)
        assert not again.rivals


@pytest.mark.parametrize("text", [TRIAL_TEXT, "20,30\n35,15", "20 30\n35 15", "a,b\n20,30\n35,15"])
def test_a_plain_table_has_no_rival_and_no_doubt(text):
    result = read(text)
    assert (cells(result), result.rivals, result.doubts) == (TRIAL[2], (), ())


TWO_TABLES = [["Pilot"], ["g", "a", "b"], ["x", 1, 2], ["y", 3, 4], []]
TWO_TABLES += [["", "group", "yes", "no", "note"], ["", "drug", 20, 30, 7], ["", "placebo", 35, 15]]


@pytest.mark.parametrize("chosen", ["B6:D8", "$b$6 : $d$8", "D8:B6", "B6:D6,B7:D8"])
def test_any_cells_can_be_chosen(chosen):
    assert contents(read(workbook(TWO_TABLES), cells=chosen)) == TRIAL


@pytest.mark.parametrize(("chosen", "cause"), [("B6-D8", "not a range"), ("X1:Y9", "empty")])
def test_a_bad_range_is_explained(chosen, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(TRIAL_TEXT, cells=chosen)
    assert refusal.value.setting == "cells"


def marks(result):
    roles = result.used.roles(result.used.sheet)
    return ["".join(role[:1] or "." for role in row) for row in roles]


def test_the_cells_that_were_used_are_marked():
    text = "Trial\ng,yes,no,Total\ndrug,20,30,50\nplacebo,35,15,50\nTotal,55,45,100"
    assert marks(read(text)) == ["....", "hhh.", "lvv.", "lvv.", "...."]
    assert marks(read("Day,Mon,Tue\nObserved,4,7", "frequencies")) == ["hll", "hvv"]
    assert marks(read("id,a,b\n1,x,u\n2,y,\n3,x,v\n4,y,u\n5,y,v"))[:3] == [".hh", ".ll", "..."]


def test_a_number_merged_down_a_column_of_labels_labels_each_row():
    rows = [["site", "year", "arm", "yes", "no"], ["A", 2020, "x", 5, 7], [None, None, "y", 9, 4]]
    rows += [[None, 2021, "x", 12, 3], [None, None, "y", 8, 11]]

    def merge(sheet):
        for block in ("A2:A5", "B2:B3", "B4:B5"):
            sheet.merge_cells(block)

    data = workbook(rows, merge)
    assert len(parse_file(data, "sample").merged) == 3
    assert list(read(data).frame.index) == ["2020 / x", "2020 / y", "2021 / x", "2021 / y"]


@pytest.mark.parametrize(
    "text",
    [
        "12/40\n9/61",
        "\tYes\tNo\nA\tO = 18, E = 25.5\tO = 42, E = 34.5\nB\tO = 33, E = 25.5\tO = 27, E = 34.5",
        "Yes\n45%\n27 votes\nNo\n55%\n33 votes",
    ],
)
def test_counts_that_no_reading_explains_are_not_tallied_as_categories(text):
    with pytest.raises(InputError, match="Give each count a cell of its own"):
        read(text)


def test_a_stem_and_leaf_plot_is_not_read_as_its_stems():
    with pytest.raises(InputError, match="stem-and-leaf"):
        read("Stem | Leaf\n1 | 2 5 7\n2 | 0 3 3 8\n3 | 1 4", "values")


def test_a_column_that_may_be_the_whole_is_asked_about_and_can_be_settled():
    text = "Tray,Lot,Up\nwarm,60,18\ncold,60,33\nTotal,120,51"
    result = read(text)
    tables = {r.options.out_of: r.frame.to_numpy().tolist() for r in (result, *result.rivals)}
    assert tables == {False: [[60, 18], [60, 33]], True: [[18, 42], [33, 27]]}
    for out_of, table in tables.items():
        settled = read(text, out_of=out_of)
        assert (settled.frame.to_numpy().tolist(), settled.rivals) == (table, ())


def test_of_two_unnamed_columns_of_counts_neither_is_taken_unasked():
    result = read("Colour,Spring,Autumn\nred,18,7\nblue,42,30\ngreen,9,11", "frequencies")
    offered = [r.frame["observed"].tolist() for r in (result, *result.rivals)]
    assert offered == [[18, 42, 9], [7, 30, 11]]


@pytest.mark.parametrize("heading", ["Code", "Rank", "Year", "Net", "Mean"])
def test_a_heading_alone_takes_no_column_of_counts_away(heading):
    result = read(f"Team,Talk,Test,{heading}\nA,12,20,8\nB,15,9,21")
    assert result.frame.to_numpy().tolist() == [[12, 20, 8], [15, 9, 21]]


def test_a_sentence_of_counts_is_read_when_spaces_are_chosen():
    result = read("round: 28, oval: 42, flat: 80", "frequencies", separator=" ")
    assert result.frame["observed"].to_dict() == {"round": 28, "oval": 42, "flat": 80}
