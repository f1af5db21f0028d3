import pytest

from core import cramers_v, exact_goodness_of_fit, goodness_of_fit_test
from core.effects import Estimate
from ui.inference.apa import apa_effect
from ui.inference.verdict import Wording, conclusion, effect_sentence


def test_the_frequency_quoted_is_the_exact_one():
    # 2 × P(X ≤ 4) for X binomial(16, 1/2) is 5034 / 65536.
    rough, exact = goodness_of_fit_test([12, 4]).p, exact_goodness_of_fit([12, 4])
    *_, meaning = conclusion(Wording("", "", "", "In"), rough, 0.05, "", exact)
    assert meaning == "In about 7.7% of samples, by the exact test."


def test_a_null_result_on_many_cases_says_what_it_rules_out():
    size = cramers_v([[333_300, 333_400, 333_300], [333_400, 333_300, 333_300]])
    assert "rule out a true V above 0.002" in effect_sentence("It", "V", size, False)


def test_a_sparse_table_rules_out_nothing_below_its_own_v():
    size = cramers_v([[1 + (i + j) % 4 // 3 * 2 for j in range(15)] for i in range(15)])
    assert size.high < size.value
    assert "too thinly" in effect_sentence("It", "V", size, False)


def test_an_interval_that_has_shrunk_to_nothing_is_never_printed():
    size = cramers_v([[10, 10, 11], [10, 11, 10], [11, 10, 10]])
    assert size.high == 0
    assert apa_effect("V", size, at_most_one=True) == "V = .03"
    assert "0 to 0" not in effect_sentence("It", "V", size, False)


@pytest.mark.parametrize(
    ("figures", "at_most_one", "expected"),
    [
        ((0.3015, 0.1, 0.4975), True, "x = .30, 95% CI [.10, .50]"),
        ((0.0007, 0.0, 0.0021), True, "x = .001, 95% CI [.000, .002]"),
        ((-0.25, -0.5, -0.001), True, "x = -.25, 95% CI [-.50, .00]"),
        ((10.5, 0.5, float("inf")), False, "x = 10.50, 95% CI [0.50, ∞]"),
    ],
)
def test_apa_figures_keep_enough_decimals(figures, at_most_one, expected):
    assert apa_effect("x", Estimate(*figures, ""), at_most_one=at_most_one) == expected
