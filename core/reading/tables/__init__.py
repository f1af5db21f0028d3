"""Builds the table that a proposed layout stands for, and checks its cells and its totals."""
