"""The ``chisquare-lab`` command: Streamlit's ``run`` on the packaged app, with its flags."""

import importlib
import os
import sys
import threading
from pathlib import Path

_SLOW_IMPORTS = ("pandas", "scipy.special", "pyarrow.compute")


def main() -> None:
    # A --server.address flag outranks this variable.
    os.environ.setdefault("STREAMLIT_SERVER_ADDRESS", "127.0.0.1")
    from streamlit.web import cli

    if "--help" not in sys.argv:
        threading.Thread(target=_warm_up).start()
    app = Path(__file__).resolve().with_name("app.py")
    cli.main(["run", str(app), *sys.argv[1:]], prog_name="chisquare-lab")


def _warm_up() -> None:
    """Load what the first answer needs while the browser is still fetching the page."""
    for name in _SLOW_IMPORTS:
        importlib.import_module(name)


if __name__ == "__main__":
    main()
