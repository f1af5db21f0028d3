"""The table that a visitor types in."""
