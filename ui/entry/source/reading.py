"""Reads a paste or an upload once, and again only when its options change."""

from contextlib import suppress
from dataclasses import replace

import pandas as pd

from core import InputError
from core.reading import ReadOptions, Sheet, build_table, column_names, parse_file, sheet_names

from ...session.cells import cell_text
from ...session.snapshot import from_json, is_saved_analysis
from ...session.source import Reading, Source
from ...session.state import PageState
from ...work.jobs import in_turn

_MANY_BYTES = 200_000


def read(state: PageState, source: Source) -> Reading:
    """A reading that is new also replaces the grid's table."""
    kind = state.spec.kind or ""
    if kind == "frequencies" and state["fit"] != "shares":
        kind = "values"
    if source.reading and source.reading.kind != kind:
        source.options = replace(
            source.options, shape=None, factors=None, value=None, expected=None
        )
    known = source.reading
    is_new = not known or (known.kind, known.asked) != (kind, source.options)
    with in_turn(is_new and len(source.data) > _MANY_BYTES):
        if known and not is_new:
            return known
        reading = source.reading = _read(state, source, kind)
        if reading.table is not None:
            if state.example:
                state.reset(("expected", "estimated") if kind == "frequencies" else ())
            state.replace(reading.table)
            state.notes, state.warnings = reading.notes, reading.warnings
    return reading


def open_upload(state: PageState, name: str, data: bytes) -> None:
    state.sources["upload"] = Source(name, data)
    if is_saved_analysis(data):
        # A damaged file stays as the upload, and is explained when that is read.
        with suppress(InputError):
            state.restore(from_json(state.spec, data))
            state.mode, state.sources["upload"] = "type", Source()


def _read(state: PageState, source: Source, kind: str) -> Reading:
    reading = Reading(kind, source.options, source.options)
    if is_saved_analysis(source.data):
        return _read_saved(state, source, reading)
    try:
        sheet = _parsed(source)
        columns = column_names(sheet, source.options, kind)
        reading = replace(reading, sheets=sheet.sheets, columns=columns)
        result = build_table(sheet, kind, source.options)
    except InputError as error:
        sheets = reading.sheets
        with suppress(InputError):
            sheets = sheets or sheet_names(source.data)
        doubts = (error.setting,) if error.setting else ()
        return replace(reading, error=str(error), sheets=sheets, doubts=doubts)
    return replace(
        reading,
        table=_as_frequencies(result.frame) if kind == "values" else result.frame,
        notes=tuple(text for text in result.notes if text not in result.warnings),
        warnings=result.warnings,
        options=result.options,
        doubts=result.doubts,
    )


def _read_saved(state: PageState, source: Source, reading: Reading) -> Reading:
    try:
        snapshot = from_json(state.spec, source.data)
    except InputError as error:
        return replace(reading, error=f"This saved analysis cannot be opened. {error}")
    return replace(reading, table=snapshot.table)


def _parsed(source: Source) -> Sheet:
    given = source.options
    options = ReadOptions(sheet=given.sheet, encoding=given.encoding, separator=given.separator)
    if source.parsed is None or source.parsed[0] != options:
        source.parsed = options, parse_file(source.data, source.name, options)
    return source.parsed[1]


def _as_frequencies(values: pd.DataFrame) -> pd.DataFrame:
    """Values become labels, so that one grid serves both shares and distributions."""
    labels = pd.Index([cell_text(value) for value in values["value"].tolist()], name="Value")
    return pd.DataFrame({"observed": values["count"].to_numpy()}, index=labels)
