"""The checked table, what its pattern of gaps determines, and a fill's result."""
