"""SPSS and Stata files."""

import io
import random
import struct

import pandas as pd
import pyreadstat
import pytest

from core import InputError
from core.reading import parse_file
from tests.core.reading.samples import contents, read, said

VOTES = {1: "Yes", 2: "No", 8: "Refused"}
PAIRS = [(2, 2)] * 15 + [(2, 1)] * 35 + [(1, 2)] * 30 + [(1, 1)] * 20
TABLE = (["Women", "Men"], ["Yes", "No"], [[20, 30], [35, 15]])


@pytest.fixture
def saved(tmp_path):
    def saved(frame, write=pyreadstat.write_sav, **options):
        write(pd.DataFrame(frame), tmp_path / "file", **options)
        return (tmp_path / "file").read_bytes()

    return saved


def survey(*more):
    return pd.DataFrame([*PAIRS, *more], columns=["sex", "vote"])


def labels(votes=VOTES):
    return {"sex": {1: "Women", 2: "Men"}, "vote": votes}


@pytest.mark.parametrize("packing", [{}, {"row_compress": True}, {"compress": True}])
def test_spss_labels_come_in_order_without_missing_codes(saved, packing):
    data = saved(
        survey((1, 8), (2, 9), (1, -1), (2, None)),
        variable_value_labels=labels(),
        missing_ranges={"vote": [{"lo": 8, "hi": 9}, -1]},
        **packing,
    )
    result = read(data)
    assert contents(result) == TABLE
    assert "Dropped 3 rows" in said(result)


def test_stata_labels_come_in_order_without_missing_values(saved):
    data = saved(
        survey((1, "a"), (2, "b")),
        pyreadstat.write_dta,
        variable_value_labels=labels({1: "Yes", 2: "No", "a": "Refused"}),
        missing_user_values={"vote": ["a", "b"]},
    )
    assert contents(read(data)) == TABLE


@pytest.mark.parametrize("version", [114, 118])
def test_stata_files_as_pandas_writes_them(version):
    frame = pd.DataFrame(
        {
            "dose": pd.Series([0.1, 2, None], dtype="float32"),
            "size": pd.Categorical(["large", "small", None], ["small", "large"]),
            "day": pd.to_datetime(["2024-05-01", None, "2024-05-03"]),
            "town": ["Île", "", "a"],
        }
    )
    frame.to_stata(file := io.BytesIO(), write_index=False, version=version)
    assert parse_file(file.getvalue(), "t").strings().tolist() == [
        ["dose", "size", "day", "town"],
        ["0.1", "large", "2024-05-01", "Île"],
        ["2", "small", "", ""],
        ["", "", "2024-05-03", "a"],
    ]


def test_codes_that_share_a_label_or_have_none_stay_apart(saved):
    names = {"q": {1: "Low", 3: "Other", 4: "Other", 5: "2"}}
    sheet = parse_file(saved({"q": [4, 3, 2, 1, 5]}, variable_value_labels=names), "t")
    assert sheet.strings()[1:, 0].tolist() == ["Other (4)", "Other (3)", "2", "Low", "2 (5)"]


def test_the_variable_of_weight_cases_is_found_past_long_texts(saved):
    frame = {"note": ["x" * 600] * 4, "arm": ["drug", "drug", "dummy pill", "dummy pill"]}
    data = saved(frame | {"vote": [1, 2, 1, 2], "k": [20, 30, 35, 15], "age": [4, 5, 6, 7]})
    # In units of 8 bytes, the note takes 32 + 32 + 12, the arm 2 and the vote 1.
    weighted = data[:76] + struct.pack("<i", 80) + data[80:]
    assert [c for c, said in parse_file(weighted, "t").declared.items() if said.weight] == [4]
    assert contents(read(weighted, factors=["arm", "vote"]))[2] == TABLE[2]


def test_a_file_need_not_state_its_number_of_cases(saved):
    data = saved(survey())
    unstated = data[:80] + struct.pack("<i", -1) + data[84:]
    assert parse_file(unstated.replace(struct.pack("<q", 100), b"\xff" * 8), "t").height == 101


def test_too_many_cases_are_refused_by_the_header(saved):
    data = saved(survey())
    with pytest.raises(InputError, match="2,000,000 records"):
        read(data[:80] + struct.pack("<i", 3_000_000) + data[84:])


def test_a_file_that_is_cut_short_is_refused(saved):
    with pytest.raises(InputError, match="SPSS file is damaged"):
        read(saved(survey())[:-160])


@pytest.mark.slow
@pytest.mark.parametrize("write", [pyreadstat.write_sav, pyreadstat.write_dta])
def test_a_damaged_file_gives_a_sheet_or_a_message(saved, write):
    sound, refusals = saved(survey()[::20], write, variable_value_labels=labels()), 0
    for seed in range(5):
        rng, data = random.Random(seed), bytearray(sound)
        for _ in range(8):
            data[rng.randrange(12, len(data))] = rng.randrange(256)
        try:
            assert parse_file(bytes(data), "t").height
        except InputError:
            refusals += 1
    assert refusals


def test_a_measurement_keeps_its_digits_and_its_missing_codes(saved):
    values = [n / 8 for n in range(1500)] + [12_345_678_901_234, -9, 9999]
    data = saved(
        {"pay": [*values, None], "id": range(1504)},
        variable_value_labels={"pay": {9999: "Refused"}},
        missing_ranges={"pay": [-9, 9999]},
    )
    sheet = parse_file(data, "t")
    texts = [str(value).removesuffix(".0") for value in values[:-1]]
    assert sheet.strings()[1:, 0].tolist() == [*texts, "Refused", ""]
    assert [text.strip() for text in sheet.declared[1].missing] == ["-9", "Refused"]
