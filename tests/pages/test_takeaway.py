"""The working and the main chart, as the test pages show them."""

import random

import pandas as pd
import pytest

from core.pvalue import from_simulation
from ui.independence.charts import shares_chart
from ui.inference.working import Decision, Leading


def test_the_working_reads_as_a_course_wants_it(visit):
    """R: chisq.test(matrix(c(21, 35, 29, 15), 2), correct = FALSE) and qchisq(0.95, 1)."""
    query = {"table": "21,29;35,15", "rows": "Cream,Nothing", "columns": "Rash,No rash"}
    text = visit("independence", **query).text
    for part in (
        "“Cream” and “Nothing” have the same shares of “Rash” and “No rash”",
        "Cream 21 (28.00) 29 (22.00) 50 Nothing 35 (28.00) 15 (22.00) 50 Total 56 44 100",
        "Cream · Rash 21 28 -7 1.75",
        "(2 − 1) × (2 − 1) = 1.",
        "7.95 > 3.84, so reject H₀",
    ):
        assert part in text


def test_the_decision_follows_the_exact_test_where_that_leads(visit):
    """R: X² = 4.41 is past the critical value, but fisher.test gives p = 0.08009."""
    text = visit("independence", table="4,1;1,5").text
    assert "4.41 > 3.84" in text
    assert "gives p = 0.0801, which is above α, so do not reject H₀" in text
    assert "so reject" not in text


@pytest.mark.parametrize(
    ("statistic", "wanted"),
    [
        (3.8414, "3.8414 < 3.8415, so do not reject H₀"),
        (3.8415, "3.84150 > 3.84146, so reject H₀"),
        (0.0, "0.00 < 3.84, so do not reject H₀"),
    ],
)
def test_a_close_comparison_shows_enough_digits(statistic, wanted):
    assert Decision(statistic, 1, 0.05).sentences[1].startswith(wanted)


def test_an_unsettled_p_decides_nothing():
    def outcome(p):
        return Decision(9, 1, 0.05, Leading("exact test", p)).sentences[1]

    assert outcome(None) == "The exact test will decide."
    assert "too close to call" in outcome(from_simulation(50, 1000))


def bars(chart):
    return {bar["name"]: bar["x"] for bar in chart.figure["data"]}


def test_the_chart_compares_the_shares_of_either_side():
    counts = pd.DataFrame([[10, 30], [30, 20]], ["a", "b"], ["x", "y"])
    assert bars(shares_chart(counts)) == {"x": [25, 60], "y": [75, 40]}
    assert bars(shares_chart(counts, "columns")) == {"a": [25, 60], "b": [75, 40]}
    layered = pd.concat({"A": counts, "B": counts * 0})
    assert bars(shares_chart(layered, "columns")) == {"a": [25, 60], "b": [75, 40]}


def test_a_rare_event_is_drawn_on_its_own_scale():
    chart = shares_chart(pd.DataFrame([[1, 9999], [4, 9996]], ["a", "b"], ["Polio", "None"]))
    assert bars(chart) == {"Polio": [0.01, 0.04]}
    assert "not drawn" in chart.caption


def test_a_large_table_is_cut_but_its_shares_stay_whole():
    rng = random.Random(1)
    labels = [f"An answer that starts like every other one, number {k}" for k in range(30)]
    counts = pd.DataFrame([[rng.randint(1, 9) for _ in labels] for _ in labels], labels, labels)
    chart = shares_chart(counts)
    assert len(bars(chart)) == 8
    assert pd.DataFrame(bars(chart)).sum(axis=1).tolist() == pytest.approx([100] * 20)
    assert "Of 30 groups, the 20 largest" in chart.caption
    assert "23 rarest" in chart.caption
