"""Starts two replicas and nginx on loopback, as deploy/nginx.conf describes them."""

import argparse
import os
import re
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from .servers import ROOT, app_server, running, wait_until_healthy

SUB_PATH = "/chisquare"
# nginx, then the replicas, as in nginx.conf.
_PORTS = (8600, 8601, 8602)


def find_nginx() -> str | None:
    return shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")


@contextmanager
def replicas(folder: Path, ports: Sequence[int]) -> Iterator[list[subprocess.Popen[bytes]]]:
    """Yields nginx and the two replicas, in the order of ``ports``. Logs go in ``folder``."""
    nginx = find_nginx()
    if nginx is None:
        raise RuntimeError("nginx is not installed. On Debian: apt install nginx")
    configuration = re.sub(
        r"(?<=127\.0\.0\.1:)\d+",
        lambda port: str(ports[_PORTS.index(int(port[0]))]),
        (ROOT / "deploy" / "nginx.conf").read_text(),
    )
    (folder / "nginx.conf").write_text(configuration)

    # One secret, so that a visitor's upload token is good on either replica.
    environment = {"STREAMLIT_SERVER_COOKIE_SECRET": secrets.token_hex(32), **os.environ}
    with ExitStack() as stack:
        processes = [
            stack.enter_context(app_server(port, folder=SUB_PATH, env=environment))
            for port in ports[1:]
        ]
        command = [
            nginx,
            "-p",
            str(folder),
            "-e",
            "stderr",
            "-c",
            "nginx.conf",
            "-g",
            "daemon off;",
        ]
        proxy = stack.enter_context(running(command))
        wait_until_healthy(proxy, ports[0], SUB_PATH)
        yield [proxy, *processes]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--port", type=int, default=_PORTS[0], help="replicas take the next two")
    port = parser.parse_args().port
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with (
            tempfile.TemporaryDirectory(prefix="chisquare-lab-") as folder,
            replicas(Path(folder), range(port, port + 3)) as (proxy, *_),
        ):
            print(f"Open http://127.0.0.1:{port}{SUB_PATH}/ (logs in {folder})", flush=True)
            proxy.wait()
    except KeyboardInterrupt:
        pass
    except RuntimeError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
