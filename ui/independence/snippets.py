"""A few lines of Python and of R that reproduce the test."""

from core.independence import IndependenceResult

from ..inference.snippets import (
    DOWNLOADED,
    MOST_TYPED,
    R_DRAWS,
    both_languages,
    exact_call,
    r_numbers,
    r_texts,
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
            f"    index={list(result.rows)!r},",
            f"    columns={list(result.columns)!r},",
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
    if ordering == "probability" and result.df == 1:
        python.append("print(stats.fisher_exact(table).pvalue)")
    elif ordering:
        python += exact_call("exact_independence(table", ordering, budget)
    if ordering == "probability":
        r.append("# R gives up on some tables; it can still simulate those.")
        r.append(
            "print(tryCatch(fisher.test(table, workspace = 2e7),\n"
            f"  error = function(e) fisher.test(table, {R_DRAWS})))"
        )
    elif ordering == "pearson":
        r.append(f"print(chisq.test(table, {R_DRAWS}))  # near the exact p")
    return both_languages(python, r)
