import pytest

from core import InputError
from tests.core.reading.samples import TRIAL, TRIAL_TEXT, cells, contents, read, said, warned


@pytest.mark.parametrize(
    "label",
    ["Total", "TOTALS", "Grand Total", "Sum", "All", "Gesamt", "Totaal", "Razem", "Итого", "合计"],
)
def test_a_labelled_total_is_removed_with_a_note(label):
    for text in (
        f"{TRIAL_TEXT}{label},55,45",
        f"group,yes,no\n{label},55,45\ndrug,20,30\nplacebo,35,15",
        f"group,yes,no,{label}\ndrug,20,30,50\nplacebo,35,15,50",
        f"group,yes,no,{label}\ndrug,20,30,50\nplacebo,35,15,50\n{label},55,45,100",
    ):
        result = read(text)
        assert contents(result) == TRIAL
        assert label in said(result)
        assert not result.warnings


@pytest.mark.parametrize(
    "text",
    [
        "20,30,50\n35,15,50\n55,45,100",
        "20,30,50\n35,15,50\n55,45,",
        "g,yes,no,x\ndrug,20,30,50\nplacebo,35,15,50\nx,55,45,100",
        ",yes,no,\ndrug,20,30,50\nplacebo,35,15,50\n,55,45,100",
    ],
)
def test_both_margins_need_no_label(text):
    result = read(text)
    assert cells(result) == TRIAL[2]
    assert "Removed" in said(result)


@pytest.mark.parametrize("kind", ["counts", "frequencies"])
def test_one_unlabelled_sum_is_kept_and_its_removal_offered(kind):
    text = "colour,count\nred,25\nwhite,25\npink,50"
    assert cells(read(text, kind)) == [[25], [25], [50]]
    assert "totals" in read(text, kind).doubts
    assert cells(read(text, kind, totals="remove")) == [[25], [25]]


def test_a_wrong_total_gets_a_warning():
    result = read(TRIAL_TEXT + "Total,56,45")
    assert contents(result) == TRIAL
    assert "56 where they give 55" in warned(result)


def test_a_category_that_mentions_a_total_stays():
    assert len(read(TRIAL_TEXT + "Total hip replacement,7,9").frame) == 3


def test_totals_can_be_kept():
    assert len(read(TRIAL_TEXT + "Total,55,45", totals="keep").frame) == 3


def test_subtotals_are_removed():
    text = "g,a,b\nw,1,2\nx,3,4\nSubtotal,4,6\ny,5,6\nz,7,8\nSubtotal,12,14\nTotal,16,20"
    assert cells(read(text)) == [[1, 2], [3, 4], [5, 6], [7, 8]]


def test_a_pivot_tables_blanks_are_zero_only_where_its_totals_agree():
    text = "Count of id,Column Labels,,\nRow Labels,a,b,Grand Total\nx,4,,4\ny,3,5,8\n"
    result = read(text + "Grand Total,7,5,12")
    assert contents(result) == (["x", "y"], ["a", "b"], [[4, 0], [3, 5]])
    assert "blank cell as 0" in warned(result)
    with pytest.raises(InputError, match="blank"):
        read(text.replace("4,,4", "4,,5"))


def test_means_beside_measurements_are_removed():
    text = "plot,a,b,Mean\nx,1.0,2.0,1.5\ny,3.0,5.0,4.0\nMean,2.0,3.5,2.75"
    assert cells(read(text, "measurements")) == [[1, 2], [3, 5]]


@pytest.mark.parametrize("text", ["g,a,b\nx,40,60\ny,75,25", "g,a,b\nx,40,75\ny,60,25"])
def test_lines_that_sum_to_100_get_a_warning(text):
    assert "adds up to 100" in warned(read(text))


def test_proportions_are_refused():
    with pytest.raises(InputError, match=r"adds up to 1.*needs counts"):
        read("g,a,b\nx,0.4,0.6\ny,0.75,0.25")


@pytest.mark.parametrize(
    "text",
    [
        "arm,cured,total\ndrug,20,50\nplacebo,35,50",
        "arm,n,cured\ndrug,50,20\nplacebo,50,35",
        "page,visitors,conversions,rate\nA,50,20,0.4\nB,50,35,0.7",
    ],
)
def test_events_out_of_a_total_are_not_counted_twice(text):
    result = read(text)
    assert cells(result) == TRIAL[2]
    assert "difference" in warned(result)
    assert 50 in cells(read(text, totals="keep"))[0]


@pytest.mark.parametrize("headings", ["Y,N", "Control,N", "Residents,Visitors"])
def test_a_larger_category_is_no_total(headings):
    assert cells(read(f"g,{headings}\na,20,50\nb,35,60")) == [[20, 50], [35, 60]]


def test_expected_counts_as_a_row_get_a_warning():
    assert "goodness of fit" in warned(read(",a,b\nObserved,20,30\nExpected,25,25"))


@pytest.mark.parametrize("grand", ["", "Total,,153,67,220"])
def test_the_totals_of_layers_may_be_gathered_at_the_end(grand):
    text = "Site,Arm,W,I,Total\nA,x,18,2,20\nA,y,80,20,100\nB,x,30,20,50\nB,y,25,25,50\n"
    result = read(f"{text}A,Total,98,22,120\nB,Total,55,45,100\n{grand}")
    assert cells(result) == [[18, 2], [80, 20], [30, 20], [25, 25]]
