"""From a sheet to a table: its body, its header, and the lines that only sum up."""
