import math

import pytest
from scipy import stats

from core import InputError
from core.fitting import benford_test

COUNTS = [30, 18, 12, 9, 8, 7, 6, 5, 5]


def test_counts_digits_and_amounts_give_one_answer():
    digits = [d for d, count in enumerate(COUNTS, 1) for _ in range(count)]
    amounts = [float(f"{(-1) ** i * d}e{i % 9 - 4}") for i, d in enumerate(digits)]
    wanted = stats.chisquare(COUNTS, [100 * math.log10(1 + 1 / d) for d in range(1, 10)])
    for result in (
        benford_test(range(1, 10), COUNTS),
        benford_test([f"Digit {d}" for d in range(9, 0, -1)], COUNTS[::-1]),
        benford_test(digits),
        benford_test([0, *amounts]),
    ):
        assert (result.observed.tolist(), result.df, result.warnings) == (COUNTS, 8, ())
        assert result.p.value == pytest.approx(wanted.pvalue)


def test_amounts_in_a_narrow_range_and_digits_with_zeros_get_a_warning():
    assert "from 150 to 199" in benford_test(range(150, 200)).warnings[0]
    assert "10 zeros" in benford_test(range(10), [10] * 10).warnings[0]


@pytest.mark.parametrize(("values", "message"), [([0, 0], "no first digit"), ([1, "x"], "“x”")])
def test_bad_amounts_are_explained(values, message):
    with pytest.raises(InputError, match=message):
        benford_test(values)
