"""Writes a stored value as the text that its cell shows."""

import re
from datetime import datetime, time

from ...sheet import STORED_NUMBER
from ...text.labels import escaped

DATE, PERCENT = "date", "percent"


def value_text(value: object) -> str:
    if isinstance(value, str):
        # These files need no apostrophe to disarm a label, so this one is part of it.
        return escaped(value) if value.startswith("'") else value
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return number_text(value) if value == value else ""
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return "" if value is None else str(value)


def number_text(number: float, style: str = "") -> str:
    if style == PERCENT:
        return f"{number * 100:.15g}%{STORED_NUMBER}"
    return repr(number).removesuffix(".0").zfill(len(style)) + STORED_NUMBER


def number_styles(formats: list[int], codes: dict[int, str]) -> dict[int, str]:
    """For each of Excel's styles that changes a number's meaning: DATE, PERCENT or leading zeros.

    ``formats`` holds each style's number format, and ``codes`` spells the workbook's own formats.
    """
    from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

    asian_dates = dict.fromkeys([*range(27, 37), *range(50, 59)], "yyyy-mm-dd")
    meanings = {}
    for number, whole_code in (asian_dates | BUILTIN_FORMATS | codes).items():
        code = whole_code[:255]
        if is_date_format(code):
            meanings[number] = DATE
        elif "%" in re.sub(r'"[^"]*"|[\\_].', "", code):
            meanings[number] = PERCENT
        elif re.fullmatch("00+", code):
            meanings[number] = code
    return {style: meanings[number] for style, number in enumerate(formats) if number in meanings}
