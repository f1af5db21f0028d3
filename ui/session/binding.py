"""Ties a widget to a value that lives elsewhere, and that other things change too."""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from ..work.sessions import changed_widgets

_LOAD_SECONDS = 30


@dataclass
class _Binding:
    """What the browser may not know yet. It sends every widget's value with every request, and
    Streamlit takes one that is merely out of date for a change.
    """

    loading_until: float = 0.0
    replaced: deque[int] = field(default_factory=partial(deque, maxlen=10))
    connection: str | None = None

    def is_echo(self, value: Any) -> bool:
        """A visitor changes one thing at a time, and a new connection starts with no change."""
        return _digest(value) in self.replaced and (
            changed_widgets() > 1 or self.connection != _connection()
        )


def bound(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: Any,
    keep: Callable[[Any], None],
    /,
    **arguments: Any,
) -> None:
    """Draw a widget that shows ``value`` and hands every change to ``keep``."""
    binding = st.session_state.setdefault(f"{key}_binding", _Binding())

    def take() -> None:
        if not binding.is_echo(sent := st.session_state[key]):
            binding.loading_until = 0.0
            binding.replaced.clear()
            keep(sent)

    if key not in st.session_state:
        st.session_state[key] = value
        binding.loading_until = time.monotonic() + _LOAD_SECONDS
        binding.replaced.clear()
    elif st.session_state[key] != value:
        binding.replaced.append(_digest(st.session_state[key]))
        binding.connection = _connection()
        st.session_state[key] = value
    elif time.monotonic() < binding.loading_until:
        # A value is sent only in the run that sets it. A widget whose script loads later than that
        # would start at its own default, and report that as a change.
        st.session_state[key] = value
    widget(label, key=key, on_change=take, **arguments)


def _digest(value: Any) -> int:
    """A value may be a whole pasted table."""
    return hash(str(value))


def _connection() -> str | None:
    return st.context.headers.get("Sec-WebSocket-Key")
