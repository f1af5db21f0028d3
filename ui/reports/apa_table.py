"""A table as a paper prints it, in HTML that keeps its looks when pasted, and as plain text."""

import re
from dataclasses import dataclass, replace
from html import escape

from core.reading.text.labels import escaped
from core.writing import Table

from ..display.formats import MISSING
from ..display.tables import Texts, table_texts

_BASES = {"row": "each row's total", "column": "each column's total", "total": "the grand total"}
_RULE = "1px solid #000"
_FONT = "font-family:'Times New Roman',serif"
# These tell Excel and LibreOffice that a label such as =1+1 or 10-19 is no formula and no date.
_AS_TEXT, _AS_TEXT_STYLE = ' sdnum="1033;0;@"', "mso-number-format:'\\@'"
_SYMBOL = re.compile(r"(?<![\w“'])(?:[NpVwrzG]|OR)(?= (?:=|&lt;|&gt;) )|“[^”]*”")


@dataclass(frozen=True, eq=False)
class ApaTable:
    """With the table's ``percent_of``, each cell reads n (%). ``test`` ends the note."""

    title: str
    table: Table
    test: str = ""

    @property
    def note(self) -> str:
        base = _BASES.get(self.table.percent_of or "")
        if base and self.table.frame.index.nlevels > 1 and self.table.percent_of != "row":
            base += ", within each layer"
        values = f"Values are n (%); percentages are of {base}." if base else ""
        return " ".join(filter(None, [values, self.table.note, self.test]))

    def texts(self) -> Texts:
        texts = table_texts(replace(self.table, percent_of=None))
        if not self.table.percent_of:
            return texts
        cells = [
            [n if share == MISSING else f"{n} ({share})" for n, share in zip(*lines, strict=True)]
            for lines in zip(texts.cells, table_texts(self.table).cells, strict=True)
        ]
        return replace(texts, cells=cells)


def apa_html(apa: ApaTable) -> str:
    """Styles are inline, because word processors drop a style sheet."""
    texts, frame = apa.texts(), apa.table.frame
    side, top = len(texts.names), f"border-top:{_RULE};"
    head = ""
    if frame.columns.name:
        spanner = _cell(
            "th", str(frame.columns.name), f"{top}border-bottom:{_RULE};", frame.shape[1]
        )
        blank = _cell("th", "", top)
        head = f"<tr>{blank * side}{spanner}{blank * (len(texts.headings) - frame.shape[1])}</tr>"
        top = ""
    rules = f"{top}border-bottom:{_RULE};"
    head += "<tr>" + "".join(_cell("th", name, rules, align="left") for name in texts.names)
    head += "".join(_cell("th", heading, rules) for heading in texts.headings) + "</tr>"
    lines = []
    for i, labels, cells in zip(texts.rows, texts.labels, texts.cells, strict=True):
        rule = f"border-bottom:{_RULE};" if i == texts.rows[-1] else ""
        lines.append(
            "".join(_cell("th", label, rule, align="left") for label in labels)
            + "".join(
                _cell("td", text, rule, italic=apa.table.is_marked(i, j))
                for j, text in enumerate(cells)
            )
        )
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    note = f'<p style="{_FONT}"><i>Note.</i> {italic_symbols(apa.note)}</p>' if apa.note else ""
    return (
        f'<p style="{_FONT}"><b>Table 1</b></p>'
        f'<p style="{_FONT}"><i>{escape(_one_line(apa.title))}</i></p>'
        f'<table cellspacing="0" cellpadding="4" style="border-collapse:collapse;{_FONT}">'
        f"<thead>{head}</thead><tbody>{body}</tbody></table>{note}"
    )


def apa_text(apa: ApaTable) -> str:
    """Tabs divide the cells."""
    texts = apa.texts()
    rows = [[*texts.names, *texts.headings]]
    rows += [[*labels, *cells] for labels, cells in zip(texts.labels, texts.cells, strict=True)]
    lines = [["Table 1"], [apa.title], *rows, *[[f"Note. {apa.note}"]] * bool(apa.note)]
    return "".join("\t".join(map(_field, line)) + "\n" for line in lines)


def italic_symbols(text: str) -> str:
    """As HTML, with N, p and the like in italics. A label in quotation marks is left alone."""
    return _SYMBOL.sub(lambda x: x[0] if x[0][0] == "“" else f"<i>{x[0]}</i>", escape(text, False))


def _cell(
    tag: str, text: str, rule: str, span: int = 1, align: str = "center", italic: bool = False
) -> str:
    content, more = escape(_one_line(text)), f' colspan="{span}"' * (span > 1)
    style = f"{rule}padding:3pt 7pt;text-align:{align};font-weight:normal;"
    if tag == "th":
        more, style = more + _AS_TEXT, style + _AS_TEXT_STYLE
    content = f"<i>{content}</i>" if italic else content
    return f'<{tag} align="{align}"{more} style="{style}">{content}</{tag}>'


def _field(text: str) -> str:
    """A spreadsheet would run a formula, and take a leading quote for the start of a field."""
    text = _one_line(text)
    if re.fullmatch(r"-[\d,.e-]+", text):
        return text
    return '"' + text.replace('"', '""') + '"' if text.startswith('"') else escaped(text)


def _one_line(text: str) -> str:
    return " ".join(re.sub(r"[\x00-\x1f]", " ", text).split())
