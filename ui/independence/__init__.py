"""The parts of the independence page."""
