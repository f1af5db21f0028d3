"""The parts of the gap-filling page."""
