"""Cuts text whose columns are set off by spaces: prints from R or pandas, and typed tables."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np

from ..errors import InputError
from ..validation import quoted
from .delimited import check_line_widths, split_delimited, split_lines
from .numbers import Cell, classify
from .options import Report
from .sheet import Sheet, sheet_from_rows
from .words import CORNER, is_remark

_LONGEST_PRINT = 3_000_000
_CONSOLE = re.compile(
    r">>> |> [\w.]+ ?(\(|<-)|> [a-zA-Z][\w.]*$|In \[\d+\]|Out\[\d+\]|```|# A tibble|"
    r"(Name: .*, )?dtype: \w+$|\[\d+ rows x \d+ columns\]$|\s*(<\w+> *)+$|[\s+]*[-=]{3}[-=+\s]*$|>$"
)
_CUT_SHORT = re.compile(
    r"^\.\.\.? +\.\.|\S +\.\.\. +\S|^# [ℹi…] [\d,]+ more|reached .*max\.print", re.MULTILINE
)
_TOKEN = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
Span = tuple[int, int]


def split_spaced(text: str, report: Report) -> Sheet:
    chosen = report.options.separator == " "
    head = [line.strip() for line in text[:50_000].split("\n")[:200] if line.strip()]
    if not chosen and not _has_columns(head, report):
        report.use(separator="none")
        return split_lines(text)
    report.use(separator=" ")
    if len(text) > _LONGEST_PRINT:
        return split_delimited(text.replace(" \n", "\n"), " ", report)
    check_line_widths(re.sub(r"[^\S\n]+", " ", text), " ")
    blocks = _blocks(_printed_lines(text))
    rows: list[list[str]] = []
    for block in _rejoined([_cut_block(block) for block in blocks]):
        rows += [*block, []]
    return sheet_from_rows(rows)


def _is_value(token: str) -> bool:
    return classify(token) in (Cell.NUMBER, Cell.GAP)


def _tokens(line: str) -> list[str]:
    return [inner or bare for inner, bare in _TOKEN.findall(line)]


def _has_columns(lines: list[str], report: Report) -> bool:
    """False for a single column, whose labels and numbers may hold spaces of their own."""
    lines = [line for line in lines if not _CONSOLE.match(line)]
    lines = [line for line in lines if not is_remark(line) or _is_value(line.split()[-1])]
    rows = [_tokens(line) for line in lines]
    divided = [row for row in rows if len(row) > 1]
    if not divided or len(divided) < (len(rows) - 2) / 2:
        return False
    body = lines[1:] or lines
    if all(classify(line) == Cell.NUMBER for line in body):
        return all(" " in line for line in body) or len(divided) > len(rows) - 1
    if sum("  " in line for line in lines) >= len(lines) / 2:
        return True
    numbered = [row for row in divided if _is_value(row[-1])]
    if len(numbered) >= len(divided) / 2:
        # "Group 1", "Group 2", "Group 1" are labels.
        stems = {tuple(row[:-1]) for row in numbered}
        return len(stems) > 1 or len(numbered) == 1 or any(map(_is_value, numbered[0][:-1]))
    columns = list(zip(*rows, strict=False))
    if len({len(row) for row in rows}) > 1 or any(len(set(c[1:])) < 2 for c in columns):
        return False
    # Words that always come in the same pairs are one label.
    if len(set(body)) == max(len(set(column[1:])) for column in columns):
        return False
    report.note(
        f"Lines such as {quoted(lines[-1])} were divided at the spaces. If each is one label, "
        "set the separator to none.",
        doubt="separator",
    )
    return True


def _printed_lines(text: str) -> list[str]:
    text = re.sub(r"^(##|#>)( |$)", "", text, flags=re.MULTILINE)
    if _CUT_SHORT.search(text):
        raise InputError(
            "This printout leaves out some rows or columns. Print the whole table, or save it "
            "as CSV and upload that."
        )
    lines = [line.rstrip() for line in text.expandtabs().replace("\xa0", " ").split("\n")]
    lines = [line for line in lines if not _CONSOLE.match(line)]
    if lines and all(re.match(r" *\[\d+\] |$", line) for line in lines):  # An R vector.
        return [token for line in lines for token in line.split("]", 1)[-1].split()]
    return lines


def _blocks(lines: list[str]) -> list[list[str]]:
    """Runs of lines. R starts the next part of a wide table by repeating the variable's name."""
    filled = [line for line in lines if line]
    if all(not (first and second) for first, second in pairwise(lines)):
        return [filled] if filled else []
    blocks: list[list[str]] = [[]]
    for line in lines:
        if not line or (blocks[-1] and line == blocks[-1][0] and not _ends_in_value(line)):
            blocks.append([])
        if line:
            blocks[-1].append(line)
    return [block for block in blocks if block]


def _ends_in_value(line: str) -> bool:
    return _is_value(line.split()[-1])


def _rejoined(blocks: list[list[list[str]]]) -> list[list[list[str]]]:
    """Puts side by side the parts of a table that was too wide for the console."""
    joined = blocks[:1]
    for block in blocks[1:]:
        last = joined[-1]
        same_rows = len(block) > 2 and [row[0] for row in block] == [row[0] for row in last]
        if same_rows and not set(block[0][1:]) & set(last[0][1:]):
            joined[-1] = [left + right[1:] for left, right in zip(last, block, strict=True)]
        else:
            joined.append(block)
    return joined


def _cut_block(lines: list[str]) -> list[list[str]]:
    lines = [re.sub(r" +\\$", "", line) for line in lines]
    start, end = 0, len(lines)
    while start < end and _is_caption(lines[start]):
        start += 1
    while end > start and _is_caption(lines[end - 1]):
        end -= 1
    table = _cut_table(lines[start:end]) if start < end else []
    return [[line] for line in lines[:start]] + table + [[line] for line in lines[end:]]


def _is_caption(line: str) -> bool:
    words = line.split()
    values = sum(map(_is_value, words))
    return is_remark(line, wordy=False) and "  " not in line.strip() and values <= len(words) / 2


def _cut_table(lines: list[str]) -> list[list[str]]:
    if len(lines) < 3:
        return _cut(lines)
    first, second, last = lines[0], lines[1], lines[-1]
    indent = len(first) - len(first.lstrip())
    one_phrase = ["  " not in line.strip() for line in (first, second)]
    # R: the columns' variable stands alone, above a header that starts with the rows' variable.
    heads_columns = 0 < indent < len(second) and second[indent - 1] == " "
    if one_phrase[0] and heads_columns and last.startswith("  ") and len(second) == len(last):
        if not all(map(_is_value, second.split()[1:])) or not second.startswith("  "):
            return _cut_crosstab(lines[1:], indent, second[:indent].strip(), first.strip())
    # pandas: the rows' variable stands alone, below a header that starts with the columns'.
    if one_phrase[1] and len(second) < len(first) == len(last) and not _ends_in_value(second):
        name = "" if indent else first.split("  ")[0]
        edge = max(len(name), len(second), *(len(line.split("  ")[0]) for line in lines[2:]))
        if len(second) <= edge < len(first) and "  " in first[len(name) :]:
            return _cut_crosstab([first, *lines[2:]], edge, second.strip(), name)
    rows = _cut(lines[1:])
    # A title, or the name of the variable that R or pandas counted.
    titled = one_phrase[0] and not indent and not _ends_in_value(first)
    if titled and (len(first.split()) == 1 or not _ends_in_value(second)) and len(rows[-1]) > 1:
        if _is_value(rows[-1][-1]):
            return [[first], *rows]
    return _cut(lines)


def _cut_crosstab(lines: list[str], edge: int, rows: str, columns: str) -> list[list[str]]:
    """Labels lie left of ``edge``, and the columns right of it."""
    corner = f"{rows or 'row'}{CORNER}{columns or 'column'}"
    labels = [corner, *(line[:edge].strip() for line in lines[1:])]
    cells = _cut([line[edge:] for line in lines])
    return [[label, *row] for label, row in zip(labels, cells, strict=True)]


def _cut(lines: list[str]) -> list[list[str]]:
    return _cut_at_gutters(lines) or _cut_at_spaces(lines)


def _cut_at_gutters(lines: list[str]) -> list[list[str]] | None:
    """Cuts where every line has a space, or gives None if the columns do not line up."""
    width = max(map(len, lines))
    if len(lines) < 2 or width * len(lines) > 2 * _LONGEST_PRINT or '"' in lines[-1]:
        return None
    grid = np.array([line.ljust(width) for line in lines]).view("U1").reshape(len(lines), width)
    inked = np.r_[False, (grid != " ").any(axis=0), False]
    edges = np.flatnonzero(np.diff(inked)).tolist()
    spans = _merged_spans(list(zip(edges[::2], edges[1::2], strict=True)), lines[:200])
    rows = [[line[start:end].strip() for start, end in spans] for line in lines]
    for row in rows[1:200]:
        for position, cell in enumerate(row):
            values = [_is_value(word) for word in cell.split()]
            crowded = len(values) > 1 and (all(values) or (values[-1] and position == len(row) - 1))
            if crowded or "  " in cell:
                return None
    return rows if len(spans) > 1 else None


def _merged_spans(spans: list[Span], lines: list[str]) -> list[Span]:
    """Joins the pieces of labels that all happen to have a space at the same place."""
    header, body = lines[0], lines[1:]
    merged = spans[:1]
    for position, right in enumerate(spans[1:], start=2):
        left = merged[-1]
        heads = [header[start:end].strip() for start, end in (left, right)]
        cells = [
            [line[a:b].strip() for line in body if line[a:b].strip()] for a, b in (left, right)
        ]
        numeric = [bool(column) and all(map(_is_value, column)) for column in cells]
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
            join = single_spaced and (not heads[1] or (len({*cells[0], heads[0]}) == 1))
        else:
            join = single_spaced and (not all(heads) or _ends_in_value(header))
        merged[-1:] = [(left[0], right[1])] if join else [left, right]
    return merged


def _cut_at_spaces(lines: list[str]) -> list[list[str]]:
    wide = [re.split(r" {2,}", line.strip()) for line in lines]
    crowded = any(all(map(_is_value, c.split())) and " " in c for row in wide[-50:] for c in row)
    if len({len(row) for row in wide[1:]}) == 1 and len(wide[-1]) > 1 and not crowded:
        short = len(wide[0]) < len(wide[-1]) - 1 or len(wide[0]) == 1
        return [_tokens(lines[0]) if short else wide[0], *wide[1:]]
    rows = [_tokens(line) for line in lines]
    # The numbers at the end of a line are cells, and the words before them are one label.
    tails = [_trailing_values(row) for row in rows]
    count = Counter(tail for tail in tails if tail).most_common(1)
    labelled = [row for row, tail in zip(rows, tails, strict=True) if 0 < tail < len(row)]
    if not count or len({len(row) for row in labelled}) < 2:
        return rows
    cells = count[0][0]
    return [
        [" ".join(row[:-cells]), *row[-cells:]] if cells <= tail < len(row) else row
        for row, tail in zip(rows, tails, strict=True)
    ]


def _trailing_values(tokens: list[str]) -> int:
    return next((i for i, token in enumerate(tokens[::-1]) if not _is_value(token)), len(tokens))
