"""Cuts lines that are set off by single spaces, where numbers are better evidence than words.

Every line of the body ends in the same number of values, and what is left of it is its label.
The header must then be cut into that many headings, with or without a corner.
"""

import re
from collections import Counter
from collections.abc import Iterator

from ..evidence import Evidence
from ..text.numbers import is_percentage
from ..text.words import is_only_total, says_count, says_group, says_variable
from .headings import cut_headings
from .tokens import is_value, tokens, trailing_values

Rows = list[list[str]]
Cut = tuple[Rows, Evidence]
_AWAITS_NUMBER = re.compile(r"(?i)(^| )(under|over|below|above|than|to|least|most|no\.?|#|top)$")
_MOST_WORDS = 300


def typed_cuts(lines: list[str]) -> list[Cut]:
    """The likeliest first."""
    rows = [tokens(line) for line in lines]
    counts = [trailing_values(row, loosely=i > 0) for i, row in enumerate(rows)]
    start = next(
        (i for i in range(1, len(rows)) if counts[i] and counts[i] >= max(counts[i : i + 3]) / 2), 0
    )
    if (
        not start
        or sum(map(bool, counts[start:])) < (len(rows) - start) / 2
        or len(rows[0]) > _MOST_WORDS
    ):
        return [(_cut_words(lines, rows), {})]
    labelled = [
        n for n, row in zip(counts[start:], rows[start:], strict=True) if n and n < len(row)
    ]
    widths = Counter(labelled or [n for n in counts[start:] if n])
    usual, fewest = max(widths, key=lambda n: (widths[n], n)), min(widths)
    cuts: list[Cut] = []
    for width in sorted({usual, usual - 1, fewest, fewest - 1} - {0}, reverse=True):
        top = start - (counts[start - 1] >= width and len(rows[start - 1]) - width <= 6)
        edges = {m.end() for m in re.finditer(r"\S+", lines[-1])} if "  " in lines[-1] else set()
        for body, evidence in _bodies(rows[top:], counts[top:], width):
            for header, more in _headers(lines[:top], body, width, edges):
                cuts.append(([*header, *body], evidence | more))
    return sorted(cuts, key=lambda cut: -sum(cut[1].values()))


def _cut_words(lines: list[str], rows: Rows) -> Rows:
    """For lines that do not end in numbers."""
    wide = [re.split(r" {2,}", line.strip()) for line in lines]
    if len({len(row) for row in wide[1:]}) == 1 and len(wide[-1]) > 1:
        short = len(wide[0]) < len(wide[-1]) - 1 or len(wide[0]) == 1
        return [rows[0] if short else wide[0], *wide[1:]]
    if len(rows) == 1 and 0 < (values := trailing_values(rows[0], loosely=False)) < len(rows[0]):
        return [[" ".join(rows[0][:-values]), *rows[0][-values:]]]
    return rows


def _bodies(rows: Rows, counts: list[int], width: int) -> Iterator[Cut]:
    """The lines with ``width`` values each, and one or more labels before them."""
    taken = [min(count, width) for count in counts]
    labels = [row[: len(row) - n] for row, n in zip(rows, taken, strict=True)]
    values = [row[len(row) - n :] for row, n in zip(rows, taken, strict=True)]
    names = [" ".join(label).removesuffix(":") for label in labels]
    stems = [" ".join(label[:-1]) for label in labels if len(label) > 1 and is_value(label[-1])]
    twice = Counter(stems)
    awaited = [
        twice[s] > 1 or _AWAITS_NUMBER.search(s) or says_variable(s) or says_group(s) for s in stems
    ]
    short = [
        n < width and n > 0 and not is_only_total(name) and (name or not any(names))
        for n, name in zip(taken, names, strict=True)
    ]
    full = [name for name in names if name]
    evidence: Evidence = {
        "some lines lack values": -4 * any(short),
        "a label ends in a number for no reason": -5 * (not all(awaited)),
        "a label stops short of its number": -3 * any(_AWAITS_NUMBER.search(name) for name in full),
        "labels repeat": -3 * (len(set(full)) < len(full)),
        "only one column of values is left": -3 * (width == 1 and min(filter(None, counts)) > 1),
        "numbers serve as labels": -2 * (bool(full) and all(map(is_value, full))),
    }
    body = [[name] * bool(full) + cells for name, cells in zip(names, values, strict=True)]
    yield body, evidence
    if width % 2 == 0 and all(is_percentage(cell) for row in values for cell in row[1::2]):
        paired = [
            [f"{n} ({share})" for n, share in zip(v[::2], v[1::2], strict=False)] for v in values
        ]
        if width > 2:
            yield (
                [[name] * bool(full) + cells for name, cells in zip(names, paired, strict=True)],
                evidence,
            )
    if len({len(label) for label in labels}) == 1 and len(labels[0]) > 1 and min(taken) == width:
        levels = [len(set(column)) for column in zip(*labels, strict=True)]
        words = {
            "the words of the labels cross": 3 * (1 < min(levels) <= max(levels) < len(rows)),
            "a word is the same in every label": -6 * (min(levels) == 1),
            "words usually belong together": -1.5 * (len(levels) - 1),
            "a number stands among the labels": -16 * bool(stems),
        }
        yield rows, evidence | words


def _headers(lines: list[str], body: Rows, width: int, edges: set[int]) -> Iterator[Cut]:
    """The last of these lines as headings, or all of them as titles."""
    titles = [[line.strip()] for line in lines]
    if not lines:
        yield [], {"the first line is as long as the rest": 4}
        return
    yield titles, {"the line above the values is a title": -1}
    words, full = tokens(lines[-1]), max(map(len, body))
    labels = (
        next((i for i, cell in enumerate(body[0]) if i >= full - width), 0) if full > width else 0
    )
    if full - 1 < width and any(body[0]) and not is_value(body[0][0]):
        labels = 1
    for corners in (1, 0) if labels == 1 else (labels,):
        cells = full - labels + corners
        for headings, evidence in cut_headings(
            lines[-1], words, cells, corners=corners, edges=edges
        ):
            header = [""] * (labels - corners) + headings
            counts = {"a heading says that it counts": 2 * (width == 1 and says_count(header[-1]))}
            yield [*_above(titles[:-1], header, labels), header], evidence | counts


def _above(titles: Rows, header: list[str], labels: int) -> Rows:
    """Spreads a line such as "Male Female" over headings that repeat, such as "n % n %"."""
    period = len(set(header[labels:]))
    groups = (len(header) - labels) // max(1, period)
    if not titles or groups < 2 or header[labels:] != header[labels : labels + period] * groups:
        return titles
    line = titles[-1][0]
    cuts = [
        cut
        for c in (0, 1)
        for cut in cut_headings(line, tokens(line), groups + c, corners=c, edges=set())
    ]
    if not cuts:
        return titles
    names = max(cuts, key=lambda cut: sum(cut[1].values()))[0][-groups:]
    return [
        *titles[:-1],
        [""] * labels + [cell for name in names for cell in [name] + [""] * (period - 1)],
    ]
