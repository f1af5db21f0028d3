"""In Chromium: a cold server's first answer beside a blank Streamlit page, and an edit's answer."""

import compileall
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser

from deploy.servers import LAUNCH, ROOT, app_server, free_ports

from .browser import chromium, grid_cell, new_visitor, settle
from .classroom import answer_for, as_query

_COLD_STARTS = 7
_EDITS = 15
_STREAMLIT = (sys.executable, "-m", "streamlit", "run")
_SHOWS = "text => document.body.innerText.includes(text)"
# Timed inside the page, from the key press to the frame that shows the new answer.
_TIME_NEXT_ANSWER = """text => {
  window.answerTime = new Promise(resolve => {
    let start;
    const begin = () => start = performance.now();
    document.addEventListener("keydown", begin, {once: true, capture: true});
    const check = () => document.querySelector(".st-key-answer").textContent.includes(text)
      ? resolve(performance.now() - start) : requestAnimationFrame(check);
    check();
  });
}"""


def cold_start(browser: Browser, command: Sequence[str], link: str, text: str) -> list[float]:
    """Seconds until a new browser shows the text: from its request, and from the command."""
    (port,) = free_ports(1)
    page = new_visitor(browser)
    launched = time.perf_counter()
    with app_server(port, command):
        requested = time.perf_counter()
        page.goto(f"http://127.0.0.1:{port}/{link}", wait_until="commit")
        page.wait_for_function(_SHOWS, arg=text)
        shown = time.perf_counter()
        page.close()
    return [shown - requested, shown - launched]


def edit_times(browser: Browser) -> list[float]:
    table = np.random.default_rng(0).poisson(10, (5, 5)) + 1
    (port,) = free_ports(1)
    times = []
    with app_server(port):
        page = new_visitor(browser)
        page.goto(f"http://127.0.0.1:{port}/independence?{as_query(table)}")
        page.wait_for_function(_SHOWS, arg=answer_for(table))
        for _ in range(_EDITS):
            settle(page)
            table[0, 0] += 1
            grid_cell(page, 1, 1).fill(str(table[0, 0]))
            page.evaluate(_TIME_NEXT_ANSWER, answer_for(table))
            page.keyboard.press("Enter")
            times.append(page.evaluate("window.answerTime"))
    return times


def bare_page(path: Path, script: str) -> tuple[str, ...]:
    path.write_text(f"import streamlit as st\n{script}\nst.write('Bare page')\n")
    return (*_STREAMLIT, str(path), "--browser.gatherUsageStats=false")


def main() -> None:
    # As pip does on installing, and Python on a first run unless it is told not to.
    for package in ("core", "ui"):
        compileall.compile_dir(ROOT / package, quiet=1)
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        blank = bare_page(Path(folder) / "blank.py", "")
        grid = bare_page(Path(folder) / "grid.py", "import scipy.special\nst.data_editor([[1]])")
        link = ("independence?table=20,30;35,15", "X² = 9.091")
        starts = {
            "A blank Streamlit page": (blank, "", "Bare page"),
            "Independence link": (LAUNCH, *link),
            "Goodness-of-fit link": (LAUNCH, "goodness_of_fit?observed=28,42,80", "X² = 28.96"),
            "Gap filling": (LAUNCH, "gap_filling", "Filled 6 gaps"),
            "Independence link, by `streamlit run`": ((*_STREAMLIT, str(ROOT / "app.py")), *link),
            "A page with only SciPy and a grid": (grid, "", "Bare page"),
        }
        runs = [[cold_start(browser, *x) for x in starts.values()] for _ in range(_COLD_STARTS)]
        medians = np.median(runs, axis=0)
        print("| Cold server | From the request | From the command |\n|---|---|---|")
        for name, seconds in zip(starts, medians, strict=True):
            ratios = zip(seconds, seconds / medians[0], strict=True)
            print(f"| {name} | {' | '.join(f'{s:.2f} s ({ratio:.2f}×)' for s, ratio in ratios)} |")
        times = edit_times(browser)
        print(f"\nEdit to answer, 5×5: median {np.median(times):.0f} ms, worst {max(times):.0f} ms")


if __name__ == "__main__":
    main()
