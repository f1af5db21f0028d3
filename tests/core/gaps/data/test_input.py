"""The forms that a table may take, and the messages for those it may not."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from core import InputError, fill_gaps
from core.gaps import METHODS


def long_form(records):
    frame = pd.DataFrame(records, columns=["Site", "Year", "Dose", "Yield"])
    return frame.set_index(["Site", "Year", "Dose"])


@pytest.mark.parametrize(
    "values",
    [
        [[1, 2], [3, None]],
        (("1", 2.0), (3, " ")),
        np.array([[1, 2], [3, np.nan]], dtype=np.float32),
        np.ma.masked_equal([[1, 2], [3, -99]], -99),
        pd.DataFrame([[1, 2], [3, pd.NA]], dtype="Int64"),
        pd.Series({("a", "x"): 1, ("a", "y"): 2, ("b", "x"): 3}),
    ],
)
def test_forms_of_one_table(values):
    assert_allclose(fill_gaps(values).filled, [[1, 2], [3, 6]])


@pytest.mark.parametrize("method", METHODS)
def test_long_form_with_three_factors(method):
    records = [("N", 2021, "low", 1), ("S", 2021, "low", 2), ("N", 2020, "low", 3)]
    fill = fill_gaps(long_form([*records, ("N", 2021, "high", 5)]), method)
    assert fill.names == ("Site", "Year", "Dose")
    assert fill.labels == (("N", "S"), ("2021", "2020"), ("low", "high"))
    assert_allclose(fill.filled, [[[1, 5], [3, 15]], [[2, 10], [6, 30]]])


def test_an_empty_row_is_named_by_its_label():
    frame = pd.DataFrame([[1, 2], [None, None]], index=["Oats", "Rye"], columns=["May", "June"])
    assert "row “Rye”, column “May” would connect" in fill_gaps(frame).warnings[0]


def test_a_table_without_gaps_says_so():
    assert "no gaps" in fill_gaps([[1, 2], [3, 4]]).notes[0]


def test_a_fill_beyond_the_largest_double_stays_empty():
    fill = fill_gaps([[1e250, 1e300], [1e300, None]], "X2")
    assert np.isnan(fill.filled[1, 1])
    assert "too large" in fill.warnings[0]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ([[1, "two"], [3, 4]], "row 1, column 2 holds “two”.*leave the cell blank"),
        ([[1, 2], [np.inf, 4]], "row 2, column 1 holds “inf”"),
        (np.array([[1, 2], [3, -np.inf]]), "row 2, column 2 holds “-inf”"),
        ([[1, 2j], [3, 4]], "row 1, column 2"),
        ([[True, 2], [3, 4]], "row 1, column 1"),
        ([[1, 2], [3]], "Row 2 has length 1 but row 1 has length 2"),
        ([[None, None], [None, None]], "Every cell is blank"),
        ([[1e-100, 1], [1, 1e100]], "too far apart"),
        ([1, 2, 3], "rows and columns"),
        ([], "rows and columns"),
        ([[]], "rows and columns"),
        (None, "rows and columns"),
        ("1 2\n3 4", "rows and columns"),
        (np.ones((501, 500)), "the limit is 250,000"),
        (long_form([("N", 1, "low", 1), ("N", 1, "low", 2)]), "“N / 1 / low” appears more than"),
        (long_form([("N", 1, "low", 1), ("S", 1, None, 2)]), "Record 2 has no level for.*Dose"),
    ],
)
def test_bad_tables(values, words):
    with pytest.raises(InputError, match=words):
        fill_gaps(values)


def test_an_unknown_method_lists_the_choices():
    with pytest.raises(InputError, match="Choose one of “best”, “margins”"):
        fill_gaps([[1, 2], [3, None]], "mean")
