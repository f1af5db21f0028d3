"""A few lines of Python and of R that reproduce the test of change, and kappa."""

from core.paired import PairedResult

from ..inference.snippets import DOWNLOADED, MOST_TYPED, both_languages, r_numbers

_MCNEMAR = (
    """b, c = table[0, 1], table[1, 0]
x2, df = (b - c) ** 2 / max(b + c, 1), 1
exact = min(2 * stats.binom.cdf(min(b, c), b + c, 0.5), 1)
mid = exact / 2 + stats.binom.cdf(min(b, c) - 1, b + c, 0.5)
print(exact, mid)  # McNemar's exact p and mid-p""",
    """b <- table[1, 2]; c <- table[2, 1]
x2 <- (b - c)^2 / max(b + c, 1); df <- 1
exact <- min(2 * pbinom(min(b, c), b + c, 0.5), 1)
print(c(exact = exact, mid = exact / 2 + pbinom(min(b, c) - 1, b + c, 0.5)))""",
)
_STUART_MAXWELL = (
    """d = table.sum(axis=1) - table.sum(axis=0)
moves = table + table.T
v = np.diag(moves.sum(axis=1)) - moves
x2, df = d @ np.linalg.pinv(v, 1e-13) @ d, np.linalg.matrix_rank(v)  # Stuart–Maxwell""",
    """d <- rowSums(table) - colSums(table)
moves <- table + t(table)
v <- qr(diag(rowSums(moves)) - moves)
x2 <- sum(d * qr.coef(v, d), na.rm = TRUE); df <- v$rank  # Stuart-Maxwell""",
)
_TAIL = (
    "print(x2, df, stats.chi2.sf(x2, df))",
    "print(c(x2 = x2, df = df, p = pchisq(x2, df, lower.tail = FALSE)))",
)
_KAPPA = (
    """shares = table / table.sum()
chance = shares.sum(axis=1) @ shares.sum(axis=0)
print((shares.trace() - chance) / (1 - chance))  # Cohen's kappa""",
    """shares <- table / sum(table)
chance <- sum(rowSums(shares) * colSums(shares))
print(c(kappa = (sum(diag(shares)) - chance) / (1 - chance)))""",
)
_EXACT = (
    "from chisquare_lab.core.paired import exact_paired\nprint(exact_paired(table).value)",
    "# R has no exact Stuart-Maxwell test built in; the Python snippet gives that p.",
)


def paired_snippets(result: PairedResult, exact: bool) -> dict[str, str]:
    counts, size = result.observed, len(result.labels)
    data = (
        f"table = np.array({counts.tolist()!r}, dtype=float)",
        f"table <- matrix({r_numbers(counts.ravel().tolist())}, {size}, byrow = TRUE)",
    )
    if counts.size > MOST_TYPED:
        data = (
            f'# {DOWNLOADED}\ntable = pd.read_csv("counts.csv").iloc[:{size}, 1:{size + 1}]'
            ".to_numpy(float)",
            f'# {DOWNLOADED}\ntable <- as.matrix(read.csv("counts.csv")[1:{size}, 2:{size + 1}])',
        )
    parts = [data]
    if result.changed:
        parts += [_MCNEMAR if size == 2 else _STUART_MAXWELL, _TAIL]
    parts += [_KAPPA, _EXACT] if exact else [_KAPPA]
    python, r = map(list, zip(*parts, strict=True))
    snippets = both_languages(python, r)
    return snippets | {"Python": f"import numpy as np\n{snippets['Python']}"}
