"""Finds the columns in lines of words, such as "Site 1 Dry heath", by which words go together."""

from collections import Counter, defaultdict

Rows = list[list[str]]
_LONGEST_PHRASE = 5


def in_columns(rows: Rows) -> Rows:
    """Equally many cells on each line. The last takes any words that are left over."""
    columns: Rows = []
    while rows and all(rows):
        sizes = _first_phrases(rows)
        columns.append([" ".join(row[:size]) for row, size in zip(rows, sizes, strict=True)])
        rows = [row[size:] for row, size in zip(rows, sizes, strict=True)]
    cells = zip(*columns or [[""] * len(rows)], strict=True)
    return [
        [*line[:-1], " ".join([line[-1], *rest]).strip()]
        for line, rest in zip(cells, rows, strict=True)
    ]


def _first_phrases(rows: Rows) -> list[int]:
    """How many words start each line. The next column's words follow other starts as well."""
    starts = [tuple(row[:1]) for row in rows]
    for _ in range(_LONGEST_PHRASE - 1):
        followers, leaders, uses = defaultdict(set), defaultdict(set), Counter(starts)
        for start, row in zip(starts, rows, strict=True):
            followers[start].add(" ".join(row[len(start) : len(start) + 1]))
            for word in row[len(start) : _LONGEST_PHRASE]:
                leaders[word].add(start)
        unfinished = {
            start
            for start, words in followers.items()
            if "" not in words
            and (len(words) <= uses[start] / 2 or len(uses) == 1)
            and all(
                other == start or (len(words) == 1 and followers[other] == words)
                for word in words
                for other in leaders[word]
            )
        }
        if not unfinished:
            break
        starts = [
            tuple(row[: len(start) + (start in unfinished)])
            for start, row in zip(starts, rows, strict=True)
        ]
    return list(map(len, starts))
