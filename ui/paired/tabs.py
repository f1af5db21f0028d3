"""The tabs that follow the working: the change, the agreement and the other tests."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from core import PValue
from core.advice import disagreement
from core.advice.paired import (
    clear_of_zero,
    exact_leads,
    few_moves,
    has_interval,
    kappa_is_rough,
)
from core.paired import cohens_kappa
from core.wording import listed
from core.writing import Table

from ..display.formats import number, span
from ..display.tables import show_table
from ..display.text import note, say
from ..inference.exact import OnDemand, TestLine, shown_tests, tests_table
from .analysis import Analysis
from .answer import agreement_sentence, change_sentence


def change_tab(analysis: Analysis, exact: OnDemand) -> None:
    def draw(p: PValue | None) -> None:
        say(change_sentence(analysis))
        show_table(change_table(analysis, p))
        note(*odds_sentences(analysis))

    exact.show_early(draw)


def change_table(analysis: Analysis, exact: PValue | None) -> Table:
    result = analysis.result
    changes = pd.DataFrame(
        [(0 - change.value, -change.high, -change.low) for change in result.differences],
        analysis.shares.index,
        ["Change", "95% from", "95% to"],
    )
    frame = 100 * pd.concat([analysis.shares.add_suffix(" (%)"), changes], axis=1)
    clear = clear_of_zero(result) & bool(analysis.verdict(exact))
    method = "Changes are in percentage points, with Newcombe's intervals for pairs."
    if not analysis.is_2x2:
        method += " In about 95% of samples all the intervals hold at once."
    shaded = " Shaded changes are clear of 0." * bool(clear.any())
    return Table(
        frame, digits=3, marked=np.outer(clear, frame.columns == "Change"), note=method + shaded
    )


def odds_sentences(analysis: Analysis) -> list[str]:
    if not (odds := analysis.result.odds_ratio):
        return []
    first, second = analysis.quoted_labels
    sentence = (
        f"The paired odds ratio, moves from {first} to {second} over moves back, is "
        f"{number(odds.value, 3)} (95% interval {span(odds.low, odds.high)})."
    )
    clear, alpha = not odds.low <= 1 <= odds.high, analysis.state["alpha"]
    parting = disagreement("the odds ratio", clear, analysis.verdict(None), alpha)
    return [sentence, parting] if parting else [sentence]


def agreement_tab(analysis: Analysis) -> None:
    say(agreement_sentence(analysis))
    show_table(agreement_table(analysis))


def agreement_table(analysis: Analysis) -> Table:
    result, kappas = analysis.result, {"Plain": analysis.kappa}
    notes = [
        "Kappa is 1 for perfect agreement and 0 for what chance gives. It is another question than "
        "change: two sides can have equal shares and still disagree on many subjects."
    ]
    if not analysis.is_2x2:
        for weights in ("linear", "quadratic"):
            kappas[f"{weights.capitalize()} weights"] = cohens_kappa(result.observed, weights)
        notes.append(
            "Weights give near misses part credit. They mean something only if this is the "
            f"categories' true order: {listed(result.labels, 8)}."
        )
    if not has_interval(analysis.kappa):
        notes.append("The usual formula gives no interval for such a table.")
    elif kappa_is_rough(result):
        notes.append("Few pairs differ, or few agree outside one category, so intervals are rough.")
    lines = [
        (round(k.value, 12), *((k.low, k.high, k.se) if has_interval(k) else [np.nan] * 3))
        for k in kappas.values()
    ]
    columns = ["Kappa", "95% from", "95% to", "Standard error"]
    frame = pd.DataFrame(lines, pd.Index(list(kappas), name="Weights"), columns)
    return Table(frame, digits=3, note=" ".join(notes))


def tests_tab(analysis: Analysis, exact: OnDemand) -> None:
    result = analysis.result
    if not result.changed:
        say("No pair differs, so no test of change has anything to work on.")
        return
    if analysis.is_2x2:
        reason = "its false alarms stay close to α, while the exact test misses more real changes"
    elif exact_leads(result):
        reason = "too few pairs differ for the χ² curve"
    else:
        reason = "it asks whether the shares changed, and enough pairs differ for it"
    say(f"Report the {analysis.test_name}: {reason}.")

    exact.show_early(lambda p: show_table(all_tests(analysis, p, shown_tests)))
    bowker = "Bowker's test asks whether the moves between each two categories balance."
    if analysis.is_2x2:
        bowker = "With two categories, Bowker's and the Stuart–Maxwell test are McNemar's."
    rough = ["With so few pairs that differ, a χ² p is only rough."] * few_moves(result)
    note(bowker, *rough, "All need pairs that are independent of each other, each counted once.")


def all_tests(
    analysis: Analysis, exact: PValue | None, form: Callable[..., pd.DataFrame] = tests_table
) -> pd.DataFrame:
    table = form(_test_lines(analysis, exact), analysis.result.df, analysis.state["alpha"])
    if analysis.is_2x2:
        table.loc[table.index[0], "Kind of p"] = "exact, with this outcome counted by half"
    else:
        table.loc[table.index[-1], "df"] = analysis.result.symmetry_df
    return table


def _test_lines(analysis: Analysis, exact: PValue | None) -> list[TestLine]:
    result = analysis.result
    if result.mid_p and result.exact_p:
        return [
            ("McNemar, mid-p", None, result.mid_p if result.changed else result.p),
            ("McNemar, exact", None, result.exact_p),
            ("McNemar's X², uncorrected", result.statistic, result.p),
        ]
    lines: list[TestLine] = [("Stuart–Maxwell", result.statistic, result.p)]
    if exact:
        lines.append(("Stuart–Maxwell, exact", None, exact))
    return [*lines, ("Bowker's test of symmetry", result.symmetry_statistic, result.symmetry_p)]
