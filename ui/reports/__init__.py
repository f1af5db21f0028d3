"""What a visitor takes away: a sentence, tables, a document and code."""
