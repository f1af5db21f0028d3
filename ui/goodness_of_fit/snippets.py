"""A few lines of Python and of R that reproduce the test."""

from core.goodness import GoodnessOfFitResult

from ..inference.snippets import (
    DOWNLOADED,
    MOST_TYPED,
    R_DRAWS,
    both_languages,
    exact_call,
    r_numbers,
    r_texts,
)


def goodness_snippets(
    result: GoodnessOfFitResult, ordering: str | None, budget: str, bootstrapped: bool
) -> dict[str, str]:
    """A fitted distribution is reproduced from its bins and their expected counts."""
    if len(result.labels) > MOST_TYPED:
        python = [
            f"# {DOWNLOADED}",
            'table = pd.read_csv("counts.csv")',
            'observed, expected = table["observed"], table["expected"]',
        ]
        r = [
            f"# {DOWNLOADED}",
            'table <- read.csv("counts.csv")',
            "observed <- table$observed",
            "expected <- table$expected",
        ]
    else:
        counts, expected = result.observed.tolist(), result.expected.tolist()
        python = [
            f"observed = pd.Series({counts!r}, index={list(result.labels)!r})",
            f"expected = {expected!r}",
        ]
        r = [
            f"observed <- setNames({r_numbers(counts)}, {r_texts(result.labels)})",
            f"expected <- {r_numbers(expected)}",
        ]
    estimated = len(result.labels) - 1 - result.df
    if bootstrapped:
        for lines in (python, r):
            lines.append("# This is the χ² p of the fitted bins. The bootstrap p is not redone.")
    python += [
        f"result = stats.chisquare(observed, expected, ddof={estimated})",
        "print(result.statistic, result.pvalue)",
    ]
    r.append("result <- chisq.test(observed, p = expected, rescale.p = TRUE)")
    r.append(
        f"print(c(result$statistic, p = pchisq(result$statistic[[1]], df = {result.df}, "
        "lower.tail = FALSE)))"
    )
    if ordering:
        python += exact_call("exact_goodness_of_fit(observed, expected", ordering, budget)
    if ordering == "pearson":
        r.append("# Near the exact p:")
        r.append(f"print(chisq.test(observed, p = expected, rescale.p = TRUE, {R_DRAWS}))")
    return both_languages(python, r)
