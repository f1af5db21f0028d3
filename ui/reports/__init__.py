"""What a visitor takes away: tables and a document."""
