"""A paste or an upload: taken in, read, shown and corrected."""
