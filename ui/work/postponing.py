"""After typing, what stands above the answer is on screen already, and is redrawn after it."""

import threading
from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator


class _Run(threading.local):
    """One for each thread, because an overtaken run goes on for a moment beside the new one."""

    postponed: list[tuple[DeltaGenerator, Callable[[], None]]] | None = None


_run = _Run()


def answer_first() -> None:
    """A widget's callback, which holds for the run that follows it."""
    _run.postponed = []


def postpone(draw: Callable[[], None]) -> None:
    """Draw here: at once, or after ``answer_first`` when the page catches up."""
    place = st.container()
    if _run.postponed is None:
        with place:
            draw()
    else:
        _run.postponed.append((place, draw))


def catch_up() -> None:
    """Call before any wait, or what was postponed fades."""
    postponed, _run.postponed = _run.postponed, None
    for place, draw in postponed or ():
        with place:
            draw()
