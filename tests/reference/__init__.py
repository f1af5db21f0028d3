"""Expected values from outside the code under test. Each file's "about" gives its origin."""

import json
from pathlib import Path


def load(name):
    return json.loads((Path(__file__).parent / f"{name}.json").read_text(encoding="utf-8"))


def pitfalls(kind):
    return [case for case in load("pitfalls")["cases"] if case["kind"] == kind]
