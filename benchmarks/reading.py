"""A file to a table: ``read_table`` beside the library that reads that format.

Text is compared with ``pandas.read_csv`` plus ``crosstab``, a workbook with python-calamine's cells
alone, and an SPSS file with pyreadstat plus ``crosstab``. Name forms to run only those.
"""

import io
import multiprocessing
import resource
import sys
from collections.abc import Callable
from typing import Any

import pandas as pd

from core import read_table

from .reading_files import FORMS, make_file

_SIZES = (100_000, 1_000_000)
_MOST_REPEATS = 5
_ENOUGH_SECONDS = 4
_MOST_RATIO = 2
_MOST_MEGABYTES = 1000
_FACTORS = ("region", "answer")
_PROCESSES = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
Reader = Callable[[bytes, str], Any]


def ours(data: bytes, form: str) -> pd.DataFrame:
    return read_table(data, form).frame


def peer(data: bytes, form: str) -> Any:
    """The peer is told what ``read_table`` has to find out."""
    if form.startswith("xlsx"):
        from python_calamine import load_workbook

        return load_workbook(io.BytesIO(data)).get_sheet_by_index(0).to_python()
    if form == "sav":
        import pyreadstat

        frame = pyreadstat.read_sav(io.BytesIO(data), apply_value_formats=True)[0]
    else:
        messy = {"sep": ";", "decimal": ",", "encoding": "cp1252", "skiprows": 2}
        frame = pd.read_csv(io.BytesIO(data), **(messy if form == "messy" else {}))
    return pd.crosstab(*(frame[name] for name in _FACTORS))


def measure(reader: Reader, data: bytes, form: str) -> tuple[float, float, dict[Any, int]]:
    """The least CPU time and the peak memory in MB, with any child process's, and the counts."""
    seconds: list[float] = []
    while len(seconds) < _MOST_REPEATS and sum(seconds) < _ENOUGH_SECONDS:
        table, start = None, _cpu_seconds()
        table = reader(data, form)
        seconds.append(_cpu_seconds() - start)
    peak = sum(resource.getrusage(who).ru_maxrss for who in _PROCESSES)
    if isinstance(table, list):
        cells = pd.DataFrame(table[1:], columns=table[0])
        is_table = form == "xlsx-empty"
        table = cells.set_index("region") if is_table else pd.crosstab(*map(cells.get, _FACTORS))
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    return min(seconds), megabytes, pd.DataFrame(table).stack().to_dict()


def _cpu_seconds() -> float:
    return sum(use.ru_utime + use.ru_stime for use in map(resource.getrusage, _PROCESSES))


def main() -> int:
    print("form            rows    MB   seconds    peer  ratio   peak MB    peer")
    passed = True
    # A new process for each task, so that no peak hides another.
    with multiprocessing.get_context("forkserver").Pool(1, maxtasksperchild=1) as pool:
        for form in sys.argv[1:] or FORMS:
            for size in _SIZES:
                data = pool.apply(make_file, (form, size))
                seconds, peak, counts = pool.apply(measure, (ours, data, form))
                peer_seconds, peer_peak, peer_counts = pool.apply(measure, (peer, data, form))
                if counts != peer_counts:
                    sys.exit(f"The two tables differ for the {form} file.")
                ratio = seconds / peer_seconds
                print(
                    f"{form:10}{size:10,}{len(data) / 2**20:6.1f}{seconds:10.3f}"
                    f"{peer_seconds:8.3f}{ratio:7.2f}{peak:10.0f}{peer_peak:8.0f}"
                )
            passed &= ratio <= _MOST_RATIO and peak < _MOST_MEGABYTES
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
