"""How much a table holds, found without writing it. A label counts each time it is written."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from .layout import words
from .table import Table


@dataclass(frozen=True)
class Extent:
    """``rows`` and ``columns`` of values, totals included. The rest is how often each text is
    written: ``labels`` down the side, ``texts`` in the heading and among the values, and the
    factors' ``names``, which are among the texts too.
    """

    rows: int
    columns: int
    label_columns: int
    labels: Counter[str]
    texts: Counter[str]
    names: Counter[str]

    @property
    def cells(self) -> int:
        return (self.rows + 1) * (self.columns + self.label_columns)


def extent(table: Table) -> Extent:
    frame, labels = table.frame, Counter[str]()
    for level in range(frame.index.nlevels):
        counts = pd.Series(frame.index.get_level_values(level)).value_counts(sort=False)
        labels.update(dict(zip(map(str, counts.index.tolist()), counts.tolist(), strict=True)))
    names = Counter(map(str, [*frame.index.names, frame.columns.name]))
    texts = names + Counter(map(str, frame.columns.tolist()))
    texts.update(words(frame))
    columns = frame.shape[1] + (table.totals == "both")
    return Extent(len(table.reading_order()), columns, frame.index.nlevels, labels, texts, names)


def written(texts: Counter[str], size: Callable[[str], int]) -> int:
    return sum(size(text) * times for text, times in texts.items())
