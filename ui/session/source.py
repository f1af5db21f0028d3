"""A paste or an upload, and what it was read as."""

from dataclasses import dataclass, field

import pandas as pd

from core.reading import ReadOptions, Sheet


@dataclass(frozen=True, eq=False)
class Reading:
    """A table or an error. ``asked`` are the visitor's options; ``options`` add the guesses."""

    kind: str
    asked: ReadOptions
    options: ReadOptions
    table: pd.DataFrame | None = None
    error: str | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()


@dataclass
class Source:
    """A paste or an upload, with the visitor's corrections to how it is read.

    ``doubted`` names every option that has been in doubt, so that its control stays in one place.
    """

    name: str = ""
    data: bytes = b""
    options: ReadOptions = field(default_factory=ReadOptions)
    parsed: tuple[ReadOptions, Sheet] | None = None
    reading: Reading | None = None
    doubted: set[str] = field(default_factory=set)
