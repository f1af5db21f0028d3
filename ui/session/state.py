"""What one visitor has entered on one page. It outlives widgets, which a page switch resets."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from .cells import labelled_table
from .example import Example
from .snapshot import Snapshot
from .source import Reading, Source
from .spec import PageSpec


@dataclass
class PageState:
    """``table`` is what the grid holds, and ``shown`` a paste or upload that is on view instead.
    ``own`` keeps the visitor's data behind an example. ``link`` is the query last read or written,
    and ``linked`` the analysis that it stands for. ``answered`` is the table last answered.
    """

    spec: PageSpec
    settings: dict[str, Any]
    table: pd.DataFrame = field(default_factory=pd.DataFrame)
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    example_name: str | None = None
    own: Snapshot | None = None
    mode: str = "type"
    sources: dict[str, Source] = field(default_factory=dict)
    shown: Reading | None = None
    grid_start: pd.DataFrame | None = None
    grid_version: int = 0
    link: dict[str, list[str]] = field(default_factory=dict)
    linked: Snapshot | None = None
    answered: pd.DataFrame | None = None

    def __getitem__(self, setting: str) -> Any:
        return self.settings[setting]

    @property
    def examples(self) -> Mapping[str, Example]:
        return self.spec.examples

    @property
    def example(self) -> Example | None:
        return self.examples.get(self.example_name or "")

    @property
    def data(self) -> pd.DataFrame:
        """The table that the page analyses."""
        return self.shown.table if self.shown and self.shown.table is not None else self.table

    @property
    def data_notes(self) -> tuple[str, ...]:
        return (self.shown or self).notes

    @property
    def data_warnings(self) -> tuple[str, ...]:
        return (self.shown or self).warnings

    def key(self, name: str) -> str:
        return f"{self.spec.route}_{name}"

    def edit(self, table: pd.DataFrame) -> None:
        """Take a change that the grid already shows."""
        self.table, self.example_name, self.own = table, None, None
        self.notes = self.warnings = ()

    def replace(self, table: pd.DataFrame) -> None:
        self.edit(table)
        self.grid_start = None

    def start_empty(self) -> None:
        numbers = range(1, 3 if self.spec.kind == "counts" else 4)
        columns = ["observed"] if self.spec.is_one_way else [f"Column {n}" for n in numbers]
        labels = [f"{self.spec.row_noun} {n}" for n in numbers]
        self.replace(labelled_table([[""] * len(columns) for _ in numbers], [labels], columns))
        self.reset(tuple(name for name in self.spec.about_data if name != "fit"))
        self.mode = "type"

    def open_example(self, name: str) -> None:
        own = self.own
        if self.example_name is None and not self.table.empty:
            own = Snapshot(self.table, {key: self[key] for key in self.spec.about_data})
        self.replace(self.examples[name].table)
        self.example_name, self.own, self.mode = name, own, "type"
        self.reset(self.spec.about_data)
        self.settings |= self.examples[name].settings

    def restore(self, snapshot: Snapshot) -> None:
        if snapshot.table is not None:
            self.replace(snapshot.table)
        self.settings |= snapshot.settings

    def reset(self, settings: tuple[str, ...]) -> None:
        self.settings |= {name: self.spec.settings[name].default for name in settings}


def page_state(spec: PageSpec) -> PageState:
    key = f"{spec.route}_state"
    if key not in st.session_state:
        state = PageState(spec, spec.defaults())
        if state.examples:
            state.open_example(next(iter(state.examples)))
        st.session_state[key] = state
    return st.session_state[key]
