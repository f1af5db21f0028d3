"""Cuts a printed table at the blank strips between its columns, sparing the spaces in labels."""

import re
from itertools import pairwise

import numpy as np

from .phrases import Rows
from .tokens import ends_in_value, is_value
from .typed import Cut, typed_cuts

LONGEST_PRINT = 3_000_000
Span = tuple[int, int]


def cuts(lines: list[str]) -> list[Cut]:
    """The one cut of lines that are lined up, or else the likelier cuts of typed ones."""
    padded = any("  " in line or line.startswith(" ") for line in lines[:200])
    valued = [ends_in_value(line) for line in lines[:8]]
    # Headings that span several columns stand above the line that has one for each.
    upper = max(0, valued.index(True) - 1) if True in valued and ends_in_value(lines[-1]) else 0
    lined_up = _cut_at_gutters(lines[upper:]) if padded else None
    if lined_up is None:
        return typed_cuts(lines)
    spans, rows = lined_up
    return [([*(_placed(line, spans) for line in lines[:upper]), *rows], {})]


def cut(lines: list[str]) -> Rows:
    return cuts(lines)[0][0]


def _placed(line: str, spans: list[Span]) -> list[str]:
    row = [""] * len(spans)
    for phrase in re.finditer(r"\S+(?: \S+)*", line):
        column = next((j for j, (_, end) in enumerate(spans) if end > phrase.start()), -1)
        row[column] = f"{row[column]} {phrase[0]}".strip()
    return row


def _cut_at_gutters(lines: list[str]) -> tuple[list[Span], Rows] | None:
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
    # Headings that were typed by eye, or set to the left of their numbers, miss their columns.
    filled = [any(column) for column in zip(*rows[1:200], strict=True)]
    astray = any(not below and heading for heading, below in zip(rows[0], filled, strict=True))
    astray &= not all(rows[0][1:]) or not filled[0]
    astray |= any(
        all(map(is_value, row[0].split()[1:] or "a")) and "" in row[1:2] for row in rows[1:200]
    )
    return (
        (spans, rows) if len(spans) > 1 and not astray and "  " not in "|".join(rows[0]) else None
    )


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
            join = single_spaced and roomy and not numeric[1] and not heads[1]
        elif numeric[1]:
            join = single_spaced and (not heads[1] or len({*cells[0], heads[0]} - {""}) == 1)
        else:
            join = single_spaced and (roomy or not all(heads) or ends_in_value(header))
        merged[-1:] = [(left[0], right[1])] if join else [left, right]
    return merged
