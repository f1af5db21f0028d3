"""Where the visitor is: the parameters of the link that they opened, and the app's own address."""

import os
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import streamlit as st

from core import InputError

from ..display.component import component

# A query of just this says that the parameters follow the #, which no request carries.
IN_FRAGMENT = "link"
_KEY = "location"
_PARTS = ("address", "fragment")
_WATCH = component(Path(__file__).with_name("location.js"))


def link_parameters() -> dict[str, list[str]]:
    """Those of the query and of the fragment. Stops the page until the browser has sent these."""
    known = {part: _told(part) for part in _PARTS}
    _WATCH(
        key=_KEY,
        data={"marker": IN_FRAGMENT, "known": known},
        **{f"on_{part}_change": lambda: None for part in _PARTS},
    )
    query = {name: st.query_params.get_all(name) for name in st.query_params}
    if query.pop(IN_FRAGMENT, None) is None:
        return query
    fragment = _told("fragment")
    if fragment is None:
        st.stop()
    if not fragment:
        raise InputError("It has lost its end, from the # on. Ask its sender for the whole of it.")
    for name, values in parse_qs(fragment, keep_blank_values=True).items():
        query[name] = query.get(name, []) + values
    return query


def page_address(route: str) -> str:
    """In a frame of the same site, Streamlit knows only the address of the page around it."""
    stated = os.environ.get("CHISQUARE_LAB_URL", "").strip()
    address = urlsplit(stated or _told("address") or st.context.url or "")
    folder = address.path.rstrip("/").removesuffix(f"/{route}")
    return address._replace(path=f"{folder}/{route}", query="", fragment="").geturl()


def _told(part: str) -> str | None:
    value = st.session_state.get(_KEY, {}).get(part)
    return value if isinstance(value, str) else None
