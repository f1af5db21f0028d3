import io
import tracemalloc
import zipfile
from collections import Counter

import numpy as np
import pytest

from core import InputError
from core.reading import size_check
from core.reading.formats import parsing
from tests.core.reading.samples import TRIAL_ROWS, as_text, read, said, workbook


def refusal_and_peak(data):
    tracemalloc.start()
    try:
        with pytest.raises(InputError) as refusal:
            read(data)
        return str(refusal.value), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_file_over_50_mb_is_refused_unread():
    message, peak = refusal_and_peak(b"1" * (50 * 2**20 + 1))
    assert "50 MB" in message
    assert peak < 2**20


@pytest.mark.slow
def test_a_workbook_over_200_mb_is_refused_still_packed():
    packed = io.BytesIO(workbook(TRIAL_ROWS))
    with (
        zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet2.xml", "w") as part,
    ):
        for _ in range(201):
            part.write(b" " * 2**20)
    message, peak = refusal_and_peak(packed.getvalue())
    assert "200 MB" in message
    assert peak < 5 * 2**20


def test_far_too_many_records_are_refused_unparsed():
    data = b"a,x\nb,y\n" * 1_500_000
    message, peak = refusal_and_peak(data)
    assert "2,000,000 records" in message
    assert peak < 2 * len(data)


@pytest.mark.slow
def test_the_record_limit_is_exact():
    data = b"arm,cured\n" + b"a,x\nb,y\n" * 1_000_000
    assert read(data).frame.to_numpy().tolist() == [[10**6, 0], [0, 10**6]]
    with pytest.raises(InputError, match="2,000,000 records"):
        read(data + b"a,y\n")


@pytest.mark.parametrize("kind", ["counts", "measurements"])
def test_the_cell_limit_is_exact(kind):
    values = np.random.default_rng(6).integers(100, size=(501, 500)).tolist()
    rows = [["", *(f"c{j}" for j in range(500))], *([f"r{i}", *v] for i, v in enumerate(values))]
    assert read(as_text(rows[:-1]), kind).frame.size == 250_000
    with pytest.raises(InputError, match="250,000"):
        read(as_text(rows), kind)


def test_records_that_cross_into_too_many_cells_are_refused():
    with pytest.raises(InputError, match="250,000"):
        read(as_text([("a", "b"), *((f"a{i % 600}", f"b{i % 601}") for i in range(6000))]))


def test_one_endless_row_is_refused():
    with pytest.raises(InputError, match="250,000"):
        read("1," * 300_000)


def test_an_id_as_a_category_is_explained():
    text = as_text([("patient", "arm", "cured"), *((i, "ab"[i % 2], i % 3) for i in range(500))])
    with pytest.raises(InputError, match="looks like an ID"):
        read(text, factors=["patient", "arm"])


def test_a_sheet_that_is_packed_keeps_its_cells(monkeypatch):
    rows = np.random.default_rng(8).choice(["a", "bb", "", "é"], (300, 4)).tolist()
    rows = [[f"r{i}", *row] for i, row in enumerate(rows)]
    monkeypatch.setattr(parsing, "_MANY_TEXT_BYTES", 0)
    sheet = parsing.parse_file(as_text(rows).encode(), "t")
    assert sheet.strings().tolist() == rows
    assert ((sheet.cells == 0) == (np.array(rows) == "")).all()
    assert len(sheet.texts) < 320


def test_a_long_messy_file_loses_no_record():
    rng = np.random.default_rng(7)
    arms, outcomes = rng.choice(["a", "b, c", "é"], 30_000), rng.choice(["x", "y"], 30_000)
    pairs = list(zip(arms.tolist(), outcomes.tolist(), strict=True))
    lines = [f'{i},"{arm}",{outcome}' for i, (arm, outcome) in enumerate(pairs)]
    lines[20_000:20_000] = ["", "id,arm,cured", "7,a"]
    result = read("\r\n".join(["Trial export", "", "id,arm,cured", *lines, "", "Source: clinic"]))
    assert result.frame.stack().to_dict() == Counter(pairs)
    assert "(row 20006)" in said(result)


def square(size):
    values = np.random.default_rng(9).integers(10, 100, size=(size, size)).tolist()
    return [["", *(f"c{j}" for j in range(size))], *([f"r{i}", *v] for i, v in enumerate(values))]


@pytest.mark.parametrize("kind", ["counts", "measurements"])
def test_an_oversized_table_is_refused_by_its_first_rows(kind):
    # Reading to the end would find the open quotation mark.
    with pytest.raises(InputError, match=r"more than .* the limit is 250,000"):
        read(as_text(square(1100)) + 'last,"1', kind)


def test_an_oversized_workbook_is_given_up_part_way():
    cells = "".join(f"<c><v>{10 + j * 7 % 89}</v></c>" for j in range(1100))
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(TRIAL_ROWS))) as old,
        zipfile.ZipFile(packed, "w") as new,
    ):
        for name in old.namelist():
            rows = "".join(f"<row><c><v>{1000 + i}</v></c>{cells}</row>" for i in range(1100))
            sheet = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
            new.writestr(name, sheet if "worksheets/sheet" in name else old.read(name))
    shares = []
    with pytest.raises(InputError, match="250,000"):
        parsing.parse_file(
            packed.getvalue(), "t", progress=shares.append, glance=size_check("measurements")
        )
    assert max(shares) < 0.7


def test_a_wide_file_of_records_or_a_chosen_range_is_still_read():
    answers = np.random.default_rng(10).integers(1, 6, size=(4000, 300))
    rows = [
        ["id", *(f"q{j}" for j in range(300))],
        *([i, *a] for i, a in enumerate(answers.tolist())),
    ]
    assert read(as_text(rows)).frame.to_numpy().sum() == 4000
    assert read(as_text(square(1100)), cells="A1:D3").frame.shape == (2, 3)


def test_a_long_irregular_text_reports_its_progress():
    shares = []
    parsing.parse_file(b"a,b,c\nd,e\n" * 100_000, "t", progress=shares.append)
    assert shares == sorted(shares)
    assert any(0.2 < share < 0.9 for share in shares)
