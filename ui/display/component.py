"""Registers a component whose script and style live in files, with no build step."""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

_IMPORT = re.compile(r'^import \{[^}]*\} from "(\.[^"]+)";\n', re.MULTILINE)


def component(script: Path, *, isolate_styles: bool = True) -> Callable[..., Any]:
    """The function that mounts ``script``, styled by the .css file of the same name, if any.

    Streamlit loads a script as one module, so the files that it imports by name are put in place
    of their import lines. They share one scope, and their top-level names must differ.
    """

    @cache
    def registered() -> Callable[..., Any]:
        style = script.with_suffix(".css")
        return st.components.v2.component(
            f"{script.parent.name}_{script.stem}",
            js=_with_imports(script.resolve(), set()),
            css=style.read_text("utf-8") if style.exists() else None,
            isolate_styles=isolate_styles,
        )

    # The launcher imports modules before there is a server to register with.
    return lambda **arguments: registered()(**arguments)


def _with_imports(script: Path, included: set[Path]) -> str:
    if script in included:
        return ""
    included.add(script)
    return _IMPORT.sub(
        lambda line: _with_imports((script.parent / line[1]).resolve(), included),
        script.read_text("utf-8"),
    )
