"""Holds the linear algebra libraries to one thread for a while.

NumPy and SciPy each bring a pool of threads. On many small matrices in turn the two pools mostly
wait for each other, which makes the work tens of times slower.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from importlib import import_module
from typing import Any

# The limit holds for the whole process, so the last of several callers lifts it.
_lock, _limit = threading.Lock(), ExitStack()
_callers = 0


@contextmanager
def one_thread() -> Iterator[None]:
    global _callers
    with _lock:
        if not _callers:
            _limit.enter_context(_libraries().limit(limits=1, user_api="blas"))
        _callers += 1
    try:
        yield
    finally:
        with _lock:
            _callers -= 1
            if not _callers:
                _limit.close()


@cache
def _libraries() -> Any:
    """Finding them is slow, and finds only those that are loaded."""
    import_module("scipy.linalg")
    return import_module("threadpoolctl").ThreadpoolController()
