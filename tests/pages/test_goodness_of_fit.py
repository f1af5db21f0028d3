import pytest

ROUTE = "goodness_of_fit"


def test_opens_on_mendel_and_says_how_it_read_the_ratio(visit):
    page = visit(ROUTE)
    assert "X² = 0.47, df = 3, p = 0.925" in page.text
    assert "read as ratios and rescaled to the 556 observations" in page.text


def test_three_p_values_stand_side_by_side(visit):
    page = visit(ROUTE, observed="39,176", expected="15%,85%", ordering="probability")
    assert list(page.metrics.values()) == ["0.1 to 0.3", "0.197", "0.214"]


def test_differing_verdicts_are_pointed_out(visit):
    # χ² gives 0.0455; 2 × P(60 or more heads in 100) is 0.0569.
    page = visit(ROUTE, observed="60,40")
    assert list(page.metrics.values()) == ["0.01 to 0.05", "0.0455", "0.0569"]
    assert "The verdicts differ" in page.text


def test_the_table_has_no_answer_past_20_df(visit):
    page = visit(ROUTE, observed=",".join(["10"] * 22))
    assert page.metrics["p from the printed table"] == "No answer"


def test_estimated_parameters_lower_df_but_not_the_exact_p(visit):
    text = visit(ROUTE).set("estimated", 1).text
    assert "df = 2" in text
    assert "does not allow for the estimated parameters" in text


def test_small_expected_counts_put_the_exact_p_in_the_headline(visit):
    assert "exact multinomial test p = 0.453" in visit(ROUTE, observed="5,2").text


@pytest.mark.parametrize(
    ("expected", "message"),
    [("1:1", "4 observed counts but 2 expected"), ("9:3:0:1", "is 0"), ("9:x:3:1", "“x”")],
)
def test_bad_expected_values_are_named_and_kept(visit, expected, message):
    page = visit(ROUTE).set("expected", expected)
    assert message in page.errors
    assert page.app.text_input(key=f"{ROUTE}_expected").value == expected


def test_new_data_do_not_inherit_an_examples_ratio(visit):
    assert "equal shares at α = 0.05 (X² = 28.96" in visit(ROUTE).paste("28, 42, 80").text


def test_an_expected_column_is_used(visit):
    page = visit(ROUTE).paste("type,observed,expected\nA,40,50\nAB,30,25\nB,30,25")
    assert "X² = 4, df = 2, p = 0.135" in page.text


def test_a_fitted_distribution_names_its_estimate_and_its_bootstrap(visit):
    text = visit(ROUTE).set("example", "Horse kicks (Poisson)").text
    assert "mean 0.61 (estimated)" in text
    assert "parametric bootstrap" in text


def test_a_paste_is_read_again_as_values_for_a_distribution(visit):
    values = "\n".join(str(round(10 + (k * 37 % 101) / 10, 1)) for k in range(100))
    page = visit(ROUTE).paste(values).set("fit", "uniform")
    assert "a uniform distribution" in page.text
    assert "a different p for each choice of bins" in page.text
