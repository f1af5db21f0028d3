"""The report on a layered table, and the Python and R that reproduce its test."""

from dataclasses import replace

from core import PValue
from core.advice import significant
from core.layered import LayeredResult
from core.writing import Table

from ...inference.apa import FINDINGS, apa_chi2, apa_effect, apa_method, apa_p
from ...inference.snippets import DOWNLOADED, MOST_TYPED, r_numbers
from ...inference.working import hypothesis_lines
from ...reports.apa_table import ApaTable
from ...reports.report import Report
from ..analysis import contrast_names, subject, table_title
from ..charts import shares_chart
from .analysis import Split
from .answer import layers_table, split_answer
from .forest import forest_chart
from .tabs import decision, hypotheses, split_tests

# R's exact test holds every possible sum in memory, and multiplies them out.
_R_MOST_EXACT_CASES = 5_000


def split_report(split: Split, exact: PValue | None) -> Report:
    result, alpha, p = split.result, split.state["alpha"], split.lead(exact)
    counts = Table(split.labelled(result.observed), totals="both")
    shares = replace(counts, percent_of=split.contrast.side.removesuffix("s"))
    test, size = "A Cochran–Mantel–Haenszel test", apa_chi2(result.statistic, result.df, result.n)
    if p is exact:
        test, size = f"An exact test within layers{apa_method(p)}", f"N = {result.n:,}"
    figures = f"{size}, {apa_p(p, alpha)}"
    if ratio := split.turned.odds_ratio:
        event, group, reference = contrast_names(split.contrast, split.table)
        odds = apa_effect("common OR", ratio, at_most_one=False)
        figures += f"; for {event} in {group} against {reference}, {odds}"
    return Report(
        "Test of independence within layers",
        split_answer(split, exact),
        forest_chart(split),
        {
            "Counts": counts,
            "Percentages": shares,
            "Tests": split_tests(split, exact, in_full=True),
            "Each layer": Table(layers_table(split, in_full=True), digits=3),
            "Expected counts": Table(split.labelled(result.expected), totals="both", decimals=2),
        },
        f"{test} showed {FINDINGS[significant(p, alpha)]} association between "
        f"{subject(split.table)}{split.within}, {figures}.",
        ApaTable(table_title(split.table), shares, f"{test}: {figures}."),
        {
            "Hypotheses": hypothesis_lines(*hypotheses(split)),
            "Decision": decision(split, exact).sentences,
        },
        [shares_chart(counts.frame, split.contrast.side)],
    )


def split_snippets(split: Split) -> dict[str, str]:
    result = split.turned
    if result.observed.size > MOST_TYPED:
        return _from_download(split.result)
    # R refuses a layer of fewer than two cases.
    counts = result.observed[result.used]
    python = [f"tables = {counts.tolist()!r}"]
    r = [f"cells <- {r_numbers(counts.ravel().tolist())}"]
    return _both(python, r, result, counts.shape)


def _from_download(result: LayeredResult) -> dict[str, str]:
    python = [
        f"# {DOWNLOADED}",
        "import pandas as pd",
        'tables = pd.read_csv("counts.csv", index_col=[0, 1], keep_default_na=False)',
    ]
    r = [f"# {DOWNLOADED}", 'cells <- as.numeric(t(read.csv("counts.csv")[-(1:2)]))']
    return _both(python, r, result, result.observed.shape)


def _both(
    python: list[str], r: list[str], result: LayeredResult, shape: tuple[int, ...]
) -> dict[str, str]:
    python += [
        "",
        "# SciPy has no test for layers; Chi-Square Lab has.",
        "from chisquare_lab import core",
        "result = core.layered_test(tables)",
        "print(result.statistic, result.df, result.p.value)",
    ]
    r += [
        f"tables <- aperm(array(cells, {r_numbers(shape[::-1])}), c(2, 1, 3))",
        "tables <- tables[, , apply(tables, 3, sum) > 1, drop = FALSE]",
    ]
    if result.used.sum() < 2 or result.df < (shape[1] - 1) * (shape[2] - 1):
        r.append("# R's test is left out: it needs two layers, and every contrast in some layer.")
    else:
        r.append("print(mantelhaen.test(tables, correct = FALSE))")
        if result.odds_ratio and result.n <= _R_MOST_EXACT_CASES:
            r.append("print(mantelhaen.test(tables, exact = TRUE))")
    if result.odds_ratio:
        python.append("print(result.odds_ratio, result.exact_p.value)")
    return {"Python": "\n".join(python), "R": "\n".join(r)}
