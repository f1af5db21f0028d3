"""In Chromium: from Enter to the new answer on a 5×5 table, beside a bare text input's echo."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Locator

from deploy.servers import app_server, free_ports

from .browser import chromium, grid_cell, new_visitor, settle
from .classroom import answer_for, as_query

_EDITS = 25
_WARM_UP = 3
_ECHO = """import streamlit as st
text = st.text_input("Text")
st.container(key="answer").write(f"Echo {text}.")
"""
# Timed inside the page, from the key press to the frame that shows the new answer.
_TIME_NEXT_ANSWER = """text => {
  window.answerTime = new Promise(resolve => {
    let start;
    const begin = event => { if (event.key === "Enter") start = performance.now(); };
    document.addEventListener("keydown", begin, {capture: true});
    const check = () => {
      if (!document.querySelector(".st-key-answer")?.textContent.includes(text)) {
        return requestAnimationFrame(check);
      }
      document.removeEventListener("keydown", begin, {capture: true});
      resolve(performance.now() - start);
    };
    check();
  });
}"""


def edit_time(field: Locator, text: str, shows: str) -> float:
    """Milliseconds, or NaN if a pause made the grid send the text before Enter did."""
    page = field.page
    page.bring_to_front()
    field.focus()
    page.evaluate(_TIME_NEXT_ANSWER, shows)
    field.fill(text)
    page.keyboard.press("Enter")
    milliseconds = page.evaluate("window.answerTime")
    settle(page)
    return milliseconds


def main() -> None:
    table = np.random.default_rng(0).poisson(10, (5, 5)) + 1
    lab_port, echo_port = free_ports(2)
    with tempfile.TemporaryDirectory() as folder:
        (script := Path(folder) / "echo.py").write_text(_ECHO)
        bare = [sys.executable, "-m", "streamlit", "run", str(script)]
        bare.append("--browser.gatherUsageStats=false")
        with app_server(lab_port), app_server(echo_port, bare), chromium() as browser:
            lab, echo = new_visitor(browser), new_visitor(browser)
            lab.goto(f"http://127.0.0.1:{lab_port}/independence?{as_query(table)}")
            echo.goto(f"http://127.0.0.1:{echo_port}")
            times = []
            # In turns, so that a change in the machine's load falls on both.
            for _ in range(_WARM_UP + _EDITS):
                table[0, 0] += 1
                count = str(table[0, 0])
                answered = edit_time(grid_cell(lab, 1, 1), count, answer_for(table))
                echoed = edit_time(echo.get_by_label("Text"), count, f"Echo {count}.")
                times.append((answered, echoed))
    medians, worst = np.nanmedian(times[_WARM_UP:], axis=0), np.nanmax(times[_WARM_UP:], axis=0)
    print("| From Enter to | Median | Worst |\n|---|---|---|")
    for name, median, most in zip(("The answer, 5×5", "A bare echo"), medians, worst, strict=True):
        print(f"| {name} | {median:.0f} ms | {most:.0f} ms |")
    print(f"\nRatio of the medians: {medians[0] / medians[1]:.2f}")


if __name__ == "__main__":
    main()
