"""The first release, checked out from git, to be measured beside this tree."""

import compileall
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from deploy.servers import ROOT

RELEASE = "3e27ed0"
HERE = "This tree"


@contextmanager
def both_trees() -> Iterator[dict[str, Path]]:
    """Their folders by name, compiled as pip would leave them."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        trees = {RELEASE: Path(folder), HERE: ROOT}
        for tree in trees.values():
            for package in ("core", "ui"):
                compileall.compile_dir(tree / package, quiet=1)
        yield trees


def launch(tree: Path) -> tuple[str, ...]:
    return sys.executable, str(tree / "launcher.py")
