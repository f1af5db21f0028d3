"""Cuts lines that are set off by single spaces, where numbers are better evidence than words.

Every line of the body ends in the same number of values, and what is left of it is its label.
The header must then be cut into that many headings, with or without a corner.
"""

import re
from collections import Counter
from collections.abc import Iterator
from operator import add

from ..evidence import Evidence
from ..text.numbers import is_percentage
from ..text.words import is_only_total, says_group, says_variable
from .headings import cut_headings
from .tokens import TOKEN, is_value, tokens, trailing_values

Rows = list[list[str]]
Cut = tuple[Rows, Evidence]
_AWAITS_NUMBER = re.compile(r"(?i)(^| )(under|over|below|above|than|to|least|most|no\.?|#|top)$")
_MOST_WORDS = 300
_SUMMED = "the last value of each line is the sum of the others"


def typed_cuts(lines: list[str]) -> list[Cut]:
    """The likeliest first."""
    rows = [tokens(line) for line in lines]
    counts = [trailing_values(row, loosely=i > 0) for i, row in enumerate(rows)]
    full = (i for i in range(1, len(rows)) if 2 * counts[i] >= max(1, *counts[i : i + 3]))
    start = next(full, 0)
    valued = [(n, len(row)) for n, row in zip(counts[start:], rows[start:], strict=True) if n]
    if not start or 2 * len(valued) < len(rows) - start or len(rows[0]) > _MOST_WORDS:
        return [(_cut_words(lines, rows), {})]
    wide = [re.split(r" {2,}", line.strip()) for line in lines]
    if len(set(map(len, wide))) == 1 < len(wide[0]) and all(map(_ends_in_label, wide[1:])):
        return [(wide, {})]
    widths = Counter([n for n, words in valued if n < words] or [n for n, _ in valued])
    usual, fewest = max(widths, key=lambda n: (widths[n], n)), min(widths)
    edges = {m.end() for m in TOKEN.finditer(lines[-1])} if "  " in lines[-1] else set()
    cuts: list[Cut] = []
    for width in sorted({usual, usual - 1, fewest, fewest - 1} - {0}, reverse=True):
        top = start - (counts[start - 1] >= width and len(rows[start - 1]) - width <= 6)
        # A line of numbers divides as well in the body as it would as headings.
        plain = {"the line above is like the rest": (8 * counts[top] - 4) * (top < start)}
        for body, labels, evidence in _bodies(rows[top:], counts[top:], width):
            above = lines[:top]
            if evidence.get(_SUMMED) and _lacks_total(above):
                above = [*above[:-1], f"{above[-1]} Total"]
            for header, more in _headers(above, max(map(len, body)), labels, edges):
                cuts.append(([*header, *body], evidence | more | plain))
    return sorted(cuts, key=lambda cut: -sum(cut[1].values()))


def _ends_in_label(cells: list[str]) -> bool:
    """True of a last cell such as "Site 2"."""
    return not any(map(is_value, cells[-1].split()[:1]))


def _lacks_total(header: list[str]) -> bool:
    """SPSS sets the heading of the totals a line higher than the others."""
    return len(header) > 1 and header[-2].endswith(" Total") and not header[-1].endswith("Total")


def _cut_words(lines: list[str], rows: Rows) -> Rows:
    """For lines that do not end in numbers."""
    wide = [re.split(r" {2,}", line.strip()) for line in lines]
    if len({len(row) for row in wide[1:]}) == 1 and len(wide[-1]) > 1:
        short = len(wide[0]) < len(wide[-1]) - 1 or len(wide[0]) == 1
        return [rows[0] if short else wide[0], *wide[1:]]
    if len(rows) == 1 and 0 < (values := trailing_values(rows[0], loosely=False)) < len(rows[0]):
        return [[" ".join(rows[0][:-values]), *rows[0][-values:]]]
    return rows


def _bodies(rows: Rows, counts: list[int], width: int) -> Iterator[tuple[Rows, int, Evidence]]:
    """The lines with ``width`` values each, and how many columns of labels stand before them."""
    starts = [len(row) - min(count, width) for row, count in zip(rows, counts, strict=True)]
    labels = [row[:start] for row, start in zip(rows, starts, strict=True)]
    values = [row[start:] for row, start in zip(rows, starts, strict=True)]
    names = [" ".join(label).removesuffix(":") for label in labels]
    sides = [[name] * any(names) for name in names]
    evidence = _label_evidence(labels, values, width)
    evidence["one of several values is left"] = -3 * (width == 1 < min(filter(None, counts)))
    whole = [list(map(int, v)) for v in values if len(v) > 2 and all(map(str.isdecimal, v))]
    summed = len(whole) > 1 and all(0 < 2 * v[-1] == sum(v) for v in whole)
    evidence[_SUMMED] = 12 * summed
    yield list(map(add, sides, values)), any(names), evidence
    if width > 2 and width % 2 == 0 and all(is_percentage(p) for v in values for p in v[1::2]):
        paired = [list(map("{} ({})".format, v[::2], v[1::2])) for v in values]
        yield list(map(add, sides, paired)), any(names), evidence
    if len(set(starts)) == len(set(map(len, rows))) == 1 and starts[0] > 1:
        levels = [len(set(column)) for column in zip(*labels, strict=True)]
        factors = sum(1 < n <= len(rows) / 2 for n in levels)
        words: Evidence = {
            "some words come round as levels do": 3 * min(2, factors),
            "a word is the same in every label": -6 * (min(levels) == 1),
            "a label is usually one phrase": -2 * (len(levels) - max(1, factors)),
        }
        yield rows, len(levels), words


def _label_evidence(labels: Rows, values: Rows, width: int) -> Evidence:
    names = [" ".join(label) for label in labels if label]
    stems = Counter(" ".join(label[:-1]) for label in labels if label[1:] and is_value(label[-1]))
    lone = [stem for stem, times in stems.items() if times == 1 and not _AWAITS_NUMBER.search(stem)]
    odd = any(not (says_variable(stem) or says_group(stem)) for stem in lone)
    short = any(
        0 < len(cells) < width and not is_only_total(" ".join(label)) and (label or not names)
        for label, cells in zip(labels, values, strict=True)
    )
    return {
        "some lines lack values": -4 * short,
        "a label ends in a number for no reason": -5 * odd,
        "a label stops short of its number": -3 * any(map(_AWAITS_NUMBER.search, names)),
        "labels repeat": -3 * (len(set(names)) < len(names)),
        "all labels are one word": -6 * (len(set(names)) == 1 < len(names)),
        "numbers serve as labels": -2 * (bool(names) and all(map(is_value, names))),
    }


def _headers(lines: list[str], cells: int, labels: int, edges: set[int]) -> Iterator[Cut]:
    """All these lines as titles, or the last as headings."""
    titles = [[line.strip()] for line in lines]
    yield titles, {"the line above the values is a title": -bool(lines)}
    for corners in () if not lines else (1, 0) if labels == 1 else (labels,):
        for headings, evidence in cut_headings(lines[-1], cells - labels, corners, edges):
            header = [""] * (labels - corners) + headings
            yield [*_above(titles[:-1], header, labels), header], evidence


def _above(titles: Rows, header: list[str], labels: int) -> Rows:
    """Spreads a line such as "Male Female" over headings that repeat, such as "n % n %"."""
    period = len(set(header[labels:]))
    groups = (len(header) - labels) // max(1, period)
    if not titles or groups < 2 or header[labels:] != header[labels : labels + period] * groups:
        return titles
    cuts = [cut for c in (0, 1) for cut in cut_headings(titles[-1][0], groups, c, set())]
    if not cuts:
        return titles
    names = max(cuts, key=lambda cut: sum(cut[1].values()))[0][-groups:]
    spread = [cell for name in names for cell in [name] + [""] * (period - 1)]
    return [*titles[:-1], [""] * labels + spread]
