"""Plotly figures, each with a table of the same numbers."""
