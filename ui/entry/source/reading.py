"""Reads a paste or an upload once, and again only when its options change."""

from contextlib import suppress
from dataclasses import replace

import pandas as pd
import streamlit as st

from core import InputError
from core.progress import Progress
from core.reading import (
    ReadOptions,
    ReadResult,
    Sheet,
    build_table,
    column_names,
    parse_file,
    sheet_names,
)
from core.wording import quoted

from ...session.cells import cell_text
from ...session.snapshot import from_json, is_saved_analysis
from ...session.source import Reading, Source
from ...session.state import PageState
from ...work.jobs import in_turn
from ...work.room import claim

_MANY_BYTES = 200_000
_BULKY_TEXT = 5_000_000
_PARSING_SHARE = 0.9
_COUNTED_FITS = ("shares", "hardy_weinberg")
_AMOUNTS = "amounts"
_DIGITS = 9
_UNSETTLED = "Choose which table you meant."


def read(state: PageState, source: Source) -> Reading:
    """A reading that is new also replaces the grid's table."""
    wanted, known = _wanted(state), source.reading
    if known and known.wanted != wanted:
        source.choose(shape=None, factors=None, value=None, expected=None)
    options = source.options
    is_new = not known or (known.wanted, known.asked) != (wanted, options)
    is_long = is_new and len(source.data) > _MANY_BYTES
    bar = st.empty()
    shown = -1

    def advance(done: float) -> None:
        nonlocal shown
        if is_new and (is_long or 0 < done < 1) and int(100 * done) != shown:
            shown = int(100 * done)
            bar.progress(shown, "Reading your data…")

    with in_turn(is_long, bulky=is_long and _is_bulky(source)):
        if known and not is_new:
            return known
        kind = "values" if wanted == _AMOUNTS else wanted
        reading = _read(state, source, Reading(wanted, kind, options, options), advance)
    # Drawing ends a run that the visitor has left behind, before it can change anything.
    bar.empty()
    source.reading = reading
    if reading.table is not None:
        _take(state, source, reading, reading.table)
    return reading


def shown_source(state: PageState) -> tuple[Source, Sheet, ReadResult] | None:
    """Where the table that the page analyses was read from, unless it is the grid's."""
    source, reading = state.sources.get(state.mode), state.shown
    if source and reading and reading.sheet and reading.result and reading.table is not None:
        return source, reading.sheet, reading.result
    return None


def _wanted(state: PageState) -> str:
    if state.spec.is_one_way and state["fit"] not in _COUNTED_FITS:
        return _AMOUNTS if state["fit"] == "benford" else "values"
    return state.spec.kind or ""


def _is_bulky(source: Source) -> bool:
    """Files that are not text are compressed, so even a small one can unpack to a great deal."""
    return len(source.data) > _BULKY_TEXT or b"\0" in source.data[:4096]


def _take(state: PageState, source: Source, reading: Reading, table: pd.DataFrame) -> None:
    same_data = not _is_other_data(state, source.taken, reading, table)
    origin = "Pasted in" if state.mode == "paste" else f"The file {quoted(source.name)}"
    if len(reading.sheets) > 1:
        origin += f", sheet {quoted(reading.options.sheet)}"
    if reading.options.cells:
        origin += f", cells {reading.options.cells}"
    state.load(table, origin, reading.notes, reading.warnings, same_data=same_data)
    source.taken = Reading(reading.wanted, reading.kind, reading.asked, reading.options)


def _is_other_data(
    state: PageState, before: Reading | None, reading: Reading, table: pd.DataFrame
) -> bool:
    """Settings that describe the data outlast a corrected typo, but not another variable."""
    if state.example:
        return True
    if before is None:
        old = state.table
        alike = old.index.equals(table.index) and old.columns.equals(table.columns)
        return not alike or (old.to_numpy() != table.to_numpy()).sum() > 1
    where = ("sheet", "cells", "factors", "value")
    return before.wanted == reading.wanted and any(
        getattr(before.options, name) != getattr(reading.options, name) for name in where
    )


def _read(state: PageState, source: Source, reading: Reading, progress: Progress) -> Reading:
    if is_saved_analysis(source.data):
        return _read_saved(state, source, reading)
    try:
        sheet = _parsed(source, reading.asked, lambda done: progress(_PARSING_SHARE * done))
        columns = column_names(sheet, reading.asked, reading.kind)
        options = _applicable(reading.asked, columns)
        reading = replace(reading, sheet=sheet, sheets=sheet.sheets, columns=columns)
        kind, result = _build(reading, sheet, options)
    except InputError as error:
        sheets = reading.sheets or sheet_names(source.data)
        doubts = (error.setting,) if error.setting else ()
        return replace(reading, error=str(error), sheets=sheets, doubts=doubts)
    # The reading that won may have found other headings than the first look did.
    columns = column_names(sheet, result.options, kind)
    reading = replace(reading, kind=kind, result=result, options=result.options, columns=columns)
    if result.rivals:
        return replace(reading, candidates=(result, *result.rivals), error=_UNSETTLED)
    return replace(
        reading,
        table=page_table(result),
        notes=tuple(text for text in result.notes if text not in result.warnings),
        warnings=result.warnings,
        doubts=result.doubts,
    )


def _build(reading: Reading, sheet: Sheet, options: ReadOptions) -> tuple[str, ReadResult]:
    result = build_table(sheet, reading.kind, replace(options, classes=reading.kind == "values"))
    # Nine bare numbers are the counts of the first digits, not amounts.
    if reading.wanted == _AMOUNTS and result.frame["count"].sum() == _DIGITS:
        with suppress(InputError):
            return "frequencies", build_table(sheet, "frequencies", replace(options, shape=None))
    return reading.kind, result


def _applicable(options: ReadOptions, columns: tuple[str, ...]) -> ReadOptions:
    """Sets aside chosen columns that other choices have removed, so that they can come back."""
    absent = {
        name: None
        for name in ("value", "expected", "weight", "layer")
        if getattr(options, name) and getattr(options, name) not in columns
    }
    if not set(options.factors or ()) <= set(columns):
        absent["factors"] = None
    if options.layer in (options.factors or ()):
        absent["layer"] = None
    return replace(options, **absent)  # type: ignore[arg-type]


def _read_saved(state: PageState, source: Source, reading: Reading) -> Reading:
    try:
        snapshot = from_json(state.spec, source.data)
    except InputError as error:
        return replace(reading, error=f"This saved analysis cannot be opened. {error}")
    return replace(reading, table=snapshot.table)


def _parsed(source: Source, given: ReadOptions, progress: Progress) -> Sheet:
    options = ReadOptions(sheet=given.sheet, encoding=given.encoding, separator=given.separator)
    if source.parsed:
        asked, sheet = source.parsed
        # An accepted reading spells out the guesses, which is no reason to parse a long file again.
        is_costly = len(source.data) > _MANY_BYTES or sheet.sheets
        if options == asked or (is_costly and options == sheet.options):
            return sheet
    source.parsed = source.reading = None
    claim(source, len(source.data))
    sheet = parse_file(source.data, source.name, options, progress=progress)
    claim(source, len(source.data) + sheet.texts.nbytes + sheet.cells.nbytes + sheet.rows.nbytes)
    source.parsed = options, sheet
    return sheet


def page_table(result: ReadResult) -> pd.DataFrame:
    """Values become labels, so that one grid serves both shares and distributions."""
    values = result.frame
    if not isinstance(values.index, pd.RangeIndex) or list(values.columns) != ["value", "count"]:
        return values
    labels = pd.Index([cell_text(value) for value in values["value"].tolist()], name="Value")
    return pd.DataFrame({"observed": values["count"].to_numpy()}, index=labels)
