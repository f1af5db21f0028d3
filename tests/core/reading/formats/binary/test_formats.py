"""One workbook as LibreOffice saves it in each format, and files that must do no harm."""

import io
import random
import subprocess
import zipfile
from pathlib import Path

import pytest

from core import InputError, ReadOptions, read_table
from core.reading import parse_file, sheet_names
from tests.core.reading.samples import TRIAL, contents, read

SAMPLES = Path(__file__).with_name("samples")
ODS_TYPE = "application/vnd.oasis.opendocument.spreadsheet"
NAMES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)


def sample(ending):
    return (SAMPLES / f"marks.{ending}").read_bytes()


def archive(parts):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, part in parts.items():
            zipped.writestr(name, part)
    return packed.getvalue()


def ods(*rows, manifest=""):
    content = (
        f"<office:document-content {NAMES}><office:body><office:spreadsheet>"
        f'<table:table table:name="S">{"".join(rows)}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    manifest = f"<manifest:manifest>{manifest}</manifest:manifest>"
    return archive(
        {"mimetype": ODS_TYPE, "content.xml": content, "META-INF/manifest.xml": manifest}
    )


def row(*cells, times=1):
    return (
        f'<table:table-row table:number-rows-repeated="{times}">{"".join(cells)}</table:table-row>'
    )


def cell(number=None, times=1):
    value = "" if number is None else f'office:value-type="float" office:value="{number}"'
    return f'<table:table-cell table:number-columns-repeated="{times}" {value}/>'


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_the_table_is_found_past_the_contents_and_a_hidden_sheet(ending):
    assert contents(read(sample(ending))) == TRIAL
    assert contents(read(sample(ending), cells="B3:D5")) == TRIAL
    assert sheet_names(sample(ending)) == ("Front", "Trial", "Odd", "Empty", "Secret")
    with pytest.raises(InputError, match="is empty"):
        read(sample(ending), sheet="Empty")


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_every_format_shows_errors_percentages_and_hidden_lines(ending):
    sheet = parse_file(sample(ending), "marks", ReadOptions(sheet="Odd"))
    assert sheet.strings()[:, 1:].tolist() == [
        ["40%", "12.5%", "007", "TRUE", "2024-05-01"],
        ["1", "12.34567%", "#DIV/0!", "#N/A", ""],
        ["1", "1", "-2.5", "25%", "'x"],
    ]
    assert sheet.strings()[[0, 2], 0].tolist() == ["Île & <côte>", "a  b"]
    assert (sheet.hidden_rows, sheet.hidden_columns) == ((3,), (3,))
    assert sheet.merged == ((1, 1, 2, 1),)


def test_an_ods_formula_with_no_saved_result_is_no_blank():
    data = ods(row(cell(1), cell(2)), row(cell(3), '<table:table-cell table:formula="of:=1+1"/>'))
    with pytest.raises(InputError, match="formula"):
        read(data, "measurements")


def test_repeated_empty_cells_cost_nothing():
    data = ods(row(cell(1), cell(2)), row(cell(3), cell(4)), row(cell(times=16_384), times=10**6))
    assert parse_file(data, "t").strings().tolist() == [["1", "2"], ["3", "4"]]


@pytest.mark.slow
@pytest.mark.parametrize(
    "rows",
    [
        [row(cell(1, times=16_384), times=10**6)],
        [row(cell(1)), row(cell(), times=10**6), row(cell(times=16_000), cell(2))],
    ],
    ids=["full", "far corner"],
)
def test_an_ods_sheet_of_billions_of_cells_is_refused(rows):
    with pytest.raises(InputError, match=r"Save it|save it|the limit"):
        read(ods(*rows))


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_a_damaged_workbook_gives_a_sheet_or_a_message(ending):
    refusals = []
    for seed in range(15):
        rng, data = random.Random(seed), bytearray(sample(ending))
        for _ in range(20):
            data[rng.randrange(8, len(data))] = rng.randrange(256)
        try:
            assert parse_file(bytes(data), "t").height
        except InputError as error:
            refusals.append(str(error))
    assert any("damaged" in text for text in refusals)


def test_giving_up_a_read_ends_its_process(monkeypatch):
    started, start = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1]
    )

    def give_up(_):
        if started:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        parse_file(sample("xls"), "t", progress=give_up)
    assert started[0].returncode is not None


@pytest.mark.parametrize(
    ("name", "parts", "words"),
    [
        ("a", ["META-INF/MANIFEST.MF", "metadata.json", "xdata.json"], "jamovi.*Export.*CSV"),
        ("a", ["manifest.json", "analyses.json", "internal.sqlite"], "JASP.*Export Data.*CSV"),
        ("a.jasp", ["metadata.json", "xdata.json"], "JASP"),
        ("a.OMV", ["meta"], "jamovi"),
        ("a.zip", ["a.csv"], "Unpack"),
    ],
)
def test_another_programs_archive_is_named(name, parts, words):
    with pytest.raises(InputError, match=words):
        read_table(archive(dict.fromkeys(parts, "")), name)


def test_a_password_is_named():
    with pytest.raises(InputError, match="password"):
        read(ods(row(cell(1)), manifest="<manifest:encryption-data/>"))
    # An encrypted xlsx file is stored like an xls file, in a stream of another name.
    entry = "Workbook".encode("utf-16-le").ljust(64, b"\0") + b"\x12\0"
    locked = "EncryptedPackage".encode("utf-16-le").ljust(64, b"\0") + b"\x22\0"
    with pytest.raises(InputError, match="password"):
        read(sample("xls").replace(entry, locked))
