"""One self-contained HTML report, which opens offline and prints well."""

from dataclasses import dataclass
from html import escape

import pandas as pd

from ..display import tables
from ..display.answer import Answer
from ..display.charts import PLOTLY_CONFIG, Chart

_STYLE = f"""
body {{ font: 16px/1.5 system-ui, sans-serif; color: #111; background: #fff; }}
main {{ max-width: 44rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }}
h2 {{ font-size: 1.1rem; margin: 1.6rem 0 .4rem; break-after: avoid; }}
figure {{ margin: 1rem 0; }}
figure, tr {{ break-inside: avoid; }}
figcaption, footer {{ font-size: .85rem; color: #555; }}
footer {{ margin-top: 2rem; }}
.warning {{ border-left: 4px solid #e69f00; padding-left: .7rem; }}
{tables.STYLE}
.numbers {{ max-height: none; margin-bottom: .6rem; }}
@page {{ margin: 18mm; }}
@media print {{
  main {{ margin: 0; padding: 0; }}
  .numbers {{ overflow: visible; }}
  .numbers table {{ font-size: .75rem; }}
}}
"""
# Wider tables continue below, since paper cannot scroll.
_COLUMNS_ON_PAPER = 8
_MOST_CELLS = 250_000
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"


@dataclass(frozen=True, eq=False)
class Report:
    """``tables`` are in the order shown, the data first."""

    title: str
    answer: Answer
    chart: Chart
    tables: dict[str, pd.DataFrame]
    apa: str | None = None


def report_html(report: Report) -> bytes:
    # Only a download needs Plotly's script, which is slow to load.
    import plotly.io

    answer, chart = report.answer, report.chart
    figure = {**chart.figure, "layout": {**chart.figure["layout"], "template": "plotly_white"}}
    plot = plotly.io.to_html(figure, config=PLOTLY_CONFIG, full_html=False, include_plotlyjs=True)
    parts = [
        f"<h1>{escape(report.title)}</h1>",
        f"<p><strong>{escape(answer.lead)}</strong> {escape(answer.rest)}</p>",
        *(f'<p class="warning">{escape(text)}</p>' for text in answer.warnings),
        *([f"<h2>In APA style</h2><p>{escape(report.apa)}</p>"] if report.apa else []),
        "<h2>Notes</h2><ul>" if answer.notes else "<ul>",
        *(f"<li>{escape(text)}</li>" for text in answer.notes),
        f"</ul><figure>{plot}<figcaption>{escape(chart.caption)}</figcaption></figure>",
        *(_section(name, frame) for name, frame in report.tables.items()),
        "<footer>Made with Chi-Square Lab.</footer>",
    ]
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"<title>{escape(report.title)}</title><style>{_STYLE}</style></head>"
        f"<body><main>{''.join(parts)}</main></body></html>"
    ).encode()


def _section(name: str, frame: pd.DataFrame) -> str:
    most_rows = _MOST_CELLS // max(frame.shape[1], 1)
    blocks = (
        tables.table_html(frame.iloc[:, j : j + _COLUMNS_ON_PAPER], digits=6, most_rows=most_rows)
        for j in range(0, frame.shape[1], _COLUMNS_ON_PAPER)
    )
    return f"<h2>{escape(name)}</h2>{''.join(blocks)}"
