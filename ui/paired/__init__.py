"""The parts of the paired page. ``carry`` is the question that leads here from Independence."""
