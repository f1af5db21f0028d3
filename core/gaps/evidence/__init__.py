"""How good fills are: cells are hidden, filled again and scored."""
