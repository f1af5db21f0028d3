import numpy as np
import pandas as pd
import pytest

from core import read_table
from core.writing import table_to_csv
from ui.reports import downloads


@pytest.mark.parametrize(
    ("route", "query"),
    [
        ("independence", {"table": "20,30,4;35,15,9;7,7,19", "rows": "=1,Total,10"}),
        ("goodness_of_fit", {}),
        ("gap_filling", {}),
    ],
)
def test_every_number_in_a_report_reads_back(visit, monkeypatch, route, query):
    offered = {}
    monkeypatch.setattr(downloads, "csv_button", lambda _, name, x: offered.update({name: x}))
    visit(route, **query, tab="report")
    assert len(offered) >= 3
    for name, frame in offered.items():
        if "source" in frame:
            # A fill with intervals reads back as its table, which test_writing checks.
            continue
        numbers = frame.apply(pd.to_numeric, errors="coerce").dropna(axis=1, how="all")
        kind = "frequencies" if "observed" in frame else "measurements"
        back = read_table(table_to_csv(frame), name, kind).frame
        assert back.columns.tolist() == numbers.columns.tolist(), name
        np.testing.assert_array_equal(back, numbers, name)
