"""One factor of raw records, tested against many questions at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .advice import exact_leads
from .categories import Recoding, replay
from .effects import cramers_v
from .effects.holm import holm_log10
from .errors import InputError
from .exact import exact_independence
from .independence import IndependenceResult, independence_test
from .progress import Progress
from .pvalue import PValue
from .reading import missing_codes_in

Exact = Callable[[NDArray[np.int64]], PValue]


@dataclass(frozen=True, eq=False)
class SurveyLine:
    """``p`` is the one to report, and ``holm_p`` allows for the other lines that have one.

    A question that cannot be tested has only its ``n``. ``changes`` are the notes of the recodings
    that applied.
    """

    question: str
    n: int
    changes: tuple[str, ...] = ()
    test: IndependenceResult | None = None
    v: float | None = None
    p: PValue | None = None
    holm_p: PValue | None = None


def survey(
    records: pd.DataFrame,
    factor: str,
    questions: Sequence[str],
    recodings: Sequence[Recoding] = (),
    exact: Exact = exact_independence,
    progress: Progress | None = None,
) -> list[SurveyLine]:
    """``records`` has a categorical column for each question, as ``read_questions`` gives them.

    Each line counts those who answered both the factor and its question. ``exact`` finds the p
    where expected counts are too small for χ².
    """
    lines = []
    for done, question in enumerate(questions):
        if progress:
            progress(done / len(questions))
        lines.append(_line(records, factor, question, recodings, exact))
    corrected = iter(_holm([line.p for line in lines if line.p]))
    return [replace(line, holm_p=next(corrected)) if line.p else line for line in lines]


def suspected_codes(lines: Sequence[SurveyLine]) -> dict[str, list[str]]:
    """For each question that has any, the answers such as 99 that may stand for no answer."""
    tested = ((line.question, line.test) for line in lines if line.test)
    found = {question: missing_codes_in(list(test.columns)) for question, test in tested}
    return {question: codes for question, codes in found.items() if codes}


def cross_table(records: pd.DataFrame, rows: str, columns: str) -> pd.DataFrame:
    """Without the categories that no one in it chose. An index named "weight" weighs the rows."""
    down, across = records[rows].array, records[columns].array
    # A missing answer has the code -1, so it is counted in a first line, which is then cut off.
    shape = len(down.categories) + 1, len(across.categories) + 1
    cells = (down.codes.astype(np.intp) + 1) * shape[1] + across.codes + 1
    weights = records.index.to_numpy(float) if records.index.name == "weight" else None
    counts = np.bincount(cells, weights, shape[0] * shape[1]).reshape(shape)[1:, 1:]
    used_rows, used_columns = counts.any(axis=1), counts.any(axis=0)
    return pd.DataFrame(
        counts[np.ix_(used_rows, used_columns)].round().astype(np.int64),
        index=down.categories[used_rows].rename(rows),
        columns=across.categories[used_columns].rename(columns),
    )


def _line(
    records: pd.DataFrame, factor: str, question: str, recodings: Sequence[Recoding], exact: Exact
) -> SurveyLine:
    table, changes = replay(cross_table(records, factor, question), recodings)
    try:
        test = independence_test(table)
    except InputError:
        return SurveyLine(question, int(table.to_numpy().sum()), changes)
    p = exact(test.observed) if exact_leads(test) else test.p
    return SurveyLine(question, test.n, changes, test, cramers_v(test).value, p)


def _holm(p_values: list[PValue]) -> list[PValue]:
    """Holm's p rises with every p, so the ends of simulated ones give the ends of each."""
    with np.errstate(divide="ignore"):
        low, high = (
            10 ** holm_log10(np.log10([getattr(p, end) for p in p_values]))
            for end in ("low", "high")
        )
    log10 = holm_log10(np.array([p.log10 for p in p_values]))
    return [
        replace(p, value=float(10**x), log10=float(x), low=float(a), high=float(b))
        for p, x, a, b in zip(p_values, log10, low, high, strict=True)
    ]
