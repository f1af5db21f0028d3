"""Reruns the paper's censoring experiment many times, or hides values below a detection limit."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from ...progress import Progress
from ...validation import check_choice, check_whole
from ..data.design import Design
from ..data.structure import Structure
from ..data.table import Floats, Mask, Measurements, complete_measurements
from ..fill import fill_table
from ..published.converged import check_values, fit_batch
from ..published.criteria import METHODS, unit_of
from ..stages import never_backwards, stage
from .censoring import checked_shape, draw_masks, generator, without_smallest
from .cost import BUDGET, fill_cost
from .scoring import covered, left_out, mean, rms

_BATCH_CELLS = 20_000
_DETECTION_STEPS = 10


@dataclass(frozen=True, eq=False)
class Experiment:
    """``summary`` has a row for each setting and method.

    Its columns are ``extra`` (``hidden`` under a detection limit), ``method``, ``kept`` (the mean
    number of cells), ``draws``, ``not_connected`` (a share), ``rmse``, ``bias`` and ``coverage``.
    The last three pool the hidden cells that were scored, and are NaN where there were none.
    """

    summary: pd.DataFrame
    not_connected: float
    notes: tuple[str, ...]


def most_draws(shape: Any, methods: Iterable[str] = METHODS, *, positive: bool = True) -> int:
    """The most draws in all that one experiment may take: about 15 seconds' worth.

    Tables with zeros or negative values (``positive=False``) cannot be fitted in batches.
    """
    sizes = checked_shape(shape)
    cost = sum(fill_cost(sizes, method, batched=positive) for method in _checked_methods(methods))
    return max(1, int(BUDGET / cost))


def simulate_censoring(
    complete: Any,
    extras: Iterable[int],
    draws: int,
    *,
    seed: int | None = 0,
    methods: Iterable[str] = METHODS,
    progress: Progress | None = None,
) -> Experiment:
    """Censors as the paper does, ``draws`` times for each number of extra cells in ``extras``.

    Draws that are not connected are counted and not scored.
    """
    table, chosen = complete_measurements(complete), _checked_methods(methods)
    shape = table.values.shape
    settings = _checked_settings(extras, "number of extra cells", math.inf)
    draws = check_whole(draws, "The number of draws", 1)
    _check_budget(table, chosen, draws * len(settings), "draws")
    rng, batch = generator(seed), max(1, _BATCH_CELLS // table.values.size)

    def batches(extra: int) -> Iterator[Mask]:
        for done in range(0, draws, batch):
            yield draw_masks(shape, extra, min(batch, draws - done), rng)

    trial = _Trial(table, chosen, draws * len(settings), progress, only_connected=True)
    return trial.run("extra", {extra: batches(extra) for extra in settings})


def simulate_detection_limit(
    complete: Any,
    hidden: Iterable[int] | None = None,
    *,
    methods: Iterable[str] = METHODS,
    progress: Progress | None = None,
) -> Experiment:
    """Hides the smallest values, as many as each number in ``hidden``: by default, up to half.

    A limit soon hides a whole row, so the cells that can still be determined are scored.
    """
    table, chosen = complete_measurements(complete), _checked_methods(methods)
    size = table.values.size
    if hidden is None:
        steps = min(_DETECTION_STEPS, _allowed(table, chosen))
        hidden = np.ceil(np.arange(1, steps + 1) * (size // 2) / steps).astype(int).tolist()
    settings = _checked_settings(hidden, "number of hidden cells", size - 1)
    _check_budget(table, chosen, len(settings), "detection limits")
    trial = _Trial(table, chosen, len(settings), progress, only_connected=False)
    return trial.run("hidden", {n: [without_smallest(table.values, n)[None]] for n in settings})


class _Trial:
    """Fills batches of masks by each method and tallies the errors."""

    def __init__(
        self,
        table: Measurements,
        methods: Sequence[str],
        total: int,
        progress: Progress | None,
        only_connected: bool,
    ) -> None:
        self.table, self.total, self.only_connected = table, total, only_connected
        self.progress = never_backwards(progress)
        self.design = Design(table.values.shape)
        self.done = 0
        self.methods, self.notes = [], []
        for method in methods:
            try:
                check_values(table, method)
                self.methods.append(method)
            except InputError as error:
                self.notes.append(left_out(method, error))
        if not self.methods:
            raise InputError(" ".join(self.notes))
        self.failures = dict.fromkeys(self.methods, 0)

    @np.errstate(all="ignore")
    def run(self, setting_name: str, batches: dict[int, Iterable[Mask]]) -> Experiment:
        rows = [
            {setting_name: setting, **row}
            for setting, masks in batches.items()
            for row in self._score(masks)
        ]
        summary = pd.DataFrame(rows).astype(dict.fromkeys(["rmse", "bias", "coverage"], float))
        not_connected = float(summary["not_connected"].mean())
        if not_connected:
            self.notes.append(
                "Draws that were not connected are not scored."
                if self.only_connected
                else "Hidden cells that the rest cannot determine are not scored."
            )
        self.notes += [
            f"{METHODS[method]} found no fit for {count:,} of the masks, which its scores omit."
            for method, count in self.failures.items()
            if count
        ]
        if self.progress:
            self.progress(1.0)
        return Experiment(summary, not_connected, tuple(self.notes))

    def _score(self, batches: Iterable[Mask]) -> list[dict[str, Any]]:
        truth = self.table.values
        errors = {method: [np.empty(0)] for method in self.methods}
        hits = {method: [np.empty(0)] for method in self.methods}
        draws = kept = connected = 0
        for masks in batches:
            whole = Structure(self.design, masks).connected
            scored = masks[whole] if self.only_connected else masks
            start, self.done = self.done, self.done + len(masks)
            progress = stage(self.progress, start / self.total, self.done / self.total)
            for method in self.methods if len(scored) else ():
                fitted, inside = self._fill(scored, method, progress)
                errors[method].append((fitted - truth)[~scored])
                hits[method].append(inside[~scored])
            if progress:
                progress(1.0)
            draws, kept, connected = draws + len(masks), kept + masks.sum(), connected + whole.sum()
        return [
            {
                "method": method,
                "kept": kept / draws,
                "draws": draws,
                "not_connected": 1 - connected / draws,
                "rmse": rms(np.concatenate(errors[method])),
                "bias": mean(np.concatenate(errors[method])),
                "coverage": mean(np.concatenate(hits[method])),
            }
            for method in self.methods
        ]

    def _fill(self, masks: Mask, method: str, progress: Progress | None) -> tuple[Floats, Floats]:
        """The fitted tables, and whether each interval holds its true value."""
        truth = self.table.values
        fitted, inside = np.full(masks.shape, np.nan), np.full(masks.shape, np.nan)
        # One method does nearly all the work, so the others only keep the bar alive.
        waiting = stage(progress, 0, 0)
        if method != "best" and (truth > 0).all():
            unit, structure = unit_of(truth), Structure(self.design, masks)
            minimum = fit_batch(truth / unit, structure, method, waiting)
            usable = minimum.converged
            fitted[usable] = np.where(structure.determined, minimum.fitted * unit, np.nan)[usable]
            self.failures[method] += int((~usable).sum())
            return fitted, inside
        for k, mask in enumerate(masks):
            share = stage(progress, k / len(masks), (k + 1) / len(masks))
            try:
                fill = fill_table(
                    self.table.keeping(mask),
                    Structure(self.design, mask[None]),
                    method,
                    progress=share if method == "best" else waiting,
                )
            except InputError:
                fill = None
            if fill and (fill.converged or method == "best"):
                fitted[k], inside[k] = fill.fitted, covered(truth, fill)
            else:
                self.failures[method] += 1
        return fitted, inside


def _checked_methods(methods: Any) -> list[str]:
    given = list(methods) if pd.api.types.is_list_like(methods) else [methods]
    for method in given:
        check_choice(method, "A method", METHODS)
    if not given:
        raise InputError("No method is chosen. Choose at least one.")
    return list(dict.fromkeys(given))


def _checked_settings(settings: Any, name: str, highest: float) -> list[int]:
    given = list(settings) if pd.api.types.is_list_like(settings) else [settings]
    if not given:
        raise InputError(f"Give at least one {name}.")
    return list(dict.fromkeys(check_whole(n, f"The {name}", 0, highest) for n in given))


def _allowed(table: Measurements, methods: Sequence[str]) -> int:
    return most_draws(table.values.shape, methods, positive=bool((table.values > 0).all()))


def _check_budget(table: Measurements, methods: Sequence[str], total: int, what: str) -> None:
    if total > (allowed := _allowed(table, methods)):
        raise InputError(
            f"That makes {total:,} {what} in all, and the limit for this table is {allowed:,}. "
            f"Use fewer {what} or fewer methods."
        )
