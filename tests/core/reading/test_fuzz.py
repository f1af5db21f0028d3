"""Whatever the bytes and the options, the reader gives a sound table or an InputError."""

import io
import random
import zipfile

import numpy as np
import pytest

from core import InputError
from core.reading import ENCODINGS, SEPARATORS, SHAPES
from core.writing import table_to_csv
from tests.core.reading.formats.test_text_forms import ANNOTATED, CLEAN
from tests.core.reading.layouts.test_shapes import LAYOUTS
from tests.core.reading.samples import TRIAL_ROWS, TRIAL_TEXT, as_text, read, workbook
from tests.core.reading.test_pastes import CASES

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error")]
ROUNDS = 800
CELLS = [
    *[
        "",
        "",
        "",
        " ",
        "0",
        "1",
        "2",
        "3",
        "17",
        "99",
        "2023",
        "-4",
        "2.5",
        "1,5",
        "1,234",
        "1e308",
    ],
    *["40%", "1/3", "5+", "0-9", "NA", "-", ".", "a", "A", "b", "yes", "no", "Total", "Mean", "id"],
    *["count", "expected", "value", "group", "%", "a \\ b", "é", "²", "٣", "=1+1", '"', "Note: x"],
    *["9" * 30, "\n", "[1]", "dtype: int64", "---", "\x1f", "ß"],
    *["12/40", "<0.5", "22a", "x", "39% (22)", "-99", "a; b", "n", "weight", "Sex (n=9)"],
]
TEXTS = [
    *(case["text"] for case in CASES),
    *CLEAN.values(),
    *(text for text, _ in ANNOTATED.values()),
    *(as_text(rows[:: 1 + len(rows) // 15]) for rows in LAYOUTS.values()),
    table_to_csv(read(TRIAL_TEXT).frame).decode(),
    "k,observed,k,expected\na,5,b,1/2\nb,7,a,1/2\n",
    "x\n a  b \n 5 17 \n",
    "k\na    5\nb    7\nName: count, dtype: int64",
]


def random_rows(rng):
    width, height = rng.randint(1, 6), rng.choice([1, 2, 3, 4, 6, 15])
    pools = [rng.sample(CELLS, rng.randint(1, 4)) for _ in range(width)]
    pools = [rng.choice([pool, range(30), range(30)]) for pool in pools]
    body = [[rng.choice(pool) for pool in pools] for _ in range(height)]
    return [rng.choices(CELLS, k=width)] * rng.randint(0, 1) + body


def mutated(data, rng):
    for _ in range(rng.randint(1, 4)):
        start = rng.randint(0, len(data))
        piece = rng.choice([*CELLS, *",;\t| \n"]).encode()
        piece = rng.choice([piece, piece, b"", rng.randbytes(1), data[start : start + 20]])
        data = data[:start] + piece + data[start + rng.choice([0, 1, 5]) :]
    return data


def random_text(rng):
    return as_text(random_rows(rng), rng.choice([",", ";", "\t", "|", " ", "  "])).encode()


def damaged_text(rng):
    return mutated(rng.choice(TEXTS).encode(), rng)


def damaged_workbook(rng, sound=workbook(TRIAL_ROWS)):  # noqa: B008
    if rng.random() < 0.3:
        return mutated(sound, rng)
    with zipfile.ZipFile(io.BytesIO(sound)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    name = rng.choice([*parts, *["xl/worksheets/sheet1.xml"] * 10])
    pieces = parts[name].split(b'"')
    pieces[rng.randrange(1, max(2, len(pieces)), 2) % len(pieces)] = rng.choice(CELLS).encode()
    parts[name] = b'"'.join(pieces)
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return packed.getvalue()


def random_options(kind, rng):
    names = ["Column 1", "Column 2", "Column 3", "group", "yes", "count"]
    choices = {
        "encoding": list(ENCODINGS),
        "separator": list(SEPARATORS),
        "decimal": ".,",
        "header": [True, False],
        "row_labels": [True, False],
        "shape": list(SHAPES[kind]),
        "factors": [rng.sample(names, rng.randint(1, 2))],
        "value": names,
        "expected": ["", *names],
        "missing": [rng.sample(CELLS, 3)],
        "merge_labels": [False],
        "totals": ["keep", "remove"],
        "cells": ["A1:C3", "B2:D9", "A1:A9,C1:D9", "B:C", "A2"],
        "order": ["natural"],
        "layer": names,
        "weight": names,
        "answer": ["a", "yes"],
        "classes": [True],
        "cut": [1, 9],
    }
    chosen = rng.sample(list(choices), rng.choice([0, 0, 1, 2]))
    return {name: rng.choice(choices[name]) for name in chosen}


def check(data, kind, options):
    try:
        frame = read(data, kind, **options).frame
    except InputError:
        return False
    # Classes and limits come as text.
    numbers = frame[["count"]] if kind == "values" and options.get("classes") else frame
    values = numbers.replace("^[<>]", "", regex=True).to_numpy(dtype=float)
    assert values.size
    assert frame.index.is_unique
    assert frame.columns.is_unique
    assert not np.isinf(values).any()
    if kind == "counts":
        assert (frame.dtypes == np.int64).all()
        assert (values >= 0).all()
    return True


@pytest.mark.slow
@pytest.mark.parametrize("make", [random_text, damaged_text, damaged_workbook])
def test_the_end_is_a_table_or_an_input_error(make):
    tables = 0
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        kind = rng.choice(list(SHAPES))
        data, options = make(rng), random_options(kind, rng)
        try:
            tables += check(data, kind, options)
        except Exception as error:
            error.add_note(f"Seed {seed}: {data[:300]!r} as {kind} with {options}")
            raise
    assert ROUNDS / 10 < tables < ROUNDS
