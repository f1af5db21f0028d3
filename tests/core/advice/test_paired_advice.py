import pandas as pd
import pytest

from core import paired_test
from core.advice.paired import leading_p, telling_category

EXACT = object()


@pytest.mark.parametrize(
    ("table", "field"),
    [
        ([[1, 1], [7, 12]], "mid_p"),
        ([[10, 0], [0, 15]], "p"),
        ([[35, 5, 0], [15, 20, 5], [10, 5, 5]], "p"),
        ([[20, 5, 0], [12, 30, 0], [0, 0, 9]], "p"),
        ([[900, 3, 0], [2, 900, 4], [0, 3, 900]], "exact"),
    ],
)
def test_the_leading_p_goes_by_the_pairs_that_differ(table, field):
    result = paired_test(table)
    assert leading_p(result, EXACT) is getattr(result, field, EXACT)


def test_the_answer_speaks_of_the_yes_or_of_the_largest_change():
    labels = ["No", "Yes"]
    assert telling_category(paired_test(pd.DataFrame([[1, 2], [3, 4]], labels, labels))) == 1
    assert telling_category(paired_test([[5, 0, 4], [1, 5, 6], [0, 0, 5]])) == 2
