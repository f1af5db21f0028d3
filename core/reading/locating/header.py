"""Decides which rows are the header, and gives each column its heading."""

import math
import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...errors import InputError
from ...wording import counted, listed, quoted
from ..options import Report
from ..sheet import Sheet
from ..text.numbers import (
    DASHES,
    Cell,
    are_years,
    cell_kinds,
    is_failed_number,
    readings,
    whole_numbers,
)
from ..text.words import CORNER, says_count, says_expected, says_variable
from .table import Table, make_table, sample_rows

_DEEPEST_HEADER = 3


def split_header(sheet: Sheet, kind: str, report: Report) -> Table:
    sample = sheet.part(sample_rows(sheet))
    texts, kinds = sample.strings(), cell_kinds(sample)
    header = report.options.header
    if header is None:
        header = _has_header(texts, kinds, kind, report)
    report.use(header=header)
    if sheet.width == 1 and (blanks := int((np.diff(sheet.rows[header:]) - 1).sum())):
        report.note(f"Skipped {counted(blanks, 'blank row')}.")
    if not header:
        return make_table(sheet, None)

    depth = 1 if sheet.verbatim else _depth(texts, kinds)
    if depth >= sheet.height:
        raise InputError(
            f"There are no data below {listed(list(filter(None, texts[0])))}. "
            "Add the rows of the table.",
            setting="header",
        )
    headings, variable = _joined(texts[:depth].tolist(), report)
    body = sheet.part(slice(depth, None))
    if sheet.verbatim:
        return make_table(body, headings)
    if _lacks_corner(sheet, depth, texts[depth:, 0]):
        headings = ["", *headings[:-1]]
    else:
        _check_overflow(sheet, depth, report)
    if _has_no_units(texts[depth:]):
        report.note(f"Skipped row {body.rows[0]}, which holds only dashes.")
        body = body.part(slice(1, None))
    elif _names_the_rows(texts[depth:], kinds[depth:], kind):
        report.note(f"{quoted(texts[depth, 0])} has no counts, and was read as the rows' title.")
        headings[0] = f"{texts[depth, 0]}{CORNER}{headings[0] or 'column'}"
        body = body.part(slice(1, None))
    return replace(
        make_table(_without_repeats(body, texts[0], report), headings), variable=variable
    )


def _numeric_columns(kinds: np.ndarray) -> np.ndarray:
    numbers = (kinds == Cell.NUMBER).sum(axis=0)
    return (numbers > 0) & (numbers >= (kinds == Cell.TEXT).sum(axis=0))


def _has_header(texts: np.ndarray, kinds: np.ndarray, kind: str, report: Report) -> bool:
    first, top = texts[0], kinds[0]
    words = top == Cell.TEXT
    if kind != "measurements" and len(first) > 1:
        words |= (top == Cell.GAP) & np.array([text not in DASHES for text in first])
    if len(texts) == 1:
        return not (top == Cell.NUMBER).any()
    numeric = _numeric_columns(kinds[1:])
    # Labels such as "<5" may start a column of numbers, and so may a lone "None".
    bounds = np.array([bool(re.match(r"[<≤]=? ?\d|\d+ ?[-–] ?\d", text)) for text in first])
    label_first = np.arange(len(first)) == 0
    mixed = (kinds[1:, 0] == Cell.TEXT).any() or top[0] == Cell.GAP or bounds[0]
    if (words & numeric & ~(label_first & mixed)).any():
        _doubt_slip(first[top == Cell.NUMBER].tolist(), first[words].tolist(), report)
        return True
    if not (top == Cell.NUMBER).any():
        if numeric[1:].all() and (top[1:] == Cell.GAP).any():
            return False
        return _words_are_header(texts, kinds, report)
    return _numbers_are_header(texts, kinds, kind, report)


def _doubt_slip(numbers: list[str], words: list[str], report: Report) -> None:
    """One mistyped number must not turn a row of data into the header unnoticed."""
    values = [min(readings(text).values(), default=math.nan) for text in numbers]
    ordered = values in (sorted(values), sorted(values, reverse=True))
    if len(words) == 1 and numbers and (not ordered or is_failed_number(words[0])):
        report.warn(
            f"The first row was read as the header, because of {quoted(words[0])}. "
            "If it is data, correct that cell.",
            doubt="header",
        )


def _words_are_header(texts: np.ndarray, kinds: np.ndarray, report: Report) -> bool:
    if not (kinds[0] == Cell.TEXT).any() and _numeric_columns(kinds[1:]).all():
        return False
    columns = [[text.casefold() for text in column] for column in texts.T[:50]]
    again = [column[1:].count(column[0]) for column in columns if column[0]]
    whole_row_again = (texts[1:] == texts[0]).all(axis=1).sum()
    printed_again = len(again) > 1 and max(again) == whole_row_again < len(texts) / 10
    if not printed_again and sum(map(bool, again)) > len(again) / 3:
        return False
    # A first value that is never seen again may just be a rare one.
    shapes = [{len(text) for text in column} for column in columns]
    if all(len(lengths) == 1 for lengths in shapes) and len(texts) > 2:
        report.note(f"{listed(texts[0].tolist())} was read as the header.", doubt="header")
    return True


def _numbers_are_header(texts: np.ndarray, kinds: np.ndarray, kind: str, report: Report) -> bool:
    """For a first row of numbers, which may be years, doses or codes."""
    corner, rest = texts[0, 0], texts[0, 1:][kinds[0, 1:] == Cell.NUMBER].tolist()
    labelled = (kinds[1:, 0] == Cell.TEXT).any()
    complete = bool(kinds[0, 1:].all() and kinds[1:, 0].all())
    if kinds[0, 0] == Cell.NUMBER and not labelled:
        rest = [corner, *rest]
    numbers = whole_numbers(rest) or []
    steps = set(np.diff(numbers).tolist())
    rising = bool(steps) and min(steps) > 0
    below = whole_numbers(texts[1, 1:][kinds[1, 1:] == Cell.NUMBER].tolist()) or [0]
    years = are_years(numbers) and 0 not in steps
    years &= not all(1500 < number < 2500 for number in below)
    run = steps == {1} and numbers[0] in (0, 1)
    sure = True
    if not corner and labelled:
        header = complete or rising or kind != "measurements"
    elif not corner and kind in ("counts", "measurements"):
        distinct = len(set(texts[1:, 0])) == len(texts) - 1 and len(set(rest)) == len(rest)
        side = whole_numbers(texts[1:, 0].tolist()) or []
        ordered = rising and (len(side) > 0 and side == sorted(side))
        header = complete and distinct and (kind == "counts" or ordered or years)
        sure = years or run or not (complete and distinct)
    elif kind in ("frequencies", "values") and kinds[0, 0] != Cell.TEXT:
        header = False
    elif "\\" in corner or years or _names_the_factors(texts, kinds):
        header = True
    elif kinds[0, 0] == Cell.TEXT and _names_variable(corner, texts[1:, 0]) and len(rest) > 1:
        header, sure = True, run
    elif run and len(numbers) > 2 and len(set(below)) > 1 and _stands_out(numbers, below):
        header, sure = True, len(numbers) > 3
    else:
        named = run or (rising and len(corner) > 2 and not corner[-1].isdigit() and len(texts) > 2)
        named |= not numbers and _evenly_spaced(rest)
        header, sure = False, not (named and labelled and kind in ("counts", "measurements"))
    read_as = f"The first row ({listed(list(filter(None, texts[0])), 4)}) was read as"
    if not header and not sure:
        report.warn(f"{read_as} data. If it holds names, change that setting.", doubt="header")
    elif not sure or (header and corner and "\\" not in corner and not years):
        report.note(f"{read_as} column labels.", doubt=None if sure else "header")
    return header


def _names_the_factors(texts: np.ndarray, kinds: np.ndarray) -> bool:
    """Whether words seen just once stand over categories that all repeat, as in "arm,cured,0"."""
    columns = [Counter(column).values() for column in texts.T[kinds[0] == Cell.TEXT][:20].tolist()]
    return len(columns) > 1 and all(
        first == 1 and len(others) > 1 and min(others) > 1 for first, *others in columns
    )


def _names_variable(corner: str, labels: np.ndarray) -> bool:
    """True of "Dose" above "Low" and "High", but not of "Treatment" above "Control"."""
    stem = corner.casefold().split()[0]
    return (
        says_variable(corner)
        and len(labels) > 1
        and not any(
            stem in label.casefold() or label.casefold() in ("control", "placebo")
            for label in labels
        )
        and len(corner.split()) == 1
    )


def _evenly_spaced(texts: list[str]) -> bool:
    numbers = [min(readings(text).values(), default=math.nan) for text in texts[:50]]
    steps = [after - before for before, after in pairwise(numbers)]
    return len(steps) > 1 and steps[0] > 0 and all(math.isclose(s, steps[0]) for s in steps)


def _stands_out(run: list[int], below: list[int]) -> bool:
    """1, 2, 3 above 4, 5, 6 is a table of small counts."""
    return set(np.diff(below)) != {1} and (len(run) > 3 or max(below) > 9)


def _depth(texts: np.ndarray, kinds: np.ndarray) -> int:
    """Rows of the header: more than one where a heading spans several columns."""
    depth = 1
    while depth < min(_DEEPEST_HEADER, len(texts) - 1) and _is_subheader(texts, kinds, depth):
        depth += 1
    return depth


def _is_subheader(texts: np.ndarray, kinds: np.ndarray, row: int) -> bool:
    numeric = _numeric_columns(kinds[row + 1 :]) & (np.arange(kinds.shape[1]) > 0)
    upper, lower = kinds[row - 1, numeric], kinds[row, numeric]
    spanning = ((lower != Cell.BLANK) & (upper == Cell.BLANK)).any() and upper.any()
    corner = texts[row, 0] if texts[row, 0] != texts[row - 1, 0] else ""
    if not (lower == Cell.NUMBER).any():
        again = (texts[row + 1 :, numeric] == texts[row, numeric]).all(axis=1).any()
        worded = (lower == Cell.TEXT).all() or (spanning and (lower == Cell.TEXT).any())
        named = len(lower) > bool(corner) or any(map(says_count, texts[row, numeric]))
        return bool(worded and not again and named)
    if not spanning or kinds[row + 1, 0] != Cell.TEXT:
        return False
    codes = whole_numbers(texts[row, numeric][lower == Cell.NUMBER].tolist())
    return not corner or says_variable(corner) or are_years(codes)


def _joined(rows: list[list[str]], report: Report) -> tuple[list[str], str | None]:
    """One heading for each column, and the name of a variable that spans them all."""
    headings, variable = rows[-1], None
    for upper in reversed(rows[:-1]):
        spans = [j for j in range(1, len(upper)) if upper[j] and headings[j] not in ("", upper[j])]
        labels = [heading for heading in headings[1:] if heading]
        if len({upper[j] for j in spans}) == 1 and len(set(labels)) == len(labels):
            variable = upper[spans[0]]
            headings = [
                low or (up if up != variable else "")
                for up, low in zip(upper, headings, strict=True)
            ]
            continue
        above, joined = "", [headings[0] or upper[0]]
        for up, low in zip(upper[1:], headings[1:], strict=True):
            above = up or above
            joined.append(f"{above} / {low}" if above and low and above != low else low or up)
        headings = joined
        report.note(f"Joined the header's rows into labels such as {quoted(headings[-1])}.")
    return headings, variable


def _lacks_corner(sheet: Sheet, depth: int, labels: np.ndarray) -> bool:
    """R, and a paste that lost its first tab, give the column of labels no heading."""
    if sheet.lengths is None or depth > 1 or sheet.columns[-1] - sheet.columns[0] >= sheet.width:
        return False
    short = sheet.lengths[0] == sheet.columns[-1] - 1 and sheet.cells[0, 0] != 0
    longer = (sheet.lengths[1:] > sheet.lengths[0]).all()
    return bool(short and longer and len(set(labels)) == len(labels))


def _check_overflow(sheet: Sheet, depth: int, report: Report) -> None:
    if sheet.lengths is None or sheet.columns[-1] <= sheet.lengths[:depth].max():
        return
    beyond = sheet.part(columns=sheet.columns > sheet.lengths[:depth].max()).compact()
    if beyond.height == sheet.height - depth:
        return
    problem = f"Row {beyond.rows[0]} has more cells than the header"
    remedy = "If a label or a number there holds the separator, put it in quotation marks."
    if (cell_kinds(beyond.part(slice(100))) == Cell.NUMBER).any():
        raise InputError(f"{problem}. {remedy}", setting="separator")
    report.warn(f"{problem}. {remedy}")


def _has_no_units(texts: np.ndarray) -> bool:
    """Whether the first row is one of units, with a dash wherever there is none."""
    dashes = np.isin(texts, list(DASHES))
    return len(texts) > 2 and (dashes[0] | (texts[0] == "")).all() and not dashes[1:].any()


def _names_the_rows(texts: np.ndarray, kinds: np.ndarray, kind: str) -> bool:
    """pandas writes the rows' variable on a line of its own below the header."""
    if kind != "counts" or len(kinds) < 3 or kinds.shape[1] < 3 or kinds[0, 1:].any():
        return False
    lone = np.count_nonzero(kinds[:, 1:], axis=1) == 0
    numbers = (kinds[1:, 1:] == Cell.NUMBER).all()
    return bool(numbers and lone.sum() == 1 and says_variable(texts[0, 0]))


def _without_repeats(body: Sheet, header: np.ndarray, report: Report) -> Sheet:
    """Drops the header where it stands again, as it does in files joined end to end."""
    if body.width < 2:
        return body
    rows = np.arange(body.height)
    for column in range(min(body.width, 20))[::-1]:
        rows = rows[body.part(rows, [column]).equals(header[column])[:, 0]]
        if not len(rows):
            return body
    if len(rows) == body.height or all(map(str.isdigit, header[1:])):
        return body
    if report.options.header and len(rows) > body.height / 4:
        return body
    report.note(f"Skipped {counted(len(rows), 'row')} repeating the header.")
    return body.part(np.delete(np.arange(body.height), rows))


def lies_in_rows(sheet: Sheet, kind: str) -> bool:
    """Whether a single list runs across the sheet and not down it."""
    if sheet.height > 4 or sheet.width < 2:
        return False
    corner = sheet.part(columns=slice(500))
    texts, numbers = corner.strings(), cell_kinds(corner) == Cell.NUMBER
    if sheet.height == 1:
        return bool(numbers.any()) or len(set(texts[0])) < texts.size

    def named(cells: np.ndarray) -> bool:
        return any(says_count(text) or says_expected(text) for text in cells)

    if named(texts[0, 1:]) and not numbers[0].any():
        return bool(sheet.height == 2 and sheet.width > 3 and numbers[1].all())
    if named(texts[1:, 0]):
        return True
    if not numbers[1:, 1:].all() or (kind == "values" and not numbers[0, 1:].all()):
        return False
    if kind == "values":
        values = whole_numbers(texts[0, 1:].tolist()) or []
        return sheet.height == 2 and len(values) > 2 and set(np.diff(values)) == {1}
    if numbers[0, 1:].all():
        return sheet.height == 2 and sheet.width > (2 if numbers[:, 0].all() else 3)
    return sheet.height == 2 or (
        numbers[1:, 0].all() and sheet.width > 2 and not says_variable(texts[0, 0])
    )
