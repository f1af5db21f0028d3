"""Raw records to a table: ``read_table`` beside ``pandas.read_csv`` plus ``crosstab``."""

import io
import multiprocessing
import resource
import sys
import time
from collections.abc import Callable

import numpy as np
import pandas as pd

from core import read_table

_SIZES = (100_000, 1_000_000)
_REPEATS = 5
_MOST_RATIO = 2
_MOST_MEGABYTES = 1000
_FORMS = ("plain", "id", "quoted", "messy")
Reader = Callable[[bytes, str], pd.DataFrame]


def make_file(form: str, size: int) -> bytes:
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(
        {
            "region": rng.choice(["north", "south", "east", "Île"], size),
            "answer": rng.choice(["yes", "no", "unsure"], size),
            "age": rng.integers(18, 90, size),
        }
    )
    if form == "plain":
        return frame.to_csv(index=False).encode()
    frame["weight"] = rng.normal(70, 10, size).round(2)
    if form == "messy":
        text = frame.to_csv(index=False, sep=";", decimal=",", lineterminator="\r\n")
        return f"Survey\r\n\r\n{text}\r\nSource: made up\r\n".encode("cp1252")
    return frame.to_csv(index_label="id", quoting=2 * (form == "quoted")).encode()


def ours(data: bytes, form: str) -> pd.DataFrame:
    return read_table(data, form).frame


def peer(data: bytes, form: str) -> pd.DataFrame:
    """pandas is told what ``read_table`` has to find out."""
    messy = {"sep": ";", "decimal": ",", "encoding": "cp1252", "skiprows": 2}
    frame = pd.read_csv(io.BytesIO(data), **(messy if form == "messy" else {}))
    return pd.crosstab(frame["region"], frame["answer"])


def measure(reader: Reader, data: bytes, form: str) -> tuple[float, float, pd.DataFrame]:
    """The least CPU time, the process's peak memory in MB, and the table."""
    seconds = []
    for _ in range(_REPEATS):
        start = time.process_time()
        table = reader(data, form)
        seconds.append(time.process_time() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return min(seconds), peak / (2**20 if sys.platform == "darwin" else 2**10), table


def main() -> int:
    print("form      records    MB   seconds  pandas  ratio   peak MB  pandas")
    passed = True
    # A new process for each task, so that no peak hides another.
    with multiprocessing.get_context("forkserver").Pool(1, maxtasksperchild=1) as pool:
        for form in _FORMS:
            for size in _SIZES:
                data = pool.apply(make_file, (form, size))
                seconds, peak, table = pool.apply(measure, (ours, data, form))
                peer_seconds, peer_peak, peer_table = pool.apply(measure, (peer, data, form))
                if table.stack().to_dict() != peer_table.stack().to_dict():
                    sys.exit(f"The two tables differ for the {form} file.")
                ratio = seconds / peer_seconds
                print(
                    f"{form:7}{size:10,}{len(data) / 2**20:6.1f}{seconds:10.3f}"
                    f"{peer_seconds:8.3f}{ratio:7.2f}{peak:10.0f}{peer_peak:8.0f}"
                )
            passed &= ratio <= _MOST_RATIO and peak < _MOST_MEGABYTES
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
