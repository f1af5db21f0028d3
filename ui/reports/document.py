"""One self-contained HTML report, which opens offline and prints well."""

from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path

from core.writing import Table, as_table

from ..display import tables
from ..display.charts import PLOTLY_CONFIG, Chart
from .apa_table import italic_symbols
from .report import Provenance, Report

# Wider tables continue below, since paper cannot scroll.
FEWEST_COLUMNS_ON_PAPER = 2
_CHARACTERS_ON_PAPER, _CHARACTERS_BETWEEN = 96, 2
_ROWS_KEPT_TOGETHER = 25
# Within the margins of both A4 and Letter. Plotly cannot redraw a chart for the printer.
_CHART_WIDTH = 640
_STYLE = tables.STYLE + Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"


def report_html(report: Report, provenance: Provenance) -> bytes:
    return b"".join(part.encode(errors="replace") for part in _parts(report, provenance))


def _parts(report: Report, provenance: Provenance) -> Iterator[str]:
    answer, title = report.answer, escape(report.title)
    yield (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"<title>{title}</title><style>{_STYLE}</style></head><body><main><h1>{title}</h1>"
    )
    yield from (f'<p class="warning">{escape(text)}</p>' for text in answer.warnings)
    yield f"<p><strong>{escape(answer.lead)}</strong> {escape(answer.rest)}</p>"
    if report.apa:
        yield f"<h2>In APA style</h2><p>{italic_symbols(report.apa)}</p>"
    yield f"<h2>The data</h2>{_paragraphs(provenance.paragraphs)}"
    if provenance.link:
        yield f'<p><a href="{escape(provenance.link)}">Reopen this analysis</a></p>'
    yield _figure(report.chart, with_script=True)
    for heading, paragraphs in report.findings.items():
        yield f"<h2>{escape(heading)}</h2>{_paragraphs(paragraphs)}"
    yield from (_figure(chart, with_script=False) for chart in report.more_charts)
    for name, table in report.tables.items():
        yield from _section(name, as_table(table))
    if answer.notes:
        yield f"<h2>Notes</h2><ul>{''.join(f'<li>{escape(x)}</li>' for x in answer.notes)}</ul>"
    yield "<footer>Made with Chi-Square Lab.</footer></main></body></html>"


def _paragraphs(texts: Iterable[str]) -> str:
    return "".join(f"<p>{escape(text)}</p>" for text in texts)


def _figure(chart: Chart, with_script: bool) -> str:
    # Only a download needs Plotly's script, which is slow to load.
    import plotly.io

    layout = chart.figure["layout"] | {"template": "plotly_white", "width": _CHART_WIDTH}
    plot = plotly.io.to_html(
        chart.figure | {"layout": layout},
        config=PLOTLY_CONFIG | {"responsive": False},
        full_html=False,
        include_plotlyjs=with_script,
    )
    return f"<figure>{plot}<figcaption>{escape(chart.full_caption)}</figcaption></figure>"


def _section(name: str, table: Table) -> Iterator[str]:
    texts = tables.table_texts(table)
    blocks = list(_blocks(texts))
    is_short = len(texts.rows) * len(blocks) <= _ROWS_KEPT_TOGETHER
    yield f'<section class="{"short" * is_short}"><h2>{escape(name)}</h2>'
    yield from (tables.columns_html(texts, columns) for columns in blocks)
    yield f"{tables.note_html(table.note)}</section>"


def _blocks(texts: tables.Texts) -> Iterator[list[int]]:
    """Runs of columns that fit the paper beside the labels."""
    side = sum(map(_width, texts.names, zip(*texts.labels, strict=True)))
    block: list[int] = []
    used = side
    for j, heading in enumerate(texts.headings):
        width = _width(heading, [line[j] for line in texts.cells])
        if used + width > _CHARACTERS_ON_PAPER and len(block) >= FEWEST_COLUMNS_ON_PAPER:
            yield block
            block, used = [], side
        block.append(j)
        used += width
    yield block


def _width(heading: str, cells: Iterable[str]) -> int:
    """Text wraps, but a column much narrower than it is hard to read. Letters outsize digits."""
    longest = max(map(len, cells), default=0)
    return max(min(len(heading) * 5 // 4, 14), min(longest, 24)) + _CHARACTERS_BETWEEN
