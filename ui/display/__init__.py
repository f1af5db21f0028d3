"""Text, numbers, tables and charts on a page. A visitor's text stays text."""
