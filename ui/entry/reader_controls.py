"""Controls that overrule the reader's guesses."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from core.reading import ENCODINGS, SEPARATORS, SHAPES, ReadOptions

from ..state import PageState, Reading, Source
from ..widgets import bound

_YES_NO = {True: "Yes", False: "No"}
_DECIMALS = {".": "Point (0.5)", ",": "Comma (0,5)"}
_TOTALS = {"keep": "Keep as data", "remove": "Remove"}
_AUTOMATIC = "\0"
_WIDTH = 210


class ReaderControls:
    def __init__(self, state: PageState, source: Source, reading: Reading) -> None:
        self._state, self._source, self._reading = state, source, reading
        self._used = reading.options

    def draw(self) -> None:
        """Pickers that say what to analyse stay in view. The rest unfold when a guess is unsure."""
        reading, used = self._reading, self._used
        picking = bool(used.factors) or bool({"factors", "value"} & set(reading.doubts))
        with st.container(horizontal=True):
            if len(reading.sheets) > 1:
                self._choice("sheet", "Sheet", _same(reading.sheets))
            if picking and len(reading.columns) > 2:
                self._column_pickers()
        unsure = bool(set(reading.doubts) - {"sheet"}) or reading.error is not None
        with (
            st.expander("Change how it is read", expanded=unsure),
            st.container(horizontal=True, vertical_alignment="bottom"),
        ):
            self._choice("shape", "Shape", SHAPES[reading.kind], width=2 * _WIDTH + 16)
            if not (picking and len(reading.columns) > 2):
                self._column_pickers()
            self._choice("header", "The first row holds names", _YES_NO)
            self._choice("row_labels", "The first column holds labels", _YES_NO)
            self._choice("totals", "A last line that looks like totals", _TOTALS)
            if not reading.sheets:
                self._choice("separator", "Separator", SEPARATORS)
            self._choice("decimal", "Decimal mark", _DECIMALS)
            if not reading.sheets and self._state.mode == "upload":
                self._choice("encoding", "Encoding", ENCODINGS)
            self._missing_codes()
            self._draw(st.checkbox, "merge_labels", "Merge labels that differ in case or spacing")

    def _column_pickers(self) -> None:
        columns, kind = self._reading.columns, self._reading.kind
        if not columns:
            return
        chosen = [name for name in self._used.factors or () if name in columns]
        if kind == "measurements" or self._used.shape == "groups":
            label, key = "Factors" if kind == "measurements" else "Groups", self._key("factors")
            bound(
                st.multiselect,
                label,
                key,
                chosen,
                lambda names: self._set("factors", tuple(names) or None),
                options=columns,
                width=2 * _WIDTH + 16,
            )
        elif kind != "values":
            roles = ("Rows from", "Columns from") if kind == "counts" else ("Categories from",)
            for position, role in enumerate(roles):
                self._factor_picker(role, position, chosen, len(roles))
        counted = kind in ("counts", "frequencies")
        if not (counted and self._used.shape in ("records", "groups")):
            self._choice("value", "Counts from" if counted else "Values from", _same(columns))
            if kind == "frequencies":
                self._choice("expected", "Expected from", {"": "No column"} | _same(columns))

    def _factor_picker(self, role: str, position: int, chosen: list[str], needed: int) -> None:
        columns = self._reading.columns

        def keep(name: str | None) -> None:
            if name is None:
                self._set("factors", None)
                return
            names = [*chosen, *(other for other in columns if other not in chosen)][:needed]
            if name in names:
                names[names.index(name)] = names[position % len(names)]
            names[position % len(names)] = name
            self._set("factors", tuple(names))

        value = chosen[position] if position < len(chosen) else None
        key = self._key(f"factor_{position}")
        bound(st.selectbox, role, key, value, keep, options=columns, index=None, width=_WIDTH)

    def _missing_codes(self) -> None:
        def keep(text: str) -> None:
            self._set("missing", tuple(code.strip() for code in text.split(",") if code.strip()))

        codes = ", ".join(self._source.options.missing or ())
        label, key = "Codes that mean missing", self._key("missing")
        bound(st.text_input, label, key, codes, keep, placeholder="99, -1", width=_WIDTH)

    def _choice(
        self, name: str, label: str, choices: Mapping[Any, str], width: int = _WIDTH
    ) -> None:
        chosen = getattr(self._source.options, name)
        guess = choices.get(getattr(self._used, name)) if chosen is None else None
        labels = {_AUTOMATIC: f"Automatic: {guess}" if guess else "Automatic", **choices}
        bound(
            st.selectbox,
            label,
            # The browser keeps showing an option's old label unless the widget is a new one.
            self._key(f"{name}_{guess}"),
            chosen if chosen in choices else _AUTOMATIC,
            lambda value: self._set(name, None if value == _AUTOMATIC else value),
            options=labels,
            format_func=labels.get,
            width=width,
        )

    def _draw(self, widget: Any, name: str, label: str) -> None:
        value = getattr(self._source.options, name)
        bound(widget, label, self._key(name), value, lambda value: self._set(name, value))

    def _key(self, name: str) -> str:
        return self._state.key(f"{self._state.mode}_{name}")

    def _set(self, name: str, value: Any) -> None:
        options = self._source.options
        if name == "sheet":
            options = ReadOptions()
        elif name in ("header", "separator", "encoding", "shape"):
            # These rename the columns or change their roles.
            options = replace(options, factors=None, value=None, expected=None)
        self._source.options = replace(options, **{name: value})


def _same(names: Sequence[str]) -> dict[str, str]:
    return {name: name for name in names}
