"""Lets the stages of long work share one progress callback."""

from ..progress import Progress


def stage(progress: Progress | None, start: float, end: float) -> Progress | None:
    """Reports a stage's own progress as the part of the whole from ``start`` to ``end``."""
    if progress is None:
        return None
    return lambda done: progress(start + (end - start) * done)


def never_backwards(progress: Progress | None) -> Progress | None:
    """Iterations can only guess how far along they are, so hold the highest guess so far."""
    if progress is None:
        return None
    highest = 0.0

    def report(done: float) -> None:
        nonlocal highest
        highest = min(max(highest, done), 1.0)
        progress(highest)

    return report
