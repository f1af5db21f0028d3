"""Made-up survey records, as the files that ``benchmarks.reading`` reads."""

import io
import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

FORMS = ("plain", "id", "quoted", "messy", "xlsx", "xlsx-id", "xlsx-empty", "sav")
_REGIONS, _ANSWERS = ["north", "south", "east", "Île"], ["yes", "no", "unsure"]


def make_file(form: str, size: int) -> bytes:
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(
        {
            "region": rng.choice(_REGIONS, size),
            "answer": rng.choice(_ANSWERS, size),
            "age": rng.integers(18, 90, size),
        }
    )
    if form == "plain":
        return frame.to_csv(index=False).encode()
    if form == "xlsx":
        return _workbook(frame)
    if form == "xlsx-id":
        return _workbook(frame.assign(id=np.arange(size)))
    if form == "xlsx-empty":
        return _workbook(
            pd.DataFrame({"region": _REGIONS[:2], "yes": [20, 35], "no": [30, 15]}), size
        )
    frame["weight"] = rng.normal(70, 10, size).round(2)
    if form == "sav":
        return _spss(frame)
    if form == "messy":
        text = frame.to_csv(index=False, sep=";", decimal=",", lineterminator="\r\n")
        return f"Survey\r\n\r\n{text}\r\nSource: made up\r\n".encode("cp1252")
    return frame.to_csv(index_label="id", quoting=2 * (form == "quoted")).encode()


def _workbook(frame: pd.DataFrame, empty_rows: int = 0) -> bytes:
    """The rows are written here as Excel writes them, since XlsxWriter would take a minute."""
    import xlsxwriter

    texts = {text: n for n, text in enumerate(dict.fromkeys([*frame, *_REGIONS, *_ANSWERS]))}
    with xlsxwriter.Workbook(shell := io.BytesIO(), {"in_memory": True}) as book:
        book.add_worksheet().write_row(0, 0, texts, book.add_format({"border": 1}))

    def line(number: int, row: Iterable[object]) -> str:
        cells = ""
        for letter, value in zip("ABCD", row, strict=False):
            kind, value = (' t="s"', texts[value]) if isinstance(value, str) else ("", value)
            rest = ' s="1"/>' if value is None else f"{kind}><v>{value}</v></c>"
            cells += f'<c r="{letter}{number}"{rest}'
        return f'<row r="{number}" spans="1:{frame.shape[1]}">{cells}</row>'

    rows = [tuple(frame), *frame.itertuples(False, None), *[(None,) * frame.shape[1]] * empty_rows]
    body = "".join(line(number, row) for number, row in enumerate(rows, start=1))
    source, packed = zipfile.ZipFile(shell), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in source.namelist():
            part = source.read(name).decode()
            if name.endswith("sheet1.xml"):
                part = part[: part.index("<row")] + body + part[part.index("</sheetData>") :]
            archive.writestr(name, part)
    return packed.getvalue()


def _spss(frame: pd.DataFrame) -> bytes:
    import pyreadstat

    labels: dict[str, dict[float, str]] = {}
    for name in ("region", "answer"):
        frame[name], names = pd.factorize(frame[name])
        labels[name] = dict(enumerate(names))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "records.sav")
        pyreadstat.write_sav(frame, path, row_compress=True, variable_value_labels=labels)
        return path.read_bytes()
