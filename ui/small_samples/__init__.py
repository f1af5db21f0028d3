"""The parts of the small-samples page."""
