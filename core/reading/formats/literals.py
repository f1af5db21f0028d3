"""Reads a table that was typed as code: a list or matrix of Python, R or MATLAB, or LaTeX."""

import re

Rows = list[list[str]]
_LONGEST = 200_000
_NUMBERS = r"(?:[\s,]*+(?:[-+]?[\d.]++(?:e[-+]?\d+)?|nan|NaN|NA)(?![^\s,;\])]))++[\s,]*+"
_CALL = re.compile(r"(?:[\w.]+ ?(?:<-|=) ?)?(?:(?:np\.)?array|c)?(?P<inside>[(\[{].*[)\]}])", re.S)
_MATRIX = re.compile(rf"\[(?:\s*\[{_NUMBERS}\],?)++\s*\]")
_ENTRY = r"""\s*+['"]?([^'":,{}]{1,200}?)['"]? ?[:=]\s*+([\d.]++)\s*+(?:,|$)"""
_LABELLED_ROW = re.compile(r"([^\W\d][^:,;\t]{0,80}): +(\d[\d.]*(?:,? +\d[\d.]*)+),? *")


def cut_literal(text: str) -> Rows | None:
    """The rows of cells, or None for any other text."""
    if len(text) > _LONGEST or "\t" in text:
        return None
    text = text.strip()
    return _bracketed(text) or _rows_on_one_line(text) or _labelled_rows(text) or _latex(text)


def _numbers(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _bracketed(text: str) -> Rows | None:
    if not (call := _CALL.fullmatch(text)):
        return None
    inside = re.sub(r"^\((\[.*\])\)$", r"\1", call["inside"], flags=re.S)
    if _MATRIX.fullmatch(inside):
        return [_numbers(row) for row in re.findall(r"\[([^\[\]]*)\]", inside)]
    inside = inside[1:-1]
    if re.fullmatch(f"(?:{_ENTRY})++", inside):
        return [list(entry) for entry in re.findall(_ENTRY, inside)]
    rows = inside.split(";")
    if not all(re.fullmatch(_NUMBERS, row) for row in rows):
        return None
    return [_numbers(row) for row in rows] if rows[1:] else [[n] for n in _numbers(inside)]


def _rows_on_one_line(text: str) -> Rows | None:
    """As in "20 30; 35 15", but not "1 200; 3 400" or "1,5; 2,5"."""
    rows = [row.strip() for row in text.split(";")]
    if len(rows) < 2 or all(re.fullmatch(r"\d{1,3}( \d{3})+", row) for row in rows):
        return None
    if all(re.fullmatch(r"[\d.]+(?:,? +[\d.]+)+", row) for row in rows):
        return [_numbers(row) for row in rows]
    return None


def _labelled_rows(text: str) -> Rows | None:
    """As in "Men: 20, 30", perhaps below a line of headings."""
    first, *rest = [line.strip() for line in text.split("\n") if line.strip()] or [""]
    headed = not _LABELLED_ROW.fullmatch(first)
    matches = [_LABELLED_ROW.fullmatch(line) for line in [first, *rest][headed:]]
    if len(matches) < 2 or not all(matches):
        return None
    rows = [[match[1], *_numbers(match[2])] for match in matches if match]
    return [re.split(r", *" if "," in first else " +", first)] * headed + rows


def _latex(text: str) -> Rows | None:
    if len(re.findall(r"&.*\\\\ *(?:\\hline *)?$", text[:5000], re.MULTILINE)) < 2:
        return None
    text = re.sub(r"\\(?:hline|toprule|midrule|bottomrule)|\\\\", "", text)
    text = re.sub(r"\\(?:textbf|textit|emph)\{([^{}]*)\}", r"\1", text)
    rows = [re.split(r"(?<!\\)&", line) for line in text.split("\n") if "&" in line]
    return [[re.sub(r"\\([&%_$#])", r"\1", cell).strip() for cell in row] for row in rows]
