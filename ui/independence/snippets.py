"""A few lines of Python and of R that reproduce the test."""

from core.independence import IndependenceResult

from ..inference.snippets import (
    DOWNLOADED,
    MOST_TYPED,
    R_MOST_SIMULATED,
    SCIPY_MOST_CASES,
    both_languages,
    exact_call,
    r_exact,
    r_numbers,
    r_simulated,
    r_texts,
    short_labels,
)


def independence_snippets(
    result: IndependenceResult, ordering: str | None, budget: str
) -> dict[str, str]:
    """``ordering`` is that of the exact test, where the page's answer uses one."""
    if result.observed.size > MOST_TYPED:
        python = [
            f"# {DOWNLOADED}",
            'table = pd.read_csv("counts.csv", index_col=0, keep_default_na=False)',
        ]
        r = [f"# {DOWNLOADED}", 'table <- as.matrix(read.csv("counts.csv")[-1])']
    else:
        python = [
            "table = pd.DataFrame(",
            f"    {result.observed.tolist()!r},",
            f"    index={short_labels(result.rows)!r},",
            f"    columns={short_labels(result.columns)!r},",
            ")",
        ]
        r = [
            "table <- matrix(",
            f"  {r_numbers(result.observed.ravel().tolist())},",
            f"  nrow = {len(result.rows)}, byrow = TRUE,",
            f"  dimnames = list({r_texts(result.rows)}, {r_texts(result.columns)})",
            ")",
        ]
    python += [
        "result = stats.chi2_contingency(table.astype(float), correction=False)",
        "print(result.statistic, result.dof, result.pvalue)",
    ]
    r.append("print(chisq.test(table, correct = FALSE))")
    if ordering == "probability" and result.df == 1 and result.n <= SCIPY_MOST_CASES:
        python.append("print(stats.fisher_exact(table).pvalue)")
    elif ordering:
        python += exact_call("exact_independence(table", ordering, budget)
    if ordering:
        r.append(_exact_in_r(result, ordering))
    return both_languages(python, r)


def _exact_in_r(result: IndependenceResult, ordering: str) -> str:
    if ordering == "g":
        return "# The exact p is left out: R has no exact test on G."
    if ordering == "pearson":
        return r_simulated("chisq.test(table", result.n)
    if result.df == 1:
        return r_exact("fisher.test(table)", result.n)
    simulated = r_simulated("fisher.test(table", result.n)
    if result.n > R_MOST_SIMULATED:
        return simulated
    return (
        "# R gives up on some tables; it can still simulate those.\n"
        f"tryCatch(print(fisher.test(table)), error = function(e) {{\n  {simulated}\n}})"
    )
