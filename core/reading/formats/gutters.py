"""Cuts lines into cells at the spaces between their columns, sparing those inside labels."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np

from ..text.numbers import Cell, classify
from ..text.words import says_group, says_variable

LONGEST_PRINT = 3_000_000
_TOKEN = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
Span = tuple[int, int]


def is_value(token: str) -> bool:
    return classify(token) in (Cell.NUMBER, Cell.GAP)


def tokens(line: str) -> list[str]:
    return [inner or bare for inner, bare in _TOKEN.findall(line)]


def ends_in_value(line: str) -> bool:
    return any(map(is_value, line.split()[-1:]))


def cut(lines: list[str]) -> list[list[str]]:
    padded = any("  " in line or line.startswith(" ") for line in lines[:200])
    return (_cut_at_gutters(lines) if padded else None) or _cut_at_spaces(lines)


def _cut_at_gutters(lines: list[str]) -> list[list[str]] | None:
    """Cuts where every line has a space, or gives None if the columns do not line up."""
    width = max(map(len, lines))
    if len(lines) < 2 or width * len(lines) > 2 * LONGEST_PRINT or '"' in lines[-1]:
        return None
    grid = np.array([line.ljust(width) for line in lines]).view("U1").reshape(len(lines), width)
    inked = np.r_[False, (grid != " ").any(axis=0), False]
    edges = np.flatnonzero(np.diff(inked)).tolist()
    spans = _merged_spans(list(zip(edges[::2], edges[1::2], strict=True)), lines[:200])
    rows = [[line[start:end].strip() for start, end in spans] for line in lines]
    for row in rows[1:200]:
        for position, cell in enumerate(row):
            values = [is_value(word) for word in cell.split()]
            crowded = len(values) > 1 and (all(values) or (values[-1] and position == len(row) - 1))
            if crowded or "  " in cell:
                return None
    return rows if len(spans) > 1 else None


def _merged_spans(spans: list[Span], lines: list[str]) -> list[Span]:
    """Joins the pieces of labels that all happen to have a space at the same place."""
    header, body = lines[0], lines[1:]
    merged = spans[:1]
    # Where some columns stand two spaces apart, all do.
    roomy = any(right[0] - left[1] > 1 for left, right in pairwise(spans))
    for position, right in enumerate(spans[1:], start=2):
        left = merged[-1]
        heads = [header[start:end].strip() for start, end in (left, right)]
        cells = [
            [line[a:b].strip() for line in body if line[a:b].strip()] for a, b in (left, right)
        ]
        numeric = [bool(column) and all(map(is_value, column)) for column in cells]
        single_spaced = right[0] - left[1] == 1 and not any(
            "  " in line[left[0] : right[1]].strip() for line in lines
        )
        if not cells[0] or not cells[1]:
            # A word of a heading with nothing below. It joins the next word if it can.
            following = spans[position : position + 1]
            leans_right = bool(following) and header[right[1] + 1 : right[1] + 2].strip() != ""
            join = right[0] - left[1] == 1 and (not cells[0] or not leans_right)
        elif numeric[0] or (position == len(spans) and numeric[1]):
            join = False
        elif numeric[1]:
            join = single_spaced and (not heads[1] or len({*cells[0], heads[0]} - {""}) == 1)
        else:
            join = single_spaced and (roomy or not all(heads) or ends_in_value(header))
        merged[-1:] = [(left[0], right[1])] if join else [left, right]
    return merged


def _cut_at_spaces(lines: list[str]) -> list[list[str]]:
    wide = [re.split(r" {2,}", line.strip()) for line in lines]
    crowded = any(all(map(is_value, c.split())) and " " in c for row in wide[-50:] for c in row)
    if len({len(row) for row in wide[1:]}) == 1 and len(wide[-1]) > 1 and not crowded:
        short = len(wide[0]) < len(wide[-1]) - 1 or len(wide[0]) == 1
        return [tokens(lines[0]) if short else wide[0], *wide[1:]]
    rows = [tokens(line) for line in lines]
    if not any(row and not is_value(row[0]) and is_value(row[-1]) for row in rows[-200:]):
        return rows
    # The numbers at the end of a line are cells, and the words before them are one label.
    words = [len(row) - _trailing_values(row) for row in rows]
    named_alike = len(rows) > 2 and len(set(map(len, rows))) == 1 and words[0] == len(rows[0])
    if named_alike or (len(set(words[1:])) == 1 and words[-1] > 1 and words[0] == len(rows[-1])):
        return rows
    stems = Counter(tuple(row[:count]) for row, count in zip(rows, words, strict=True))
    fewest = min(len(row) - count or len(row) for row, count in zip(rows, words, strict=True))
    return [
        _with_label(row, count, stems[tuple(row[:count])] > 1 or len(row) - count > fewest)
        for row, count in zip(rows, words, strict=True)
    ]


def _with_label(row: list[str], words: int, has_spare_number: bool) -> list[str]:
    """Joins the leading words, and the number of a label such as "Group 1"."""
    if not 0 < words < len(row):
        return row
    stem = " ".join(row[:words])
    if has_spare_number and len(row) - words > 1 and (says_variable(stem) or says_group(stem)):
        words += row[words].isdecimal()
    return [" ".join(row[:words]), *row[words:]]


def _trailing_values(words: list[str]) -> int:
    numbers = [
        classify(word) == Cell.NUMBER or (i > 0 and is_value(word)) for i, word in enumerate(words)
    ]
    return numbers[::-1].index(False) if False in numbers else len(words)
