"""Getting a table from the visitor: an example, the grid, a paste or an upload."""
