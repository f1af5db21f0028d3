"""The page's worked examples, with their credits."""

from ..session.example import Example, example_table

_GRADES = "Highest, Second, Third, Lowest"

EXAMPLES = {
    "Approval, a month apart": Example(
        example_table(
            "First survey: Approve, Disapprove",
            "Second survey: Approve, Disapprove",
            [[794, 150], [86, 570]],
        ),
        "The same 1,600 people, asked twice. From Agresti, Categorical Data Analysis (1990).",
    ),
    "Right eye and left eye": Example(
        example_table(
            f"Right eye: {_GRADES}",
            f"Left eye: {_GRADES}",
            [[1520, 266, 124, 66], [234, 1512, 432, 78], [117, 362, 1772, 205], [36, 82, 179, 492]],
        ),
        "Grades of vision of 7,477 women, from Stuart, The Estimation and Comparison of Strengths "
        "of Association in Contingency Tables (1953).",
    ),
    "Two markers": Example(
        example_table(
            "Marker 1: Fail, Pass, Merit",
            "Marker 2: Fail, Pass, Merit",
            [[9, 3, 0], [2, 21, 4], [0, 3, 8]],
        ),
        "Made-up grades for 50 essays.",
    ),
}
