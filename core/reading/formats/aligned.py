"""Reads text whose columns are set off by spaces: prints from R or pandas, and typed tables."""

import re
from itertools import pairwise

from ...wording import quoted
from ..options import Report
from ..sheet import Sheet, sheet_from_rows
from ..text.numbers import Cell, classify
from ..text.words import is_remark
from .delimited import check_line_widths, split_delimited, split_lines
from .gutters import LONGEST_PRINT, cut, ends_in_value, is_value, tokens
from .prints import CONSOLE_LINE, SERIES_FOOTER, TYPED_LIST, cut_crosstab, cut_list, printed_lines

_RANGE = re.compile(r"\d+ (?:[-–]|to) \d+")


def split_spaced(text: str, report: Report) -> Sheet:
    chosen = report.options.separator == " "
    head = [line.strip() for line in text[:50_000].split("\n")[:200] if line.strip()]
    typed = len(text) < 20_000 and TYPED_LIST.fullmatch(text)
    if not (chosen or typed or _has_columns(head, report)):
        report.use(separator="none")
        return split_lines(text)
    report.use(separator=" ")
    if len(text) > LONGEST_PRINT:
        return split_delimited(text.replace(" \n", "\n"), " ", report)
    check_line_widths(re.sub(r"[^\S\n]+", " ", text), " ")
    lines = printed_lines(text)
    rows = cut_list(lines) or []
    blocks = [] if rows else _blocks([line.rstrip() for line in lines])
    for block in _rejoined([_cut_block(block) for block in blocks]):
        rows += [*block, []]
    return sheet_from_rows(rows)


def _has_columns(lines: list[str], report: Report) -> bool:
    """False for a single column, whose labels and numbers may hold spaces of their own."""
    lines = [
        line for line in lines if not CONSOLE_LINE.match(line) and not SERIES_FOOTER.match(line)
    ]
    if len(lines) == 1 and len(set(tokens(lines[0]))) < len(tokens(lines[0])):
        return True
    lines = [line for line in lines if not is_remark(line) or is_value(line.split()[-1])]
    rows = [tokens(line) for line in lines]
    divided = [row for row in rows if len(row) > 1]
    if not divided or len(divided) < (len(rows) - 2) / 2:
        return False
    body = lines[1:] or lines
    ranges = [line for line in body if _RANGE.fullmatch(line)]
    if len(ranges) > len(body) / 2 and len(set(ranges)) < len(ranges):
        return False
    if all(classify(line) == Cell.NUMBER for line in body):
        return all(" " in line for line in body) or len(divided) > len(rows) - 1
    if sum("  " in line for line in lines) >= len(lines) / 2:
        return True
    numbered = [row for row in divided if is_value(row[-1])]
    if len(numbered) >= len(divided) / 2:
        # "Group 1", "Group 2", "Group 1" are labels.
        stems = {tuple(row[:-1]) for row in numbered}
        return len(stems) > 1 or len(numbered) == 1 or any(map(is_value, numbered[0][:-1]))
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


def _blocks(lines: list[str]) -> list[list[str]]:
    """Runs of lines. R starts the next part of a wide table by repeating the variable's name."""
    filled = [line for line in lines if line]
    if all(not (first and second) for first, second in pairwise(lines)):
        return [filled] if filled else []
    blocks: list[list[str]] = [[]]
    for line in lines:
        if not line or (blocks[-1] and line == blocks[-1][0] and not ends_in_value(line)):
            blocks.append([])
        if line:
            blocks[-1].append(line)
    return [block for block in blocks if block]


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
    values = sum(map(is_value, words))
    return is_remark(line, wordy=False) and "  " not in line.strip() and values <= len(words) / 2


def _cut_table(lines: list[str]) -> list[list[str]]:
    if crosstab := cut_crosstab(lines):
        return crosstab
    first = lines[0]
    if len(lines) > 2 and "  " not in first and not first.startswith(" "):
        rows = cut(lines[1:])
        # A title stands over a header, or has too few words to be one itself.
        headed = not ends_in_value(lines[1]) or len(first.split()) < len(rows[-1]) - 1
        if (
            len(rows[-1]) > 1
            and is_value(rows[-1][-1])
            and headed
            and not is_value(first.split()[0])
        ):
            return [[first], *rows]
    return cut(lines)
