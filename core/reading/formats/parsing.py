"""The costly step: from a file's bytes to a sheet of cells."""

import codecs
import copy
import re
from dataclasses import replace

from ...errors import InputError
from ...limits import MAX_FILE_BYTES
from ...progress import Progress
from ...validation import check_choice
from ...wording import quoted
from ..options import SEPARATORS, ReadOptions, Report
from ..sheet import MAX_LINES, Sheet, sheet_from_rows, too_many_records
from .aligned import split_spaced
from .binary.variables import holds_variables, read_variables
from .binary.workbook import is_workbook, read_workbook, workbook_sheets
from .decoding import decode
from .delimited import split_delimited, split_lines
from .literals import cut_literal
from .separators import guess_separator

_OTHER_FORMATS = {
    rb"%PDF-": "a PDF. Copy the table from it and paste it",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\0|MM\0\*|\0...ftyp": "a picture. Type the "
    "numbers in, or upload the spreadsheet that they came from",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY": "compressed. Unpack it first",
    rb"RD[XA]\d\n|PAR1\x15|SQLite format 3\0|\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": "another "
    "program's data file. Export it as CSV",
    rb".{8}ENCRYPTEDSAV": "an SPSS file with a password. Save it again without one",
    rb"\{\\rtf": "a formatted document. Copy the table from it and paste it",
    rb"(?i:\s*<(\?xml|!doctype|html|table))": "a web page or XML. Copy the table and paste it, or "
    "save it as .xlsx or CSV",
    rb'\s*(\[\s*)?\{\s*"[^"]*"\s*:': "JSON. Export the table as CSV",
}
# This app's downloads start with a byte-order mark, quote every text and no number, and end
# their lines in CR LF. A spreadsheet that saves one again changes that.
_TEXT = rb'"(?:[^"]|"")*+"'
_DOWNLOAD = re.compile(
    rb"%b%b(?:,%b)++\r\n(?:%b,)*+[-\d,\r]" % (codecs.BOM_UTF8, _TEXT, _TEXT, _TEXT)
)
# Stata's bars set off the margins only, and spaces divide the counts.
_STATA_RULE = re.compile(r"^-+\+[-+]+ *\n[^|\n]*\| +[\d,.]+ +\d", re.MULTILINE)


def parse_file(
    data: bytes, name: str, options: ReadOptions | None = None, *, progress: Progress | None = None
) -> Sheet:
    """Depends only on the options ``sheet``, ``encoding`` and ``separator``."""
    data = _checked_bytes(data, name)
    given, progress = options or ReadOptions(), progress or (lambda _: None)
    progress(0)
    if is_workbook(data):
        report = Report(ReadOptions(sheet=given.sheet))
        sheet = read_workbook(data, name, report, progress)
    elif holds_variables(data):
        report, sheet = Report(ReadOptions()), read_variables(data, progress)
    else:
        report = Report(ReadOptions(encoding=given.encoding, separator=given.separator))
        sheet = _read_text(data, report)
    progress(1)
    if not sheet.height:
        if sheet.sheets:
            raise InputError(
                f"The sheet {quoted(report.options.sheet)} is empty. Choose one with a table.",
                setting="sheet",
            )
        raise InputError("There is nothing to read. Enter a table, or choose a file with one.")
    return _reported(sheet, report)


def _reported(sheet: Sheet, report: Report) -> Sheet:
    return replace(
        sheet,
        options=report.options,
        notes=tuple(report.notes),
        warnings=tuple(report.warnings),
        doubts=tuple(report.doubts),
    )


def sheet_names(data: bytes) -> tuple[str, ...]:
    """A workbook's sheets, found without reading their cells; none for any other file."""
    try:
        return workbook_sheets(_checked_bytes(data, "")) if is_workbook(data) else ()
    except InputError:
        return ()


def _checked_bytes(data: bytes, name: str) -> bytes:
    if not isinstance(data, bytes | bytearray | memoryview):
        raise InputError("Give the file's contents as bytes.")
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            f"{quoted(name)} is larger than {MAX_FILE_BYTES >> 20} MB, the limit. "
            "Delete the columns that you do not need, or give the table of counts."
        )
    head = bytes(data[:200]).removeprefix(codecs.BOM_UTF8)
    for signature, what in _OTHER_FORMATS.items():
        if re.match(signature, head, re.DOTALL):
            raise InputError(f"{quoted(name)} is {what}.")
    return bytes(data)


def _read_text(data: bytes, report: Report) -> Sheet:
    separator = report.options.separator
    if separator is not None:
        check_choice(separator, "The separator", SEPARATORS)
    text = decode(data, report)
    verbatim = separator in (None, ",") and bool(_DOWNLOAD.match(data))
    if "\r" in text and not verbatim:
        text = text.replace("\r\n", "\n")
        # A script on Windows may have doubled the CR.
        text = re.sub("\r\n?", "\n", text) if "\r" in text else text
    if "`" in text:
        text = re.sub(r"^```\w* *$", "", text, flags=re.MULTILINE)
    lines = text.count("\n")
    if lines > MAX_LINES and (lines > 2 * MAX_LINES or lines - text.count("\n\n") > MAX_LINES):
        raise too_many_records()
    if declared := re.match(r'"?sep=([,;\t| ])"?[,;\t ]*(?=\n|$)', text, re.IGNORECASE):
        separator, text = separator or declared[1], text[declared.end() :]
    if separator is None and (rows := cut_literal(text)):
        return sheet_from_rows(rows)
    if separator is None and len(text) < 100_000 and _STATA_RULE.search(text):
        text, separator = text.replace("|", " "), " "
        report.use(separator=" ")
    separator = "," if verbatim else separator or guess_separator(text, report)
    if separator == " ":
        return _split_spaced_or_not(text, report)
    report.use(separator=separator)
    sheet = split_lines(text) if separator == "none" else split_delimited(text, separator, report)
    return replace(sheet, verbatim=verbatim)


def _split_spaced_or_not(text: str, report: Report) -> Sheet:
    """Where lines such as "Strongly agree" could go either way, both readings are kept."""
    before = copy.deepcopy(report)
    sheet = split_spaced(text, report)
    if "separator" not in report.doubts:
        return sheet
    before.use(separator="none")
    before.note("Each line was read as one label, with its spaces.", doubt="separator")
    return replace(sheet, undivided=_reported(split_lines(text), before))
