"""Shares one server between visitors: first answers go first, and few long jobs run at once."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TypeVar

from core.progress import Progress

from .sessions import have_unsent_messages, return_freed_memory

T = TypeVar("T")

JOBS_AT_ONCE = 2
# Work on a larger table is known to be long.
MANY_CELLS = 20_000
# A job starts in the quick lane and must then move on, so short jobs never wait for long ones.
_QUICK_SECONDS = 0.3
_LONGEST_PAUSE = 0.5
_POLL_SECONDS = 0.2
_LOOK_SECONDS = 0.005

_quick_lane = threading.BoundedSemaphore(JOBS_AT_ONCE)
_slow_lane = threading.BoundedSemaphore(JOBS_AT_ONCE)
_drawing: set[int] = set()
_drawing_changed = threading.Condition()
_first_in_line = threading.BoundedSemaphore(1)
_bulks: list[float] = []
_bulks_changed = threading.Condition()


class _SlowLaneFullError(Exception):
    pass


@contextmanager
def drawing(active: bool = True) -> Iterator[None]:
    """While a thread draws a page, other visitors' jobs give way to it."""
    was_active = threading.get_ident() in _drawing
    _set_drawing(active)
    try:
        yield
    finally:
        _set_drawing(was_active)


def step_back(seconds: float, waiting: Callable[[], None]) -> None:
    """Pause this page, and go on with it once the server is idle. ``waiting`` may cancel it.

    Called after its answer, this lets every waiting answer overtake the charts and tabs.
    """
    _set_drawing(False)
    time.sleep(seconds)
    with _turn(_first_in_line, waiting):
        deadline = time.monotonic() + _LONGEST_PAUSE
        while (_drawing or have_unsent_messages()) and time.monotonic() < deadline:
            time.sleep(_LOOK_SECONDS)
        _set_drawing(True)


@contextmanager
def slow_turn(waiting: Callable[[], None], bulk: float = 0) -> Iterator[None]:
    """For work that is known to be long. ``waiting`` is called while in the queue. ``bulk`` is its
    need of memory as a share of the largest input's: what runs at once adds up to 1 at most.
    """
    with drawing(False), _workspace(bulk, waiting), _turn(_slow_lane, waiting):
        yield


def run_in_turn(
    work: Callable[[Progress], T], progress: Progress, waiting: Callable[[], None], bulk: float = 0
) -> T:
    """Run work of unknown length. Either callback may raise to cancel it."""

    def give_way(done: float) -> None:
        progress(done)
        with _drawing_changed:
            _drawing_changed.wait_for(lambda: not _drawing, _LONGEST_PAUSE)

    with drawing(False), _workspace(bulk, waiting):
        try:
            return _start_in_quick_lane(work, give_way, waiting)
        except _SlowLaneFullError:
            # Starting again later, rather than waiting half done, frees the job's memory.
            pass
        with _turn(_slow_lane, waiting):
            return work(give_way)


def _start_in_quick_lane(
    work: Callable[[Progress], T], progress: Progress, waiting: Callable[[], None]
) -> T:
    with ExitStack() as lane:
        lane.enter_context(_turn(_quick_lane, waiting))
        move_at = time.thread_time() + _QUICK_SECONDS

        def move_on_when_slow(done: float) -> None:
            nonlocal move_at
            if time.thread_time() > move_at:
                if not _slow_lane.acquire(blocking=False):
                    raise _SlowLaneFullError
                lane.close()
                lane.callback(_slow_lane.release)
                move_at = float("inf")
            progress(done)

        return work(move_on_when_slow)


@contextmanager
def _turn(lane: threading.BoundedSemaphore, waiting: Callable[[], None]) -> Iterator[None]:
    while not lane.acquire(timeout=_POLL_SECONDS):
        waiting()
    try:
        yield
    finally:
        lane.release()


@contextmanager
def _workspace(bulk: float, waiting: Callable[[], None]) -> Iterator[None]:
    if not bulk:
        yield
        return
    while not _reserve(bulk):
        waiting()
    try:
        yield
    finally:
        # Or the next one's peak would stand on what this one has left.
        return_freed_memory()
        with _bulks_changed:
            _bulks.remove(bulk)
            _bulks_changed.notify_all()


def _reserve(bulk: float) -> bool:
    with _bulks_changed:
        fits = _bulks_changed.wait_for(lambda: not _bulks or sum(_bulks) + bulk <= 1, _POLL_SECONDS)
        if fits:
            _bulks.append(bulk)
        return fits


def _set_drawing(active: bool) -> None:
    with _drawing_changed:
        (_drawing.add if active else _drawing.discard)(threading.get_ident())
        _drawing_changed.notify_all()
