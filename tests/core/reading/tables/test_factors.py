"""Which factors are crossed, split by and added up over, and in what order."""

import random
from itertools import product

import pytest

from core import InputError, ReadOptions
from core.reading import parse_file, read_measures, read_questions
from core.writing import table_to_csv
from tests.core.reading.samples import as_text, cells, contents, read, said, workbook

COUNTS = dict(zip(product("AB", ["drug", "none"], "yn"), [18, 2, 8, 20, 3, 20, 25, 5], strict=True))
LAYERED = {
    "long": [("arm", "cured", "site", "n"), *((a, c, s, n) for (s, a, c), n in COUNTS.items())],
    "records": [("arm", "cured", "site")]
    + [(a, c, s) for (s, a, c), n in COUNTS.items() for _ in range(n)],
    "nested": [
        ("site", "arm", "y", "n"),
        *[("A", "drug", 18, 2), ("", "none", 8, 20), ("B", "drug", 3, 20), ("", "none", 25, 5)],
    ],
}


@pytest.mark.parametrize("rows", LAYERED.values(), ids=LAYERED)
def test_a_third_factor_is_named_and_can_split_the_table(rows):
    assert read(as_text(rows)).other_factors == ("site",)
    result = read(as_text(rows), layer="site")
    assert result.frame.stack().to_dict() == COUNTS
    assert (result.frame.index.names, result.pooled_over) == (["site", "arm"], ())
    assert read(table_to_csv(result.frame)).frame.equals(result.frame)


@pytest.mark.parametrize("layout", ["long", "records"])
def test_a_factor_that_was_added_up_over_is_named(layout):
    result = read(as_text(LAYERED[layout]))
    assert (cells(result), result.pooled_over) == ([[21, 22], [33, 25]], ("site",))
    assert "“site”" in said(result)


def test_every_row_is_in_every_layer():
    frame = read(as_text(LAYERED["long"][:-2]), layer="site").frame
    assert frame.loc["B", "none"].tolist() == [0, 0]


def test_a_crossed_column_cannot_also_split():
    with pytest.raises(InputError, match="Split by a column other"):
        read(as_text(LAYERED["long"]), factors=["arm", "cured"], layer="arm")


def survey():
    rng = random.Random(1)
    header = ["Timestamp", "Email", "Comments", "Age", "Drinks tea?", "Which tea?", "Region"]
    rows = []
    for i in range(60):
        tea = rng.choice(["", "green", "black"])
        paperwork = [f"2024-03-0{1 + i % 3} 10:00:00", f"{i}@x.org", rng.choice(["no", "fine"])]
        rows.append([*paperwork, 20 + i, "Yes" if tea else "No", tea, rng.choice("NS")])
    return as_text([header, *rows])


def test_the_first_two_columns_are_closed_questions_and_no_follow_up():
    result = read(survey())
    assert result.options.factors == ("Drinks tea?", "Region")
    assert (result.frame.to_numpy().sum(), result.other_factors) == (60, ("Which tea?",))


@pytest.mark.parametrize(
    "header",
    [
        ["Q1,Q2", "Which shift?,Do you cycle?", '"{""ImportId"":""1""}","{""ImportId"":""2""}"'],
        ["Q1,Q2", "Response,Response"],
    ],
    ids=["Qualtrics", "SurveyMonkey"],
)
def test_a_survey_tools_header_over_coded_answers(header):
    result = read("\n".join([*header, *["1,1", "1,2", "2,1", "2,1"] * 5]))
    assert (result.options.factors, cells(result)) == (("Q1", "Q2"), [[5, 5], [10, 0]])


def test_questions_and_measures_come_as_columns():
    sheet = parse_file(survey().encode(), "sample")
    assert list(read_questions(sheet)) == ["Drinks tea?", "Which tea?", "Region"]
    assert read_measures(sheet).to_dict("list") == {"Age": list(range(20, 80))}
    ages = read_questions(sheet, ReadOptions(breaks=(("Age", (30, 50)),)))["Age"]
    assert ages.value_counts(sort=False).tolist() == [10, 20, 30]


def test_the_natural_order_is_only_on_request():
    text = as_text(
        [("dose", "month"), *product([10, 2, 1], ["Mar", "Jan", "Feb"])] * 1 + [(2, "Jan")] * 9
    )
    assert contents(read(text))[:2] == (["10", "2", "1"], ["Mar", "Jan", "Feb"])
    natural = read(text, order="natural")
    assert contents(natural) == (
        ["1", "2", "10"],
        ["Jan", "Feb", "Mar"],
        [[1] * 3, [10, 1, 1], [1] * 3],
    )


def test_paired_answers_are_records_in_one_order():
    pairs = [("yes", "no")] * 5 + [("no", "yes")] * 2 + [("yes", "yes")] * 3
    result = read(as_text([("Before", "After"), *pairs]), order="natural")
    assert contents(result) == (["yes", "no"], ["yes", "no"], [[3, 5], [2, 0]])
    assert not result.rivals


def test_rounding_noise_makes_no_category():
    rows = [(0.1 + 0.2, "y"), (0.3, "y"), (0.3, "n"), (0.5, "n"), (0.5, "n"), (0.5, "y")]
    for data in (workbook([("dose", "cured"), *rows]), as_text([("dose", "cured"), *rows])):
        assert contents(read(data)) == (["0.3", "0.5"], ["y", "n"], [[2, 1], [1, 2]])
