"""The input of goodness of fit: counts by category, or numbers to fit a distribution to."""

import numpy as np
import pytest

from core import InputError
from tests.core.reading.samples import cells, contents, read, said, warned

PEAS = (["round", "oval", "flat"], ["observed"], [[28], [42], [80]])
RAW = ["round"] * 28 + ["oval"] * 42 + ["flat"] * 80


@pytest.mark.parametrize(
    "text",
    [
        "shape,count\nround,28\noval,42\nflat,80",
        "shape\tpeas\nround\t28\noval\t42\nflat\t80\nTotal\t150",
        "shape,n,%\nround,28,18.7\noval,42,28.0\nflat,80,53.3",
        "round 28\noval 42\nflat 80",
        "round: 28, oval: 42, flat: 80",
        "{'round': 28, 'oval': 42, 'flat': 80}",
        "c(round = 28, oval = 42, flat = 80)",
        "\t\tFrequency\tPercent\nValid\tround\t28\t18.4\n\toval\t42\t27.6\n\tflat\t80\t52.6\n"
        "\tTotal\t150\t98.7\nMissing\tSystem\t2\t1.3\nTotal\t\t152\t100.0",
        " ".join(RAW),
        "\n".join(",".join(RAW[i : i + 10]) for i in range(0, 150, 10)),
        "shape,exp\n" + "\n".join(f"{shape},{i % 4}" for i, shape in enumerate(RAW)),
        "round,oval,flat\n28,42,80",
        "shape,round,oval,flat\nObserved,28,42,80",
        "x\nround  oval  flat \n   28    42    80 \n",
        "shape\nround    28\noval     42\nflat     80\nName: count, dtype: int64",
        "\n".join(["shape", *RAW]),
        "\n".join(RAW),
    ],
)
def test_a_labelled_list(text):
    assert contents(read(text, "frequencies")) == PEAS


@pytest.mark.parametrize("kind", ["counts", "frequencies"])
@pytest.mark.parametrize(
    "text",
    ["28, 42, 80", "28,42,80", "28 42 80", "28\n42\n80", "count\n28\n42\n80", "[1] 28 42 80"],
)
def test_a_bare_list(text, kind):
    assert cells(read(text, kind)) == PEAS[2]


def test_numbers_as_categories():
    result = read("face,rolls\n1,8\n2,12\n3,9\n4,11\n5,7\n6,13", "frequencies")
    assert result.frame["observed"].to_dict() == {"1": 8, "2": 12, "3": 9, "4": 11, "5": 7, "6": 13}


def test_repeating_numbers_are_tallied_with_a_doubt():
    result = read("\n".join("312231331233"), "frequencies")
    assert result.frame["observed"].to_dict() == {"3": 6, "1": 3, "2": 3}
    assert "shape" in result.doubts


@pytest.mark.parametrize(
    ("expected", "weights"),
    [
        (["30", "45", "75"], [30, 45, 75]),
        (["0.2", "0.3", "0.5"], [0.2, 0.3, 0.5]),
        (["20%", "30%", "50%"], [20, 30, 50]),
        (["1/5", "3/10", "1/2"], [0.2, 0.3, 0.5]),
    ],
)
def test_an_expected_column(expected, weights):
    text = "shape,observed,expected\nround,28,{}\noval,42,{}\nflat,80,{}".format(*expected)
    frame = read(text, "frequencies").frame
    assert frame.to_dict("list") == {"observed": [28, 42, 80], "expected": weights}


def test_expected_values_are_matched_by_label():
    text = "shape,observed,shape,expected\nround,28,Flat,5\noval,42,round,2\nflat,80,oval,3"
    assert read(text, "frequencies").frame["expected"].tolist() == [2, 3, 5]


def test_an_expected_category_that_was_never_seen_counts_zero():
    result = read("seen,kind,expected\na,c,1\nb,b,2\na,a,3\na,,\nb,,", "frequencies")
    assert contents(result)[::2] == (["a", "b", "c"], [[3, 3], [2, 2], [0, 1]])
    assert "“c”" in warned(result)


def test_a_lacking_expected_value_is_named():
    with pytest.raises(InputError, match="no expected value for “b”"):
        read("k,observed,expected\na,1,2\nb,3,\nc,4,5", "frequencies")


@pytest.mark.parametrize(
    "text",
    [
        "height\n1.5\n2.25\n1.5\n-3",
        "height\n1,5\n2,25\n1,5\n-3",
        "1.5 2.25 1.5 -3",
        "1.5, 2.25, 1.5, -3",
        "id,height\n1,1.5\n2,2.25\n3,NA\n4,1.5\n5,-3",
        "value,count\n-3,1\n1.5,2\n2.25,1",
    ],
)
def test_numbers_to_fit(text):
    assert cells(read(text, "values")) == [[-3, 1], [1.5, 2], [2.25, 1]]


def test_an_open_class_is_warned_of_and_a_range_refused():
    result = read("goals,frequency\n0,10\n1,14\n2+,6\nTotal,30", "values")
    assert cells(result) == [[0, 10], [1, 14], [2, 6]]
    assert "“2+”" in warned(result)
    assert "Total" in said(result)
    with pytest.raises(InputError, match="range"):
        read("age,frequency\n0-9,10\n10-19,14", "values")


@pytest.mark.parametrize(
    "answers",
    [
        ["Strongly agree", "Somewhat agree", "Strongly disagree", "Somewhat disagree"],
        ["18 - 24", "25 - 34"],
        ["bus", "bus;train", "car"],
        ["Yes, often", "Yes, rarely", "No"],
    ],
)
def test_a_single_column_of_answers_is_not_divided(answers):
    result = read("\n".join(["My answer", *answers * 5]), "frequencies")
    assert result.frame["observed"].to_dict() == dict.fromkeys(answers, 5)


def test_a_dozen_similar_counts_are_not_tallied():
    counts = [12, 15, 12, 14, 15, 12, 13, 14, 15, 12, 13, 14]
    assert read("\n".join(map(str, counts)), "frequencies").frame["observed"].tolist() == counts


@pytest.mark.parametrize("headings", ["Roll,Result", "Student,Mark"])
def test_one_outcome_beside_each_number_is_tallied(headings):
    text = "\n".join([headings, *(f"{i + 1},{i % 3 + 1}" for i in range(30))])
    assert read(text, "frequencies").frame["observed"].to_dict() == {"1": 10, "2": 10, "3": 10}


def test_the_expected_column_may_come_first():
    result = read("expected,observed,colour\n0.75,28,red\n0.25,12,white", "frequencies")
    assert contents(result)[::2] == (["red", "white"], [[28, 0.75], [12, 0.25]])


@pytest.mark.parametrize(("heading", "start"), [("quadrat", ""), ("date", "2024-01-0")])
def test_a_count_for_each_occasion_is_a_raw_number(heading, start):
    lines = [f"{start}{i},{count}" for i, count in enumerate([2, 0, 2, 5], start=1)]
    result = read("\n".join([f"{heading},count", *lines]), "values")
    assert cells(result) == [[0, 1], [2, 2], [5, 1]]


@pytest.mark.parametrize(("decimals", "mark"), [(3, "."), (6, "."), (3, ","), (2, ",")])
def test_many_numbers_are_read_exactly(decimals, mark):
    numbers = np.random.default_rng(10).normal(0, 50, 5000).round(decimals)
    lines = [f"{number:.{decimals}f}".replace(".", mark) for number in numbers]
    frame = read("\n".join(["x", *lines, "NA"]), "values").frame
    assert frame["value"].repeat(frame["count"]).tolist() == sorted(numbers)


def test_a_quoted_line_break_in_a_single_column_is_one_answer():
    result = read('answer\nyes\n"not\nsure"\nno\nyes\n"not\nsure"\n', "frequencies")
    assert result.frame["observed"].to_dict() == {"yes": 2, "not sure": 2, "no": 1}


@pytest.mark.parametrize(
    "labels",
    [["0", "1", "2+"], ["0", "1", "2 or more"], ["<5", "5-9", "10-19"], ["0 < t ≤ 5", "5 < t ≤ 9"]],
)
@pytest.mark.parametrize("separator", [",", " "])
def test_classes_stay_text_down_and_across(labels, separator):
    counts = [11, 24, 19][: len(labels)]
    rows = [["Time", *labels], ["Frequency", *map(str, counts)]]
    for lines in (rows, zip(*rows, strict=True)):
        text = "\n".join(map(separator.join, lines))
        assert contents(read(text, "frequencies"))[::2] == (labels, [[n] for n in counts])
        frame = read(text, "values", classes=True).frame
        assert frame.to_dict("list") == {"value": labels, "count": counts}


@pytest.mark.parametrize("header", ["lower,upper,count", "a,b,f"])
def test_bounds_become_classes(header):
    text = f"{header}\n,10,5\n10,20,12\n20,30,9\n30,Inf,7"
    labels = ["up to 10", "10 to 20", "20 to 30", "30 or more"]
    assert list(read(text, "frequencies").frame.index) == labels
    assert read(text, "values", classes=True).frame["value"].tolist() == labels
