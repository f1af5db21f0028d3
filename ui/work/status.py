"""Tells the browser a little late that a run has started.

That notice makes it draw the whole page again, and a quick answer would have to wait behind it.
"""

import asyncio
from collections.abc import Callable

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from .sessions import running_session

_DELAY_SECONDS = 0.1
_LIFECYCLE = ("new_session", "script_finished", "session_status_changed")


class LateNotice:
    """Passes messages on to ``send``. The notice keeps its order among the lifecycle's messages."""

    def __init__(self, send: Callable[[ForwardMsg], None]) -> None:
        self._send = send
        self._held: tuple[ForwardMsg, asyncio.TimerHandle] | None = None

    def __call__(self, message: ForwardMsg) -> None:
        if message.WhichOneof("type") in _LIFECYCLE:
            self._release()
        if message.session_status_changed.script_is_running:
            timer = asyncio.get_running_loop().call_later(_DELAY_SECONDS, self._release)
            self._held = message, timer
        else:
            self._send(message)

    def _release(self) -> None:
        if self._held:
            (notice, timer), self._held = self._held, None
            timer.cancel()
            self._send(notice)


def delay_running_notice() -> None:
    """For this session's later runs."""
    session = running_session()
    if session and not isinstance(session._enqueue_forward_msg, LateNotice):
        late = LateNotice(session._enqueue_forward_msg)
        session._enqueue_forward_msg = late  # type: ignore[method-assign, assignment]
