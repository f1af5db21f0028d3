import pytest

from ui.small_samples.experiments import PROMPTS

ROUTE = "small_samples"


def test_shows_the_exact_false_alarm_rate(visit):
    # With 2 in each group only 2–0 against 0–2 is significant, either way round: 2 of 16.
    page = visit(ROUTE, size1="2", size2="2", rate1="0.5", rate2="0.5")
    assert "raises a false alarm in 12.5% of studies" in page.text


def test_samples_build_up_and_a_seed_repeats_them(visit):
    page = visit(ROUTE, tab="die", seed="7").click("Draw 100").click("Draw 1")
    assert "201 samples" in page.text
    assert page.text == visit(ROUTE, tab="die", seed="7", samples="201").text
    assert "Draw a sample" in page.click("Start again").text


@pytest.mark.parametrize("query", PROMPTS.values())
def test_each_prompt_opens_its_state(visit, query):
    page = visit(ROUTE, **query)
    assert {name: str(page.state[name]) for name in query} == query
    assert page.app.get("plotly_chart")
