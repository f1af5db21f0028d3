"""Streamlit's sessions, seen from the server. It has no public way to list or to close them."""

import asyncio
import ctypes
import gc
import platform
from collections.abc import Collection

import pyarrow as pa
import streamlit as st
from streamlit import runtime
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.session_manager import SessionManager
from streamlit.runtime.state import SessionState

_CLOSING_SECONDS = 10


def current() -> str | None:
    context = get_script_run_ctx(suppress_warning=True)
    return context.session_id if context else None


def running_session() -> AppSession | None:
    manager, session = _manager(), current()
    found = manager.get_active_session_info(session) if manager and session else None
    return found.session if found else None


def has_gone(session: str) -> bool:
    return runtime.exists() and not runtime.get_instance().is_active_session(session)


def stop_if_overtaken() -> None:
    """Streamlit ends a run that a newer one has overtaken when it next touches the session."""
    st.session_state.get("anything")


def changed_widgets() -> int:
    """How many widgets this run's request has given a new value. For a widget's callback."""
    state = _state()
    return sum(map(state._widget_changed, list(state._new_widget_state)))


def is_reported(key: str) -> bool:
    """Whether this run's request holds a widget's value, as it does once its script has loaded."""
    state = _state()
    return state._get_widget_id(key) in state._new_widget_state.states


def _state() -> SessionState:
    context = get_script_run_ctx()
    assert context
    return context.session_state._state


def have_unsent_messages() -> bool:
    """Streamlit sends them one at a time, and falls far behind while any page is being drawn."""
    manager = _manager()
    active = manager.list_active_sessions() if manager else []
    return any(not each.session._browser_queue.is_empty() for each in active)


def _manager() -> SessionManager | None:
    # AppTest's stand-in for the server lists no sessions.
    return getattr(runtime.get_instance(), "_session_mgr", None) if runtime.exists() else None


def waiting_bytes() -> int:
    """The size of the files that have arrived and that no page has taken yet."""
    files = runtime.get_instance().uploaded_file_mgr if runtime.exists() else None
    if not isinstance(files, MemoryUploadedFileManager):
        return 0
    return sum(stat.byte_length for stats in files.get_stats().values() for stat in stats)


def forget_file(file_id: str) -> None:
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)


def close(sessions: Collection[str]) -> None:
    """Close those that are still without a visitor. Never call this on the server's event loop."""
    server = runtime.get_instance()

    async def close_on_loop() -> None:
        for session in filter(has_gone, sessions):
            # Streamlit's loop goes on holding the last session that it sent anything to.
            if found := server._session_mgr.get_session_info(session):
                found.session._session_state = SessionState()
            server.close_session(session)

    loop = server._get_async_objs().eventloop
    asyncio.run_coroutine_threadsafe(close_on_loop(), loop).result(_CLOSING_SECONDS)


def return_freed_memory() -> None:
    """A session is full of cycles, and both allocators keep what is freed until they are asked."""
    gc.collect()
    pa.default_memory_pool().release_unused()
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)
