"""A table that is shown and not edited."""

import pandas as pd
import streamlit as st

from ..display.tables import show_table
from ..display.text import note


def preview(table: pd.DataFrame, caption: str) -> None:
    note(caption)
    with st.container(key="preview"):
        show_table(table, digits=15, most_rows=50)
