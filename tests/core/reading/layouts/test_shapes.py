"""Each layout of counts, read with no help."""

from collections import Counter

import numpy as np
import pytest

from core import InputError
from tests.core.reading.samples import (
    TRIAL,
    as_text,
    cells,
    contents,
    read,
    records,
    said,
    warned,
)

LONG = [(*pair, count) for pair, count in Counter(records()).items()]
NUMBERED = list(enumerate(records(), start=1))
LAYOUTS = {
    "long": [("arm", "cured", "count"), *LONG],
    "long, any heading": [("arm", "cured", "patients"), *LONG],
    "long, no header": LONG,
    "long, count first": [("n", "arm", "cured"), *((n, a, c) for a, c, n in LONG)],
    "long from R": [("", "Var1", "Var2", "Freq"), *((i + 1, *r) for i, r in enumerate(LONG))],
    "long with a total": [("arm", "cured", "n"), *LONG, ("Total", "", 100)],
    "long, nested": [("arm", "cured", "n"), *((a * (c == "yes"), c, n) for a, c, n in LONG)],
    "records": [("arm", "cured"), *records()],
    "records, no header": records(),
    "records with an ID": [("id", "arm", "cured"), *((i, *pair) for i, pair in NUMBERED)],
    "records with names": [("who", "arm", "cured"), *((f"P{i}", *pair) for i, pair in NUMBERED)],
    "records with a measure": [
        ("weight", "arm", "age", "cured"),
        *((60 + i / 7, arm, 20 + i % 37, cured) for i, (arm, cured) in NUMBERED),
    ],
    "records with names and measures": [
        ("name", "arm", "cured", "fare"),
        *((f"P{i}", *pair, i / 8) for i, pair in NUMBERED),
    ],
    "Qualtrics": [("Q1", "Q2"), ("Which arm?", "Cured?"), ("{ImportId:1}",) * 2, *records()],
    "SurveyMonkey": [("arm", "cured"), ("Response", "Response"), *records()],
    "groups": [("drug", "placebo"), *[("yes", "yes")] * 20, *[("no", "yes")] * 15]
    + [("no", "no")] * 15,
}


@pytest.mark.parametrize("rows", LAYOUTS.values(), ids=LAYOUTS)
@pytest.mark.parametrize("separator", [",", "\t", " ; "])
def test_every_layout_gives_the_same_table(rows, separator):
    assert contents(read(as_text(rows, separator))) == TRIAL


@pytest.mark.parametrize("corner", ["row", "", "id", "site", "name"])
@pytest.mark.parametrize("shape", [(60, 50), (200, 8), (15, 4), (55, 3), (3, 300)])
@pytest.mark.parametrize("mean", [1, 4, 20])
def test_a_large_cross_table_of_small_counts_is_not_raw_records(corner, shape, mean):
    counts = np.random.default_rng(3).poisson(mean, shape).tolist()
    header = [corner, *(f"c{j}" for j in range(shape[1]))]
    result = read(as_text([header, *([f"r{i}", *row] for i, row in enumerate(counts))]))
    assert cells(result) == counts


def test_coded_records_are_not_a_cross_table():
    codes = np.random.default_rng(4).integers(1, 3, (40, 2)).tolist()
    pairs = Counter((str(a), str(b)) for a, b in codes)
    for rows in (
        [("sex", "smoker"), *codes],
        [("id", "sex", "smoker"), *((i + 101, *row) for i, row in enumerate(codes))],
        [("patient", "sex", "smoker"), *((f"P{i}", *row) for i, row in enumerate(codes))],
    ):
        assert read(as_text(rows)).frame.stack().to_dict() == pairs


def test_groups_may_differ_in_size():
    result = read("north,south\nyes,no\nno,no\nyes,yes\nyes,\nno,\n")
    assert contents(result) == (["north", "south"], ["yes", "no"], [[3, 2], [1, 2]])


def test_columns_can_be_picked():
    text = as_text([("sex", "arm", "cured"), *(("fm"[i % 2], *pair) for i, pair in NUMBERED)])
    assert "factors" in read(text).doubts
    assert contents(read(text, factors=["arm", "cured"])) == TRIAL
    with pytest.raises(InputError, match="no column “ram”"):
        read(text, factors=["ram", "cured"])


def test_a_third_factor_is_added_over_with_a_note():
    rows = [(a, c, sex, k) for a, c, n in LONG for sex, k in (("f", 7), ("m", n - 7))]
    result = read(as_text([("arm", "cured", "sex", "Freq"), *rows]))
    assert contents(result) == TRIAL
    assert "“sex”" in said(result)


def test_an_absent_combination_is_noted():
    result = read(as_text([("arm", "cured", "n"), *LONG[:3]]))
    assert cells(result) == [[20, 30], [35, 0]]
    assert "no row as 0" in said(result)


@pytest.mark.parametrize(
    "labels",
    [
        ["None", "NA", "0"],
        ["0", "None", "NA"],
        ["10", "1", "2"],
        ["007", "7b", "1e3"],
        ["> 50", "$5-$10", "<b>x</b>"],
        ["![](x)", "=1+1", "-"],
        ["AA", "Aa", "aa"],
    ],
)
def test_labels_stay_as_typed_and_in_the_files_order(labels):
    table = (labels, ["yes", "no"], [[5, 9], [7, 3], [4, 8]])
    wide = [("dose", *table[1]), *((a, *row) for a, row in zip(labels, table[2], strict=True))]
    long = [("dose", "cured", "n"), *((*p, n) for p, n in Counter(records(table)).items())]
    for rows in (wide, long, [("dose", "cured"), *records(table)]):
        assert contents(read(as_text(rows))) == table
    assert list(read(as_text(zip(*wide, strict=True))).frame.columns) == labels


def test_spellings_are_merged_with_a_note_unless_undone():
    text = "arm,cured\na,Yes\na,yes \nb,Yes\nb,not  yet\na,not yet\nb,not yet\n"
    assert contents(read(text)) == (["a", "b"], ["Yes", "not yet"], [[2, 1], [1, 2]])
    assert "Merged" in said(read(text))
    assert read(text, merge_labels=False).frame.shape == (2, 4)


def test_records_with_a_blank_or_a_missing_code_are_dropped_with_a_note():
    text = as_text([("arm", "cured"), *records(), ("drug", ""), ("NA", "no")])
    assert "“NA”" in warned(read(text))
    result = read(text, missing=["NA"])
    assert contents(result) == TRIAL
    assert "(row 102)" in said(result)
    assert "(row 103)" in said(result)


def test_a_missing_code_drops_a_line_of_a_cross_table():
    assert contents(read("g,yes,no,99\ndrug,20,30,1\nplacebo,35,15,2", missing="99")) == TRIAL


@pytest.mark.parametrize(("low", "high"), [(0, 2), (1, 6), (0, 10), (20, 29)])
@pytest.mark.parametrize("first", ["r{}", "{}"])
def test_evenly_spread_counts_under_one_family_of_headings_are_a_cross_table(low, high, first):
    counts = np.random.default_rng(8).integers(low, high, (60, 50)).tolist()
    rows = [[first.format(i), *row] for i, row in enumerate(counts)]
    assert cells(read(as_text([["row", *(f"c{j}" for j in range(50))], *rows]))) == counts


def test_answers_on_a_scale_are_raw_records():
    answers = np.random.default_rng(9).integers(2, 6, (80, 3)).tolist()
    rows = [("respondent", "Q1", "Q2", "Q3"), *((f"R{i}", *a) for i, a in enumerate(answers))]
    assert read(as_text(rows)).frame.to_numpy().sum() == 80


def test_a_full_grid_of_three_factors_ends_in_its_counts():
    rows = [(y, a, c, k) for a, c, n in LONG for y, k in ((2023, n // 3), (2024, n - n // 3))]
    text = as_text([("year", "arm", "cured", "patients"), *rows])
    assert read(text).frame.to_numpy().sum() == 100


def test_remarks_beside_groups_are_left_out():
    result = read("Group A,Group B,Remarks\nyes,no,late\nno,no,\nyes,yes,\nyes,,\n")
    assert contents(result) == (["Group A", "Group B"], ["yes", "no"], [[3, 1], [1, 2]])
    assert "Remarks" in said(result)


def test_a_stray_full_stop_is_pointed_out():
    assert "“no.”" in warned(read(as_text([("arm", "cured"), *records(), ("drug", "no.")])))


def test_a_wide_survey_with_no_id_is_raw_records():
    answers = np.random.default_rng(11).integers(1, 6, (100, 60)).tolist()
    result = read(as_text([[f"Q{j}" for j in range(60)], *answers]))
    assert (result.frame.shape, result.frame.to_numpy().sum()) == ((5, 5), 100)


@pytest.mark.parametrize(
    ("text", "setting"),
    [
        ("cyl,auto,manual\n4,3,8\n6,4,3\n8,12,2", "row_labels"),
        ("Drug,10,20,50\nA,5,6,7\nB,8,9,10", "header"),
    ],
)
def test_numbers_that_may_be_labels_are_not_counted_without_a_warning(text, setting):
    unsure = read(text)
    assert setting in unsure.doubts
    assert "read as data" in warned(unsure)
    assert read(text, **{setting: True}).frame.size == 6
