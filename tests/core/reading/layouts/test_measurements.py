import numpy as np
import pytest

from core import InputError
from tests.core.reading.samples import as_text, cells, contents, read, said, warned
from tests.reference import load

YIELDS = (["north", "south"], ["2023", "2024", "2025"], [[4.1, None, 5.0], [3.8, 4.4, 4.9]])


@pytest.mark.parametrize("gap", ["", "NA", "NaN", "-", ".", "?", "n/a", "#N/A"])
def test_gaps_in_wide_and_long_tables(gap):
    wide = f"plot,2023,2024,2025\nnorth,4.1,{gap},5.0\nsouth,3.8,4.4,4.9"
    long = (
        f"plot,year,yield\nnorth,2023,4.1\nnorth,2024,{gap}\nnorth,2025,5\n"
        "south,2023,3.8\nsouth,2024,4.4\nsouth,2025,4.9"
    )
    assert contents(read(wide, "measurements")) == YIELDS
    assert contents(read(long, "measurements")) == YIELDS


def test_the_papers_format_opens_unchanged():
    complete = np.array(load("published")["gap_filling"]["complete"], dtype=object)
    rng = np.random.default_rng(5)
    for _ in range(60):
        kept = rng.random(complete.shape) < rng.choice([0.05, 0.3, 0.8])
        kept[np.arange(6), rng.integers(12, size=6)] = True
        kept[rng.integers(6, size=12), np.arange(12)] = True
        rows = np.where(kept, complete, None).tolist()
        text = as_text(rows, "\t")
        assert cells(read(text, "measurements")) == rows
        trimmed = "\n".join(line.rstrip() for line in text.splitlines())
        assert cells(read(trimmed, "measurements")) == rows


def test_a_labelled_line_with_no_values_stays():
    result = read("g,a,b,c\nx,1.5,,2.5\ny,3.5,,4.5\nz,,,", "measurements")
    assert cells(result) == [[1.5, None, 2.5], [3.5, None, 4.5], [None] * 3]


def test_a_missing_code_is_a_gap():
    result = read("g,a,b\nx,1.5,-99\ny,-99.0,4.5", "measurements", missing=["-99"])
    assert cells(result) == [[1.5, None], [None, 4.5]]
    assert "2 cells" in said(result)


def test_replicates_are_averaged_with_a_warning():
    result = read("g,e,yield\nx,a,1\nx,a,2\nx,b,3\ny,a,4\ny,b,5", "measurements")
    assert cells(result) == [[1.5, 3], [4, 5]]
    assert "mean" in warned(result)


def test_three_factors_stay_apart():
    rows = [(g, e, y) for g in "xy" for e in "ab" for y in ("2023", "2024")]
    text = as_text([("g", "e", "year", "yield"), *((*r, i + 0.5) for i, r in enumerate(rows))])
    frame = read(text, "measurements").frame
    assert frame["yield"].to_dict() == {row: i + 0.5 for i, row in enumerate(rows)}


def test_a_word_among_numbers_is_named():
    with pytest.raises(InputError, match="Row “y”, column “b” holds “lost”"):
        read("g,a,b\nx,1.5,2.5\ny,3.5,lost\nz,4.5,5.5", "measurements")


def test_the_statistics_below_a_trial_are_no_varieties():
    text = "g,a,b\nx,1 ± 0.2,2\ny,3,*\nMean,2,2\nSD,1.4,0\nLSD (5%),0.4,0.5\nCV %,8.1,9.2"
    result = read(text, "measurements")
    assert cells(result) == [[1, 2], [3, None]]
    assert "LSD" in said(result)


def test_average_as_a_grade_stays():
    text = "g,Poor,Average,Good\nx,1.5,2.5,4\ny,3.5,4.5,5"
    assert cells(read(text, "measurements")) == [[1.5, 2.5, 4], [3.5, 4.5, 5]]


def test_a_total_below_a_long_table():
    text = "g,year,yield\nx,2023,1.5\nx,2024,2\ny,2023,3\ny,2024,4\nTotal,,10.5"
    assert cells(read(text, "measurements")) == [[1.5, 2], [3, 4]]


@pytest.mark.parametrize(
    "text",
    ["g;a;b\nx;<0,5;2,5\ny;≥ 100;4", "g,e,value\nx,a,<0.5\nx,b,2.5\ny,a,>100\ny,b,4"],
    ids=["wide", "long"],
)
def test_a_limit_comes_through_as_text(text):
    assert read(text, "measurements").frame.to_numpy().tolist() == [["<0.5", 2.5], [">100", 4]]


@pytest.mark.parametrize(
    ("text", "percent"),
    [
        ("g,a,b\nx,40%,25%\ny,,4%", True),
        ("g,e,Cover (%)\nx,a,40\nx,b,25\ny,a,\ny,b,4", True),
        ("g,a,b\nx,40,25\ny,,4", False),
    ],
)
def test_percentages_are_marked(text, percent):
    result = read(text, "measurements")
    assert cells(result) == [[40, 25], [None, 4]]
    assert result.frame.attrs.get("percent", False) == percent


def test_an_incomplete_block_design_lists_only_its_plots():
    text = "block,gen,yield\nI,a,1.5\nI,b,2\nII,b,NA\nII,c,4\nIII,a,5\nIII,c,6"
    assert cells(read(text, "measurements")) == [[1.5], [2], [None], [4], [5], [6]]


@pytest.mark.parametrize("place", [0, 2, 3])
def test_a_response_that_repeats_is_told_from_numbered_factors(place):
    scores = np.random.default_rng(3).integers(7, 16, size=(9, 4))
    lines = [["rat", "period", "diet"]]
    lines += [[rat + 1, period + 1, rat % 3] for rat, period in np.ndindex(9, 4)]
    for line, score in zip(lines, ["effort", 19, *scores.ravel()[1:]], strict=True):
        line.insert(place, score)
    result = read(as_text(lines), "measurements")
    assert (result.options.value, result.rivals) == ("effort", ())
    assert result.frame.to_numpy().sum() == 19 + scores.ravel()[1:].sum()


def test_a_typed_row_that_lacks_a_value_is_pointed_out():
    result = read("Variety I II III\nA 4.1 4.6 4.4\nB 3.8 4.0\nC 3.1 3.5 3.3", "measurements")
    assert "Row 3 has fewer values" in warned(result)
