"""Bounded stores of results, so that a click repeats no work."""

import hashlib
import pickle
import threading
from collections import OrderedDict
from collections.abc import Callable
from typing import Any

import streamlit as st

_RESULTS_PER_VISITOR = 16


class Store:
    """Keeps the results that were used last."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._results: OrderedDict[bytes, Any] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: bytes) -> Any:
        with self._lock:
            if key in self._results:
                self._results.move_to_end(key)
            return self._results.get(key)

    def put(self, key: bytes, result: Any) -> None:
        with self._lock:
            self._results[key] = result
            while len(self._results) > self._size:
                self._results.popitem(last=False)


def call_key(function: Callable[..., Any], *args: Any, **kwargs: Any) -> bytes:
    """A hash of the whole call. Streamlit's own caches hash only a sample of a large table."""
    call = (function.__module__, function.__qualname__, args, kwargs)
    return hashlib.sha256(pickle.dumps(call)).digest()


def visitor_store() -> Store:
    return st.session_state.setdefault("results", Store(_RESULTS_PER_VISITOR))
