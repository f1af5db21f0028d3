"""Files that other tools read wrongly."""

import pytest

from core import InputError, goodness_of_fit_test, independence_test
from tests.core.reading.samples import contents, read, said, warned
from tests.reference import pitfalls

CASES = {case["id"].removeprefix("file-"): case for case in pitfalls("file")}


def test_every_case_is_tested_below():
    assert set(CASES) == {
        "counts-ignored",
        "blank-count",
        "level-emptied",
        "column-per-group",
        "percentages",
    }


@pytest.mark.parametrize("kind", ["counts", "frequencies"])
@pytest.mark.parametrize("name", ["counts-ignored", "blank-count"])
def test_a_count_column_gives_the_frequencies(name, kind):
    right = CASES[name]["right"]
    observed = read(CASES[name]["file_text"], kind).frame.iloc[:, 0]
    assert observed.tolist() == right["observed"]
    assert goodness_of_fit_test(observed).p.value == pytest.approx(right["p"], rel=1e-6)


@pytest.mark.parametrize("kind", ["counts", "frequencies"])
def test_both_incomplete_rows_are_named(kind):
    notes = said(read(CASES["blank-count"]["file_text"], kind))
    assert "“level” is blank (row 3)" in notes
    assert "the count is blank (row 4)" in notes


@pytest.mark.parametrize("name", ["level-emptied", "column-per-group"])
def test_raw_data_give_the_right_table(name):
    case = CASES[name]
    right = case["right"]
    result = read(case["file_text"], missing=case.get("missing_codes"))
    assert contents(result) == (right["rows"], right["columns"], right["table"])
    assert result.notes
    test = independence_test(result.frame)
    assert (test.df, test.p.value) == (right["df"], pytest.approx(right["p"], rel=1e-6))


def test_groups_read_as_records_get_a_warning():
    assert "same categories" in warned(
        read(CASES["column-per-group"]["file_text"], shape="records")
    )


def test_percentages_are_refused_or_warned_of():
    text = CASES["percentages"]["file_text"]
    with pytest.raises(InputError, match="needs counts"):
        read(text)
    assert "Every column adds up to 100" in warned(read(text.replace("%", "")))
