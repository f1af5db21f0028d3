"""The page's route and settings."""

from ..session.settings import Choice
from ..session.spec import ALPHA, PageSpec
from .examples import EXAMPLES
from .methods import methods

SPEC = PageSpec(
    "paired",
    "Paired",
    "Did the same subjects change, and do they agree?",
    "You classified each subject twice: before and after, or by two raters. Find out whether the "
    "shares changed, and how well the two agree.",
    "counts",
    {
        "alpha": ALPHA,
        "tab": Choice(
            "Tab",
            {
                "working": "How is it worked out?",
                "change": "What changed?",
                "agreement": "Do they agree?",
                "tests": "Which test?",
                "report": "Report",
            },
        ),
    },
    examples=EXAMPLES,
    methods=methods,
)
