"""What one cell says: a number, a label, or a word that has a meaning."""
