"""Starts and stops servers on loopback."""

import http.client
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
LAUNCH = (sys.executable, str(ROOT / "launcher.py"))
_START_SECONDS = 90


def free_ports(count: int) -> list[int]:
    with ExitStack() as stack:
        sockets = [
            stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)
        ]
        return [bound.getsockname()[1] for bound in sockets]


@contextmanager
def app_server(
    port: int, command: Sequence[str] = LAUNCH, folder: str = "", **options: Any
) -> Iterator[subprocess.Popen[bytes]]:
    """A Streamlit server that answers its health check. ``folder`` is its sub-path."""
    flags = ["--server.headless=true", "--server.address=127.0.0.1", f"--server.port={port}"]
    flags.append(f"--server.baseUrlPath={folder}")
    with running([*command, *flags], **{"stdout": subprocess.DEVNULL, **options}) as process:
        wait_until_healthy(process, port, folder)
        yield process


@contextmanager
def running(command: Sequence[str], **options: Any) -> Iterator[subprocess.Popen[bytes]]:
    process = subprocess.Popen(command, **options)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def wait_until_healthy(process: subprocess.Popen[bytes], port: int, folder: str = "") -> None:
    deadline = time.monotonic() + _START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=5)
        with suppress(OSError):
            connection.request("GET", f"{folder}/_stcore/health")
            if connection.getresponse().status == 200:
                return
        connection.close()
        time.sleep(0.02)
    raise RuntimeError(f"The server for port {port} did not start. Is that port in use?")
