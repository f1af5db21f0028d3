"""Knows how R and pandas print their tables, with the names of variables on lines of their own."""

import re
from itertools import pairwise

from ...errors import InputError
from ..text.words import CORNER
from .gutters import cut
from .phrases import Rows
from .tokens import TIE, ends_in_value, is_value, tokens

CONSOLE_LINE = re.compile(
    r">>> |\. [a-z]+ [a-z]|"
    r"> [\w.]+ ?(\(|<-)|> [a-zA-Z][\w.]*$|In \[\d+\]|Out\[\d+\]|# A tibble|# Groups:|"
    r"\[\d+ rows x \d+ columns\]$|\s*(<\w+> *)+$|[\s+]*[-=_]{3}[-=_+\s]*$|>\s*$"
)
SERIES_FOOTER = re.compile(r"(?:Name: (.*), )?dtype: (\w+)\s*$")
_BARS = str.maketrans(
    dict.fromkeys("│┃║¦┆", "|")
    | dict.fromkeys("─━═╌", "-")
    | dict.fromkeys("┌┬┐├┼┤└┴┘╔╦╗╠╬╣╚╩╝╞╪╡╒╤╕╘╧╛╭╮╰╯┏┳┓┡╇┩", "+")
)
_BULLET = re.compile(
    r"(?m)^ *(?:\(?(?:\d{1,3}|[a-z]|[ivx]+)\)|(?:\d{1,3}|[ivx]+)\.|[-*•–·◦▪](?! +[\d.]+(?: |$))) +"
)
_UNIT = re.compile(
    r"(?<=\w)(\W* \d[\d,.]*) ([a-z]{3,}?)s?(?=(?: \([\d.]+ ?%\))?\.? *$)", re.MULTILINE
)
# What Stata, gmodels, Minitab, SPSS, DuckDB and polars print to explain a table.
_KEY = re.compile(
    r"^ *\+-+\+\n *\| Key\b.*\n(?: *\|.*\n)+ *\+-+\+$|^ *Cell Contents.*(?:\n.*\S.*)*|"
    r"^Case Processing Summary.*(?:\n.*\S.*){1,6}(?=\n\s*\n.*Crosstab)|"
    r"^\|(?: *(?:varchar|\w*int\d*|double|boolean) *\|)+$|"
    r"^shape: \(.*|^\| --- .*\n.*(?=\n\+--)",
    re.MULTILINE,
)
_TALLY_MARKS = re.compile(r"(?<=\w) +[|/I卌][|/I卌\u0336\u0338 ]*(?= \d+ *$)", re.MULTILINE)
_DATA_STEP = re.compile(r"\binput ([^;@]+);[^\d]*\b(?:datalines|cards);([^;]*)", re.IGNORECASE)
_CUT_SHORT = re.compile(
    r"^\.\.\.? +\.\.|\S +\.\.\. +\S|^# [ℹi…] [\d,]+ more|reached .{0,20}max\.print|"
    r"Length: \d+, dtype",
    re.MULTILINE,
)


def without_decoration(text: str) -> tuple[str, bool]:
    """Without bullets, keys and boxes, and whether spaces divide cells in spite of any bars."""
    if "\t" in text:
        return _with_cells_rejoined(_KEY.sub("", text)), False
    if step := _DATA_STEP.search(text):
        return " ".join(re.findall(r"\b[^\W\d]\w*", step[1])) + step[2], True
    text = _KEY.sub("", text.translate(_BARS))
    if _TALLY_MARKS.search(text) and (tally := re.search(r"(?i) tally(?: marks)?(?= +\w)", text)):
        text = _TALLY_MARKS.sub("", text.replace(tally[0], "", 1))
    if re.fullmatch(r"1([.)]) \D+\d+\W* 2\1 .*\s*", text):
        text = re.sub(r"(?<=\d)[,;]? (?=\d+[.)] )", "\n", text)
    lines = text.strip().split("\n")
    marks = [mark.strip() for mark in _BULLET.findall(text)]
    # Answers such as "1. Agree" come again and again, and keep their numbers.
    in_turn = len(set(marks)) == len(marks) or not any(mark[1:] for mark in marks)
    if in_turn and len(marks) >= max(2, sum(map(bool, lines)) - 1):
        text = _BULLET.sub("", text)
    units = [unit for _, unit in _UNIT.findall(text)]
    if len(set(units)) == 1 and len(set(lines)) == len(lines) <= len(units) + 1 > 2:
        text = _UNIT.sub(r"\1", text)  # As in "Bus: 14 pupils".
    text = re.sub(r"(?<=\w) ?(?:\.{4,}|…{2,}) ?(?=\d)", " ", text)
    # The bars of Stata and SAS set off only some of the columns.
    ruled = re.search(r"--[+|]", text) and "|" in text
    return text, bool(ruled and re.search(r"(?<![^\s|])[\d,.]+  +\d|\d\. \| .*\w  +\w", text))


def _with_cells_rejoined(text: str) -> str:
    """A cell with a count above its percentage is copied with the line break, and no quotes."""
    rows: Rows = []
    lines = [line.split("\t") for line in text.split("\n")]
    for first, *rest in lines:
        above = rows[-1][-1].split("\n")[-1] if rows and rows[-1][1:] else ""
        if above and (first.startswith("(") or (rows[1:] and is_value(first) and is_value(above))):
            rows[-1][-1:] = [f"{rows[-1][-1]}\n{first}", *rest]
        else:
            rows.append([first, *rest])
    broken = [len(row) for row in rows if "\n" in "".join(row)]
    widths = [len(row) for row in rows if row[1:]]
    if not broken or set(broken) != {widths[0]} or widths.count(broken[0]) < 3 or '"' in text:
        return text
    return "\n".join("\t".join(f'"{c}"' if "\n" in c else c for c in row) for row in rows)


def printed_lines(text: str) -> list[str]:
    """The lines of a printout, without prompts and rules."""
    text = re.sub(r"^(##|#>)( |$)", "", text, flags=re.MULTILINE)
    if _CUT_SHORT.search(text):
        raise InputError(
            "This printout leaves out some rows or columns. Print the whole table, or save it "
            "as CSV and upload that."
        )
    text = re.sub(r"(?<=\d)[\xa0\u2009\u202f](?=\d{3}\b)", TIE, text)
    text = re.sub(r"(?m)^( *\d+):(?= .*\w  +\w)", r"\1 ", text)  # data.table's row numbers.
    lines = text.expandtabs().replace("\xa0", " ").split("\n")
    return [line for line in lines if not CONSOLE_LINE.match(line)]


def cut_list(lines: list[str]) -> Rows | None:
    """An R vector or one-way table, or a pandas Series; None for anything else."""
    lines = [line for line in lines if line.strip()]
    vector = [line for line in lines if not re.match(r"Time Series:|\w+ = |Levels: ", line)]
    if vector and all(re.match(r" *\[\d+\] ", line) for line in vector):
        return [[token] for line in vector for token in tokens(line.split("]", 1)[1])]
    if len(lines) > 2 and (footer := SERIES_FOOTER.match(lines[-1])):
        return _cut_series([line.rstrip() for line in lines[:-1]], footer[1], footer[2])
    # R gives labels and counts in pairs of equally long lines, each ending in a space.
    name = lines[0].strip() if len(lines) % 2 else ""
    pairs = list(zip(lines[len(lines) % 2 :: 2], lines[len(lines) % 2 + 1 :: 2], strict=True))
    rows = [[name, "value" if "." in "".join(lines[-1:]) else "count"]]
    for labels, counts in pairs:
        ends = [match.end() for match in re.finditer(r"\S+", counts)]
        if (
            not labels.endswith(" ")
            or len(labels) != ends[-1] + 1
            or not re.fullmatch(r"[ \d.]+", counts)
        ):
            return None
        cells = zip([0, *ends], ends, counts.split(), strict=False)
        rows += [[labels[start:end].strip(), count] for start, end, count in cells]
    labels_differ = len({label for label, _ in rows[1:]}) == len(rows) - 1 > 1
    return rows if labels_differ and "  " not in name and _in_order(rows[1:]) else None


def _in_order(rows: Rows) -> bool:
    """R sorts numeric labels, so other numbers are the first row of a typed table."""
    if not all(label.isdecimal() for label, _ in rows):
        return True
    labels = [int(label[:18]) for label, _ in rows]
    return labels == sorted(labels) and (len(labels) > 2 or labels[0] < 2)


def _cut_series(lines: list[str], name: str | None, dtype: str) -> Rows:
    named = len(lines[0]) < len(lines[-1])
    body = lines[named:]
    edge = min(line.rfind(" ") for line in body)
    labels = _cut_labels([line[:edge] for line in body], lines[0] if named else "")
    # pandas leaves out an outer label that is the same as the one above.
    for above, row in pairwise(labels[1:]):
        row[:-1] = [own or upper for own, upper in zip(row[:-1], above, strict=False)]
    heading = name or ("count" if dtype.startswith("int") and named else "value")
    values = [heading, *(line[edge:].strip() for line in body)]
    return [[*row, value] for row, value in zip(labels, values, strict=True)]


def _cut_labels(labels: list[str], names: str) -> Rows:
    """The names and the labels, in several columns if an outer label is left out on some lines."""
    if labels[0].startswith(" ") or not any(label.startswith(" ") for label in labels):
        return [[text.strip()] for text in (names, *labels)]
    return cut([line.rstrip() for line in (names, *labels)])


def cut_crosstab(lines: list[str]) -> Rows | None:
    """A two-way table that names a variable on a line of its own; None for any other."""
    if len(lines) < 3 or not ends_in_value(lines[-1]):
        return None
    first, second, last = lines[0], lines[1], lines[-1]
    indent = len(first) - len(first.lstrip())
    # R: the columns' variable stands above a header that starts with the rows' variable.
    over_header = not second.startswith(" ") or not second[:indent].strip()
    alone = indent and "  " not in first.strip() and last.startswith("  ") and over_header
    if (
        alone
        and len(second) == len(last)
        and all(line[indent : indent + 1] == " " for line in lines[1:])
    ):
        labels = [[line[:indent].strip()] for line in lines[1:]]
        return _with_corner(labels, [line[indent:] for line in lines[1:]], first.strip())
    # pandas and R's ftable: the rows' variable stands below a header that starts with the columns'.
    if not len(second) < len(first) == len(last) or second.startswith(" "):
        return None
    body = lines[2:]
    edges = range(len(second), len(first))
    edge = next((e for e in edges if all(line[e : e + 2] == "  " for line in (first, *body))), None)
    if indent > len(second):  # ftable sets the columns' variable over an empty column.
        edge = first.find(" ", indent)
        edge = (
            edge if edge > 0 and not any(line[indent:edge].strip() for line in body) else indent - 1
        )
    if edge is None or not all(map(ends_in_value, body)) or re.search(r"  [-\d.]+$", second):
        return None
    labels = _cut_labels([line[:edge] for line in body], second)
    return _with_corner(labels, [line[edge:] for line in (first, *body)], first[:edge].strip())


def _with_corner(labels: Rows, cells: list[str], variable: str) -> Rows:
    if len(labels[0]) == 1:
        labels[0] = [f"{labels[0][0] or 'row'}{CORNER}{variable or 'column'}"]
    return [[*left, *right] for left, right in zip(labels, cut(cells), strict=True)]
