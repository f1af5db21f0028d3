import pytest

from core import cramers_v, goodness_of_fit_test
from core.effects import cohens_w
from ui.inference.verdict import effect_sentence


def test_a_clear_effect_gets_a_word():
    assert "It is large" in effect_sentence("It", "V", cramers_v([[90, 10], [10, 90]]))


@pytest.mark.parametrize(
    "size", [cramers_v([[1, 0], [0, 1]]), cohens_w(goodness_of_fit_test([3] * 30 + [9]))]
)
def test_what_chance_could_give_gets_none(size):
    assert size.value > 0.3
    sentence = effect_sentence("It", "V", size)
    assert not any(word in sentence for word in ("medium", "large", "0 to 0)"))
