"""Finds the rows and columns that only sum up the others."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...wording import listed, quoted
from ..options import Report
from ..text.words import is_only_total, may_say_total, says_mean, says_out_of, says_total

Values = NDArray[np.float64]
_MOST_TOTALS = 200
_ROUNDING = 0.01  # Printed sums and means of measurements are rounded.
_SLIP = 0.2  # A total this near to the sum is a total with a mistake.


@dataclass(frozen=True, eq=False)
class Totals:
    """Masks of the lines to keep. ``confirmed`` says that totals were found and all add up."""

    rows: NDArray[np.bool_]
    columns: NDArray[np.bool_]
    confirmed: bool


def find_totals(
    values: Values, rows: list[str], columns: list[str], report: Report, *, counts: bool = True
) -> Totals:
    """A label is "" where a line has none."""
    keep = [np.ones(length, dtype=bool) for length in values.shape]
    if report.options.totals == "keep":
        return Totals(keep[0], keep[1], False)
    warnings_before = len(report.warnings)
    sides = ((values, rows, "row"), (values.T, columns, "column"))
    with np.errstate(all="ignore"):
        for mask, (lines, labels, line) in zip(keep, sides, strict=True):
            _remove_labelled(lines, labels, mask, line, report, counts)
        suspects = [
            mask.all() and _last_is_sum(lines)
            for mask, (lines, _, _) in zip(keep, sides, strict=True)
        ]
    both = all(suspect or not mask.all() for suspect, mask in zip(suspects, keep, strict=True))
    # Measurements are often products, and a row for 3 is the sum of the rows for 1 and 2.
    both &= counts or not all(suspects) or min(values.shape) > 3
    for suspect, mask, (_, labels, line) in zip(suspects, keep, sides, strict=True):
        which = f"last {line}" + (f" ({quoted(labels[-1])})" if labels[-1] else "")
        if suspect and (both or report.options.totals == "remove"):
            mask[-1] = False
            unsure = "totals" if all(suspects) and report.options.totals is None else None
            report.note(f"Removed the {which}: it is the total of the others.", doubt=unsure)
        elif suspect:
            report.note(
                f"The {which} equals the sum of the others, and was kept. "
                "If it is a total, remove it.",
                doubt="totals",
            )
    removed = not (keep[0].all() and keep[1].all())
    return Totals(keep[0], keep[1], removed and len(report.warnings) == warnings_before)


def _agree(printed: Values, computed: Values, tolerance: float) -> NDArray[np.bool_]:
    shown = ~np.isnan(printed)
    return np.abs(printed - computed)[shown] <= tolerance * np.abs(computed)[shown]


def _last_is_sum(lines: Values) -> bool:
    if len(lines) < 3 or np.count_nonzero(np.nansum(lines[:-1], axis=1)) < 2:
        return False
    tolerance = 0.0 if (np.nan_to_num(lines) % 1 == 0).all() else 1e-9
    agree = _agree(lines[-1], np.nansum(lines[:-1], axis=0), tolerance)
    return len(agree) >= max(min(2, lines.shape[1]), lines.shape[1] - 1) and bool(agree.all())


def _remove_labelled(
    lines: Values,
    labels: list[str],
    keep: NDArray[np.bool_],
    line: str,
    report: Report,
    counts: bool,
) -> None:
    flagged = [
        i
        for i, label in enumerate(labels)
        if (i < _MOST_TOTALS or i >= len(labels) - _MOST_TOTALS)
        and (may_say_total(label) or (not counts and says_mean(label)))
    ]
    if any(labels) and not labels[-1]:
        flagged.append(len(labels) - 1)
    plain = np.ones(len(labels), dtype=bool)
    plain[[i for i in flagged if says_total(labels[i]) or says_mean(labels[i])]] = False
    removed = []
    for i in flagged:
        label, is_mean = labels[i], not counts and says_mean(labels[i])
        is_middle_grade = label.casefold() == "average" and 0 < i < len(labels) - 1
        groups = _groups_summed(i, keep, plain)
        fewest = 1 if is_only_total(label) and len(labels) > 2 else 2
        sums = [_summary(lines[g], is_mean) for g in groups if g.sum() >= fewest]
        matches = [_agree(lines[i], s, 0.0 if counts else _ROUNDING) for s in sums]
        if not sums or not len(matches[0]):
            keep[i] = not (is_only_total(label) and keep.sum() > 1 and np.isnan(lines[i]).all())
        elif any(match.all() for match in matches) and np.nansum(lines[i]):
            keep[i] = False
        elif (
            is_only_total(label)
            or (is_mean and " " not in label and not is_middle_grade)
            or (says_total(label) and _agree(lines[i], sums[0], _SLIP).all())
        ):
            keep[i] = _keeps_mismatch(lines[i], sums[0], f"{line} {quoted(label)}", report)
            continue
        if not keep[i]:
            removed.append(label or "(no label)")
    if removed:
        line += "s" * (len(removed) > 1)
        # In a single list, "All" may equal "Some" and "None" by chance.
        sure = lines.shape[1] > 1 or all(map(says_total, removed))
        report.note(
            f"Removed the {line} {listed(removed)}, which only summed up the rest.",
            doubt=None if sure else "totals",
        )


def _summary(lines: Values, is_mean: bool) -> Values:
    total = np.nansum(lines, axis=0)
    return total / (~np.isnan(lines)).sum(axis=0) if is_mean else total


def _groups_summed(
    i: int, keep: NDArray[np.bool_], plain: NDArray[np.bool_]
) -> list[NDArray[np.bool_]]:
    """What line i might total: all the data, or the lines just before it or just after it."""
    position = np.arange(len(keep))
    others = keep & (position != i)
    section = np.cumsum(~plain | ~keep | (position == i))
    data = others & plain
    return [data, others, data & (section == section[i] - 1), data & (section == section[i])]


def _keeps_mismatch(printed: Values, computed: Values, which: str, report: Report) -> bool:
    shown = ~np.isnan(printed)
    worst = np.argmax(np.nan_to_num(np.abs(printed - computed)))
    near = _agree(printed, computed, 0.0).mean() >= 0.5 or (
        abs(printed[shown].sum() - computed[shown].sum()) <= _SLIP * abs(computed[shown].sum())
    )
    remove = near or report.options.totals == "remove"
    outcome = (
        "It was removed as a total; check the table for a slip"
        if remove
        else "It was kept as a category; if it is a total, remove it"
    )
    report.warn(
        f"The {which} does not match the rest: it has {printed[worst]:,.10g} where they give "
        f"{computed[worst]:,.10g}. {outcome}.",
        doubt="totals",
    )
    return not remove


def with_remainder(frame: pd.DataFrame, report: Report) -> pd.DataFrame:
    """Turns "cured, total" into cured and not cured, as a test must not count a case twice."""
    if frame.shape[1] != 2 or report.options.totals == "keep":
        return frame
    for part, whole in (frame.columns, frame.columns[::-1]):
        rest = frame[whole] - frame[part]
        if says_out_of(part, whole) and rest.min() >= 0:
            report.warn(
                f"{quoted(whole)} was read as a total that includes {quoted(part)}, and replaced "
                "by the difference. If it is a category, keep the totals as data.",
                doubt="totals",
            )
            return pd.DataFrame({part: frame[part], f"not {part}": rest})
    return frame
