"""What surrounds every page: the menu, the title, and the last guard against a traceback."""

import logging
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from core import InputError

from .display import tables
from .display.text import refuse
from .menu import PAGES
from .session.state import PageState
from .work.turns import drawing

NAME = "Chi-Square Lab"
_PAINT_SECONDS = 0.1

_STYLE = f"""<style>
{tables.STYLE}
[data-testid="stMainBlockContainer"] {{ max-width: 62rem; padding-top: 1rem; }}
[data-testid="stHeader"] {{ background: none; pointer-events: none; position: absolute; }}
[data-testid="stToolbar"] {{ pointer-events: none; }}
[data-testid="stMainMenu"] {{ pointer-events: auto; }}
[data-testid="stCaptionContainer"] {{ opacity: .8; }}
.st-key-menu {{ border-bottom: 1px solid #8884; padding: 0 2rem .3rem 0; }}
.st-key-answer {{ border-left: 4px solid #3d9bd6; background: #3d9bd614; padding: .8rem 1rem; }}
.st-key-answer p {{ overflow-wrap: anywhere; }}
.st-key-preview .numbers {{ max-height: 11rem; }}
.st-key-comparison .numbers {{ max-height: 16.3rem; }}
[data-testid="stHorizontalBlock"] [role="radio"] {{ min-height: 2.5rem; }}
.st-key-prompts a {{ background: none; }}
.st-key-prompts a * {{ white-space: normal; font-weight: 400; line-height: 1.4; }}
.st-key-forms > div {{ flex: 1 1 9.5rem; }}
[data-testid="stPopoverBody"] [data-testid="stCode"] div {{ opacity: 1; visibility: visible; }}
.katex-display {{ overflow: auto hidden; }}
h1 {{ padding: 0 0 .6rem !important; }}
</style>"""


@contextmanager
def page(title: str, heading: str) -> Iterator[None]:
    st.set_page_config(page_title=NAME if title == NAME else f"{title} · {NAME}", layout="centered")
    st.html(_STYLE)
    with st.container(key="menu", horizontal=True, gap="xxsmall"):
        st.page_link("app.py", label=f"**{NAME}**")
        for spec in PAGES.values():
            st.page_link(f"pages/{spec.route}.py", label=spec.title)
        st.page_link("pages/methods.py", label="Methods")
    st.title(heading, anchor=False)
    with drawing(), explained():
        yield


def let_answer_show(state: PageState) -> None:
    """Hold back the rest for a moment: a chart that arrives with a new answer delays its paint."""
    if state.answered is not state.data:
        state.answered = state.data
        with drawing(False):
            time.sleep(_PAINT_SECONDS)


@contextmanager
def explained() -> Iterator[None]:
    """End this part of the page with a message if it cannot be drawn."""
    try:
        yield
    except InputError as error:
        refuse(error)
    except Exception as error:
        # The message is left out of the log, because it may quote a visitor's data.
        place = "".join(traceback.format_tb(error.__traceback__))
        logging.getLogger(__name__).error("%s\n%s", type(error).__name__, place)
        st.error(
            "Chi-Square Lab failed on this input, through a fault of its own. Your data are "
            "still here. Try a smaller table or other settings."
        )
