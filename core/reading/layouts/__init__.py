"""Proposes what the columns of a located table are: one short function for each layout."""
