import io

import openpyxl

from tests.reference import pitfalls
from ui.entry.source import reading

ROUTE = "independence"
TABLE = "group,yes,no\ndrug,20,30\nplacebo,35,15"
ANSWER = "X² = 9.091, df = 1"
FILES = {case["id"]: case for case in pitfalls("file")}


def test_a_paste_survives_a_page_switch_and_reaches_the_grid(visit):
    page = visit(ROUTE).paste(TABLE).go("methods").go(ROUTE)
    assert ANSWER in page.text
    assert page.set("mode", "type").state.table.loc["drug"].tolist() == [20, 30]


def test_an_upload_survives_a_page_switch(visit):
    page = visit(ROUTE).upload("trial.tsv", TABLE.replace(",", "\t").encode())
    assert ANSWER in page.go("methods").go(ROUTE).text


def test_looking_at_an_example_does_not_lose_the_visitors_table(visit):
    page = visit(ROUTE, table="20,30;35,15").set("example", "Titanic survival")
    assert ANSWER not in page.text
    assert ANSWER in page.set("example", "Your own table").text


def test_a_refused_paste_shows_no_stale_answer_and_keeps_its_text(visit):
    text = FILES["file-percentages"]["file_text"]
    page = visit(ROUTE).paste(text)
    assert "counts" in page.errors
    assert not page.metrics
    assert page.app.text_area[0].value == text


def test_what_was_dropped_is_said(visit):
    page = visit(ROUTE).paste("group,yes,no,Total\ndrug,20,30,50\nplacebo,35,15,50")
    assert ANSWER in page.text
    assert "“Total”" in page.text


def test_an_unsure_guess_puts_its_control_in_view_and_keeps_it_there(visit):
    label = "A line that looks like totals"
    page = visit("goodness_of_fit").paste("a,20\nb,25\nc,45")
    assert "df = 2" in page.text
    assert "df = 1" in page.choose(label, "remove").text
    folded = [box.label for section in page.app.expander for box in section.selectbox]
    assert "Decimal mark" in folded
    assert label not in folded


def test_a_code_can_be_marked_missing(visit):
    case = FILES["file-level-emptied"]
    page = visit(ROUTE).paste(case["file_text"]).set("paste_missing", "99")
    assert f"{case['right']['chi2']:.7g}" in page.metrics.values()


def test_columns_of_raw_records_can_be_picked(visit):
    counts = {"drug,yes": 20, "drug,no": 30, "placebo,yes": 35, "placebo,no": 15}
    records = [pair for pair, count in counts.items() for _ in range(count)]
    lines = [f"{'fm'[k % 2]},{pair}" for k, pair in enumerate(records)]
    page = visit(ROUTE).paste("\n".join(["sex,arm,cured", *lines]))
    assert ANSWER in page.choose("Rows from", "arm").choose("Columns from", "cured").text


def test_a_sheet_can_be_picked(visit):
    book = openpyxl.Workbook()
    for sheet, text in ((book.active, "g,a,b\nx,5,6\ny,7,8"), (book.create_sheet("Trial"), TABLE)):
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(saved := io.BytesIO())
    assert ANSWER in visit(ROUTE).upload("b.xlsx", saved.getvalue()).choose("Sheet", "Trial").text


def test_a_file_is_parsed_once(visit, monkeypatch):
    parse, calls = reading.parse_file, []
    monkeypatch.setattr(reading, "parse_file", lambda *a, **k: calls.append(1) or parse(*a, **k))
    visit(ROUTE).upload("t.csv", TABLE.encode()).set("alpha", 0.01).set("upload_missing", "99")
    assert len(calls) == 1
