"""Awkward but ordinary pastes: written-out ones, and random tables printed in each layout."""

import csv
import io
import json
import random
from pathlib import Path

import numpy as np
import pytest

from tests.core.reading.printing import LAYOUTS, is_table
from tests.core.reading.samples import read, warned

CASES = json.loads(Path(__file__).with_name("pastes.json").read_text("utf-8"))["cases"]


def matches(frame, case):
    values = (frame[["observed"]] if "observed" in frame else frame).to_numpy(dtype=float)
    if "cases" in case:
        return frame["count"].sum() == case["cases"]
    if "total" in case:
        sides = sorted(values.shape)
        return np.nansum(values) == pytest.approx(case["total"]) and sides == case.get(
            "sides", sides
        )
    if "expected" in case:
        ratios = frame["expected"] / case["expected"]
        assert ratios.to_numpy() == pytest.approx(ratios.iloc[0], rel=0.02)
    return (
        np.array_equal(values, np.array(case["values"], dtype=float), equal_nan=True)
        and list(frame.index) == case.get("rows", list(frame.index))
        and list(frame.columns) == case.get("columns", list(frame.columns))
    )


@pytest.mark.parametrize("case", CASES, ids=[case["id"] for case in CASES])
def test_a_paste_gives_its_table(case):
    result = read(case["text"], case["kind"])
    assert bool(result.rivals) == case.get("asks", False)
    assert case.get("warns", "") in warned(result)
    assert any(matches(reading.frame, case) for reading in (result, *result.rivals))


def saved(printed, rng):
    text = printed.rows
    if not isinstance(text, str):
        csv.writer(file := io.StringIO(), delimiter=rng.choice(",;\t|")).writerows(text)
        text = file.getvalue()
    return text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.slow
def test_a_random_table_reads_back_and_is_seldom_asked_about(layout):
    asked = 0
    for seed in range(30):
        rng = random.Random(seed)
        printed = LAYOUTS[layout](rng)
        result = read(saved(printed, rng), printed.kind)
        readings = (result, *result.rivals)
        assert any(is_table(r.frame, printed.table) for r in readings), (seed, printed.text())
        asked += bool(result.rivals)
    assert asked <= 3
