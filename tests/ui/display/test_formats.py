import math

import pytest

from core import PValue
from core.advice import significant
from ui.display.formats import how_often, number, p_equals, probability, span
from ui.inference.apa import apa_p


def exact(value):
    return PValue(value, math.log10(value), value, value, "exact")


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (22.5, "22.5"),
        (1234567.8, "1,234,568"),
        (100.0, "100"),
        (-0.0, "0"),
        (9.99999995e-9, "1e-8"),
        (10**20 + 1, "100,000,000,000,000,000,001"),
        (None, "–"),
        (math.inf, "∞"),
    ],
)
def test_numbers(value, shown):
    assert number(value) == shown


@pytest.mark.parametrize(
    ("log10", "shown"),
    [
        (0, "1"),
        (math.log10(0.9997), "> 0.999"),
        (math.log10(0.0027180), "0.00272"),
        (math.log10(2.1014e-6), "2.1e-6"),
        (-9477.366644070526, "4.3e-9478"),
        (-500.0001, "1.0e-500"),
        (-2e14, "1e-200000000000000"),
    ],
)
def test_no_probability_shows_as_zero(log10, shown):
    assert probability(log10) == shown


@pytest.mark.parametrize("value", [0.04996, 0.050004])
def test_rounding_never_carries_p_onto_alpha(value):
    assert p_equals(exact(value), 0.05) == f"p = {value}"
    assert apa_p(exact(value), 0.05) == f"p = {str(value)[1:]}"


def test_an_upper_bound_is_rounded_up_and_worded_as_one():
    p = PValue(1.04e-5, math.log10(1.04e-5), 0, 1.04e-5, "simulated", 10**5, True)
    assert p_equals(p) == "p < 1.1e-5"
    assert how_often(p).startswith("at most")
    assert significant(p, 1e-6) is None


def test_an_interval_around_alpha_gives_no_verdict():
    assert significant(PValue(0.049, -1.31, 0.047, 0.051, "simulated"), 0.05) is None


def test_the_ends_of_an_interval_differ():
    assert span(0.500012, 0.500034) == "0.50001 to 0.50003"


@pytest.mark.parametrize(
    ("value", "shown"), [(0.0027, "p = .003"), (2e-6, "p < .001"), (1, "p > .999")]
)
def test_apa_p(value, shown):
    assert apa_p(exact(value), 0.05) == shown
