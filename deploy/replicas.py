"""Starts two replicas and nginx on loopback, as deploy/nginx-site.conf describes them."""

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
_SITE = ROOT / "deploy" / "nginx-site.conf"
# nginx, then the replicas, as in the site file.
_PORTS = (8600, 8601, 8602)


def find_nginx() -> str | None:
    return shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")


def local_site(folder: Path, ports: Sequence[int]) -> str:
    """The site file, with these ports and with its logs in ``folder``."""
    return re.sub(
        r"(?<=127\.0\.0\.1:)\d+",
        lambda port: str(ports[_PORTS.index(int(port[0]))]),
        _SITE.read_text().replace("/var/log/nginx", str(folder)),
    )


def nginx_command(folder: Path) -> list[str]:
    """Runs nginx in the foreground, on the nginx.conf in ``folder``."""
    nginx = find_nginx()
    if nginx is None:
        raise RuntimeError("nginx is not installed. On Debian: apt install nginx")
    return [nginx, "-p", str(folder), "-e", "stderr", "-c", "nginx.conf", "-g", "daemon off;"]


@contextmanager
def replicas(folder: Path, ports: Sequence[int]) -> Iterator[list[subprocess.Popen[bytes]]]:
    """Yields nginx and the two replicas, in the order of ``ports``. Logs go in ``folder``."""
    command = nginx_command(folder)
    shutil.copy(_SITE.with_name("nginx.conf"), folder)
    (folder / _SITE.name).write_text(local_site(folder, ports))

    # One secret, so that a visitor's upload token is good on either replica.
    environment = {"STREAMLIT_SERVER_COOKIE_SECRET": secrets.token_hex(32), **os.environ}
    with ExitStack() as stack:
        processes = [
            stack.enter_context(app_server(port, folder=SUB_PATH, env=environment))
            for port in ports[1:]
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
