"""A few lines of Python and of R that reproduce a test. Labels appear only as string literals."""

import textwrap
from collections.abc import Iterable
from typing import Any

from core.goodness import GoodnessOfFitResult
from core.independence import IndependenceResult

# Larger data are read from the page's own download.
_MOST_TYPED = 1000
_DOWNLOADED = 'Download the table "Counts" as CSV first.'
_NEEDS_LAB = "# SciPy has no exact test for this; Chi-Square Lab has."
_R_DRAWS = "simulate.p.value = TRUE, B = 1e5"


def independence_snippets(
    result: IndependenceResult, ordering: str | None, budget: str
) -> dict[str, str]:
    """``ordering`` is that of the exact test, where the page's answer uses one."""
    if result.observed.size > _MOST_TYPED:
        python = [
            f"# {_DOWNLOADED}",
            'table = pd.read_csv("counts.csv", index_col=0, keep_default_na=False)',
        ]
        r = [f"# {_DOWNLOADED}", 'table <- as.matrix(read.csv("counts.csv")[-1])']
    else:
        python = [
            "table = pd.DataFrame(",
            f"    {result.observed.tolist()!r},",
            f"    index={list(result.rows)!r},",
            f"    columns={list(result.columns)!r},",
            ")",
        ]
        r = [
            "table <- matrix(",
            f"  {_r_numbers(result.observed.ravel().tolist())},",
            f"  nrow = {len(result.rows)}, byrow = TRUE,",
            f"  dimnames = list({_r_texts(result.rows)}, {_r_texts(result.columns)})",
            ")",
        ]
    python += [
        "result = stats.chi2_contingency(table.astype(float), correction=False)",
        "print(result.statistic, result.dof, result.pvalue)",
    ]
    r.append("print(chisq.test(table, correct = FALSE))")
    if ordering == "probability" and result.df == 1:
        python.append("print(stats.fisher_exact(table).pvalue)")
    elif ordering:
        python += _exact_call("exact_independence(table", ordering, budget)
    if ordering == "probability":
        r.append("# R gives up on some tables; it can still simulate those.")
        r.append(
            "print(tryCatch(fisher.test(table, workspace = 2e7),\n"
            f"  error = function(e) fisher.test(table, {_R_DRAWS})))"
        )
    elif ordering == "pearson":
        r.append(f"print(chisq.test(table, {_R_DRAWS}))  # near the exact p")
    return _both(python, r)


def goodness_snippets(
    result: GoodnessOfFitResult, ordering: str | None, budget: str, bootstrapped: bool
) -> dict[str, str]:
    """A fitted distribution is reproduced from its bins and their expected counts."""
    if len(result.labels) > _MOST_TYPED:
        python = [
            f"# {_DOWNLOADED}",
            'table = pd.read_csv("counts.csv")',
            'observed, expected = table["observed"], table["expected"]',
        ]
        r = [
            f"# {_DOWNLOADED}",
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
            f"observed <- setNames({_r_numbers(counts)}, {_r_texts(result.labels)})",
            f"expected <- {_r_numbers(expected)}",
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
        python += _exact_call("exact_goodness_of_fit(observed, expected", ordering, budget)
    if ordering == "pearson":
        r.append("# Near the exact p:")
        r.append(f"print(chisq.test(observed, p = expected, rescale.p = TRUE, {_R_DRAWS}))")
    return _both(python, r)


def _exact_call(start: str, ordering: str, budget: str) -> list[str]:
    more = "" if budget == "default" else f", budget={budget!r}"
    call = f"print(core.{start}, {ordering!r}{more}).value)"
    return ["", _NEEDS_LAB, "from chisquare_lab import core", call]


def _both(python: list[str], r: list[str]) -> dict[str, str]:
    imports = ["import pandas as pd", "from scipy import stats", ""]
    return {"Python": "\n".join(imports + python), "R": "\n".join(r)}


def _r_numbers(values: Iterable[Any]) -> str:
    # R's console cuts a pasted line at 4,095 bytes.
    return textwrap.fill(f"c({', '.join(map(repr, values))})", 88, subsequent_indent="    ")


def _r_texts(labels: Iterable[str]) -> str:
    texts = [f'"{"".join(map(_r_character, label))}"' for label in labels]
    separator = ", " if sum(map(len, texts)) < 70 else ",\n    "
    return f"c({separator.join(texts)})"


def _r_character(character: str) -> str:
    if character in '"\\':
        return f"\\{character}"
    # An R string cannot hold a zero byte.
    return character if character.isprintable() else f"\\U{{{ord(character) or 0xFFFD:x}}}"
