"""One table, saved, pasted and printed in different ways."""

import codecs
from collections import Counter

import pandas as pd
import pytest

from core import InputError
from tests.core.reading.samples import (
    TRIAL,
    TRIAL_ROWS,
    TRIAL_TEXT,
    as_text,
    cells,
    contents,
    read,
    records,
    said,
    warned,
)

CLEAN = {
    "comma": TRIAL_TEXT,
    "semicolon": as_text(TRIAL_ROWS, ";"),
    "tab": as_text(TRIAL_ROWS, "\t"),
    "pipe": as_text(TRIAL_ROWS, "|"),
    "space": as_text(TRIAL_ROWS, " "),
    "comma and space": as_text(TRIAL_ROWS, ", "),
    "padded": as_text(TRIAL_ROWS, " \xa0;  "),
    "crlf": TRIAL_TEXT.replace("\n", "\r\n"),
    "cr": TRIAL_TEXT.replace("\n", "\r"),
    "doubled cr": TRIAL_TEXT.replace("\n", "\r\r\n"),
    "no last newline": TRIAL_TEXT.strip(),
    "sep line": "sep=;\r\n" + as_text(TRIAL_ROWS, ";"),
    "all quoted": '"group","yes","no"\n"drug","20","30"\n"placebo","35","15"\n',
    "numbers as text": "group,yes,no\ndrug,'20,'30\nplacebo,=\"35\", 15 \n",
    "whole floats": "group,yes,no\ndrug,20.0,30.0\nplacebo,35.00,1.5e1\n",
    "trailing separators": TRIAL_TEXT.replace("\n", ",,\n"),
    "double spacing": TRIAL_TEXT.replace("\n", "\n\n"),
    "empty lines": "group,,yes,no\n,,,\ndrug,,20,30\n,,,\nplacebo,,35,15\n,,,\n",
    "starts at B3": ",,,\n,,,\n,group,yes,no\n,drug,20,30\n,placebo,35,15\n",
    "empty corner": "\tyes\tno\ndrug\t20\t30\nplacebo\t35\t15",
    "lost corner": "yes\tno\ndrug\t20\t30\nplacebo\t35\t15",
    "write.table": '"yes" "no"\n"drug" 20 30\n"placebo" 35 15\n',
    "write.csv": '"","yes","no"\n"drug",20,30\n"placebo",35,15\n',
    "markdown": "| g | yes | no |\n|:--|--:|--:|\n| **drug** | 20 | 30 |\n| placebo | 35 | 15 |",
    "bare markdown": "group | yes | no\n--- | --- | ---\ndrug | 20 | 30\nplacebo | 35 | 15",
    "code fence": f"```csv\n{TRIAL_TEXT}```\n",
    "full width": TRIAL_TEXT.replace("20", "２０"),
    "colons": "yes, no\ndrug: 20, 30\nplacebo: 35, 15",
    "LaTeX": " & yes & no \\\\\n\\hline\n\\textbf{drug} & 20 & 30 \\\\\nplacebo & 35 & 15 \\\\\n",
    "R matrix": "        yes no\ndrug     20 30\nplacebo  35 15\n",
    "R table": "> table(arm, cured)\n         cured\narm       yes no\n"
    "  drug     20 30\n  placebo  35 15\n",
    "knitr": "##          \n##           yes no\n##   drug     20 30\n##   placebo  35 15\n",
    "pandas crosstab": "cured    yes  no\narm             \ndrug      20  30\nplacebo   35  15\n",
    "pandas frame": "     group  yes  no\n0     drug   20  30\n1  placebo   35  15\n",
}
ANNOTATED = {
    "title": ("Trial results\n" + TRIAL_TEXT, "Trial results"),
    "padded title": ("Trial results,,\n,,\n" + TRIAL_TEXT, "Trial results"),
    "title with a comma": ("Table 1. Cures, by arm\n" + TRIAL_TEXT, "Table 1"),
    "two titles": ("Trial\nExported 2024-05-01\n\n" + TRIAL_TEXT, "Exported"),
    "comments": ("# made by hand, twice\n# checked\n" + TRIAL_TEXT, "checked"),
    "source": (TRIAL_TEXT + "Source: clinic records\n", "Source"),
    "note": (TRIAL_TEXT + ",,\nTwo patients left early,,\n", "Two patients"),
    "result": (TRIAL_TEXT + "\np-value,0.0026\n", "p-value"),
    "side note": ("group,yes,no,,\ndrug,20,30,,check this\nplacebo,35,15,,\n", "check this"),
    "second table": (TRIAL_TEXT + "\nExpected,yes,no\ndrug,27.5,22.5\nplacebo,27.5,22.5", "first"),
    "counts with shares": ("g,yes,no\ndrug,20 (40%),30 (60%)\nplacebo,35 (70%),15 (30%)", "40%"),
    "p column": ("g,yes,no,P-value\ndrug,20,30,0.003\nplacebo,35,15,", "P-value"),
    "unit row": ("g,yes,no\n,-,-\ndrug,20,30\nplacebo,35,15", "dashes"),
    "table right below": (TRIAL_TEXT + "Expected,yes,no\ndrug,27,23\nplacebo,28,22", "first"),
    "Stata": (
        "        |     cured\n    arm |   yes     no | Total\n--------+--------------+------\n"
        "   drug |    20     30 |    50\nplacebo |    35     15 |    50\n"
        "--------+--------------+------\n  Total |    55     45 |   100\n",
        "Total",
    ),
    "SPSS": (
        "Arm * Cured\n\t\t\tCured\t\tTotal\n\t\t\tyes\tno\nArm\tdrug\tCount\t20\t30\t50\n"
        "\t\t% within Arm\t40.0%\t60.0%\t100.0%\n\tplacebo\tCount\t35\t15\t50\n"
        "\t\t% within Arm\t70.0%\t30.0%\t100.0%\nTotal\t\tCount\t55\t45\t100\n",
        "percentages",
    ),
    "share column": ("g,yes,no,% yes\ndrug,20,30,40\nplacebo,35,15,70", "% yes"),
}
WORDS = {
    "cp1252": ["Région", "Größe", "très âgé", "año"],
    "cp1250": ["Płeć", "mężczyźni", "żółty", "średni"],
    "cp1251": ["Группа", "лекарство", "плацебо", "здоров"],
    "cp1253": ["Ομάδα", "φάρμακο", "εικονικό", "υγιής"],
    "cp1254": ["Öğrenci", "başarılı", "çalışan", "kadın"],
    "cp932": ["グループ", "男性", "女性", "はい"],
    "gb18030": ["组别", "治疗组", "对照组", "有效"],
    "cp949": ["집단", "남자", "여자", "찬성"],
}


@pytest.mark.parametrize("text", CLEAN.values(), ids=CLEAN)
def test_a_clean_table_reads_without_doubt(text):
    result = read(text)
    assert contents(result) == TRIAL
    assert not result.doubts
    assert not result.warnings


@pytest.mark.parametrize(("text", "skipped"), ANNOTATED.values(), ids=ANNOTATED)
def test_what_surrounds_a_table_is_skipped_with_a_note(text, skipped):
    result = read(text)
    assert contents(result) == TRIAL
    assert skipped in said(result)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_arrives_intact(encoding):
    result = read("é\tда\t否\nnaïve\t1\t2\n🙂\t30\t4\n".encode(encoding))
    assert contents(result) == (["naïve", "🙂"], ["да", "否"], [[1, 2], [30, 4]])


@pytest.mark.parametrize("page", WORDS)
def test_a_code_page_is_guessed_and_named(page):
    corner, first, second, column = WORDS[page]
    result = read(f"{corner};{column};x\r\n{first};1;2\r\n{second};30;4\r\n".encode(page))
    assert contents(result)[:2] == ([first, second], [column, "x"])
    assert "encoding" in result.doubts


def test_the_encoding_can_be_overruled():
    data = "g,a,b\nč,1,2\nx,30,4".encode("cp1250")
    assert read(data, encoding="cp1250").frame.index[0] == "č"
    with pytest.raises(InputError, match="encoding"):
        read(data, encoding="utf-8")


def test_a_mark_before_the_sep_line():
    assert contents(read(codecs.BOM_UTF8 + CLEAN["sep line"].encode())) == TRIAL


def test_quoted_labels_keep_separators_and_line_breaks():
    result = read('g,"yes, often","say ""no"""\n"a;b",1,2\n"two\nlines",30,4\n')
    assert contents(result)[:2] == (["a;b", "two\nlines"], ["yes, often", 'say "no"'])


def test_an_unclosed_quote_is_named():
    with pytest.raises(InputError, match="never closed"):
        read('g,a,b\n"x,1,2\ny,3,4\nz,5,6\n')


def test_aligned_labels_may_hold_spaces():
    frame = pd.DataFrame(
        [[12, 5, 130], [7, 19, 4]],
        index=["New York", "Los Angeles"],
        columns=["Strongly agree", "Agree", "No opinion"],
    )
    assert contents(read(frame.to_string())) == (
        list(frame.index),
        list(frame.columns),
        frame.to_numpy().tolist(),
    )


def test_pandas_prints_and_exports_of_one_table_agree():
    frame = pd.DataFrame(records(), columns=["arm", "cured"])
    margins = pd.crosstab(frame["arm"], frame["cured"], margins=True)
    sizes = frame.groupby(["arm", "cured"]).size()
    for text in (
        margins.to_string(),
        margins.to_csv(),
        repr(sizes),
        repr(frame.value_counts()),
        sizes.to_csv(),
        sizes.reset_index().to_csv(),
        frame.to_csv(),
        frame.to_string(),
    ):
        assert read(text).frame.stack().to_dict() == Counter(records())


def test_a_print_that_is_cut_short_is_refused():
    with pytest.raises(InputError, match="leaves out"):
        read(repr(pd.DataFrame(records(), columns=["arm", "cured"])))


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
def test_bare_numbers_are_all_data(separator):
    result = read(as_text(TRIAL[2], separator))
    assert contents(result) == (["1", "2"], ["1", "2"], TRIAL[2])


def test_labels_on_one_side_only():
    assert contents(read("yes,no\n20,30\n35,15")) == (["1", "2"], *TRIAL[1:])
    assert contents(read("drug,20,30\nplacebo,35,15")) == (TRIAL[0], ["1", "2"], TRIAL[2])


def test_the_header_and_the_row_labels_can_be_overruled():
    text = "9,7,4\n5,20,30\n8,35,15"
    assert cells(read(text)) == [[9, 7, 4], [5, 20, 30], [8, 35, 15]]
    assert contents(read(text, header=True, row_labels=True)) == (["5", "8"], ["7", "4"], TRIAL[2])


def test_a_heading_over_the_columns_names_their_variable():
    result = read(",Cured,\nArm,yes,no\ndrug,20,30\nplacebo,35,15")
    assert contents(result) == TRIAL
    assert (result.frame.index.name, result.frame.columns.name) == ("Arm", "Cured")


@pytest.mark.parametrize(
    "text",
    [
        'g,a,b\nx,"1,200",30\ny,"12,345,678",5',
        "g;a;b\nx;1.200;30\ny;12.345.678;5",
        "g;a;b\nx;1 200;30\ny;12\u202f345\u202f678;5",
        "g\ta\tb\nx\t1'200\t30\ny\t12’345’678\t5",
        "g\ta\tb\nx\t1,200\t30\ny\t1,23,45,678\t5",
    ],
)
def test_thousands_separators(text):
    assert cells(read(text)) == [[1200, 30], [12345678, 5]]


def test_a_decimal_comma_is_never_read_as_thousands():
    text = "g;a;b\nx;0,435;1,250\ny;2,125;3,500"
    assert cells(read(text, "measurements")) == [[0.435, 1.25], [2.125, 3.5]]
    with pytest.raises(InputError, match="0,435"):
        read(text)


def test_an_ambiguous_number_is_flagged_and_can_be_settled():
    text = "g\ta\tb\nx\t1,250\t2,500\ny\t3,125\t4,750"
    assert "decimal" in read(text, "measurements").doubts
    assert cells(read(text, "measurements", decimal="."))[0] == [1250, 2500]
    assert cells(read(text, "measurements", decimal=","))[0] == [1.25, 2.5]


def test_mixed_decimal_marks_get_a_warning():
    assert "mix" in warned(read("g;a;b\nx;1,5;2.5\ny;3,5;4,5", "measurements"))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "nothing to read"),
        (b" \n,,\n", "nothing to read"),
        (b"group,yes,no\n", "no data below"),
        (b"%PDF-1.7", "PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old Excel"),
        (b'[{"a": 1}]', "JSON"),
        (b"PK\x03\x04broken", "damaged"),
        (bytes(range(256)), "neither text"),
        (b"g,a,b\nx,1,\ny,3,4", "Row “x”, column “b” is blank"),
        (b"g,a,b\nx,1,-2\ny,3,4", "negative"),
        (b"g,a,b\nx,1,2.5\ny,3,4", "whole number"),
        (b"g,a,b\nx,1,2O\ny,3,4\nz,5,6", "“2O”"),
        (b"g,a,b\nx,1,200,5\ny,3,4\nz,5,6", "more cells than the header"),
    ],
)
def test_a_refusal_names_its_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


@pytest.mark.parametrize(
    "text",
    [
        "[[20, 30], [35, 15]]",
        "[[20 30]\n [35 15]]",
        "x = np.array([[20, 30],\n       [35, 15]])",
        "[20 30; 35 15]",
        "20, 30; 35, 15",
    ],
)
def test_a_matrix_typed_as_code(text):
    assert cells(read(text)) == TRIAL[2]


def test_rows_added_in_another_encoding_join_their_category():
    result = read("g,r\ncafé,x\nthé,y\ncafé,y\n".encode() + "thé,y\n".encode("cp1252"))
    assert contents(result) == (["café", "thé"], ["x", "y"], [[1, 1], [0, 2]])
    assert "line 5" in warned(result)


def test_a_slip_in_the_first_row_of_bare_numbers_is_pointed_out():
    assert "“3O”" in warned(read("12,3O,7\n35,15,9\n4,8,6"))
    with pytest.raises(InputError, match="no count"):
        read("NA,30,7\n35,15,9")


@pytest.mark.parametrize("label", ["DF", "Email", "ID", "N", "Exp", "Share", "p", "Average"])
def test_a_category_may_be_named_like_something_else(label):
    rows = [["g", "a", label, "b"], ["x", 9, 2, 4], ["y", 7, 30, 5], [label, 6, 8, 1]]
    assert cells(read(as_text(rows))) == [row[1:] for row in rows[1:]]
