"""Shows plain text as typed, although Streamlit reads every string as Markdown."""

import re
from collections.abc import Iterable

import streamlit as st

_MARKUP = re.compile(r"[\\`*_\[\]<>#$~|&]|^[-+=]|(?<=\d)[.)](?= )|:(?=\S)")
# Emoji codes, bare addresses and arrows are recognised after escapes are removed. An empty
# element between their characters hides them, and adds nothing to the text.
_INSIDE_PATTERN = re.compile(
    r"(?<=:)(?=\S)|(?=@)|(?<=www)(?=\.)|(?<=[<>~-])(?=\\?[-=>])", re.IGNORECASE
)
_EMPTY_ELEMENT = ":gray[]"


def plain(text: str) -> str:
    """Markdown that renders as exactly this text, on one line."""
    escaped = _MARKUP.sub(lambda found: f"\\{found[0]}", " ".join(text.split()))
    return _INSIDE_PATTERN.sub(_EMPTY_ELEMENT, escaped)


def say(text: str) -> None:
    st.markdown(plain(text))


def note(*texts: str) -> None:
    if texts:
        st.caption(plain(" ".join(texts)))


def warn(texts: Iterable[str]) -> None:
    for text in texts:
        st.warning(plain(text))


def refuse(error: Exception) -> None:
    st.error(plain(str(error)))
