"""Pieces of sentences about a visitor's labels and counts."""

from collections.abc import Collection


def quoted(label: object) -> str:
    """A long label keeps both ends: a survey's questions often differ only in their last words."""
    text = str(label)
    return f"“{text if len(text) <= 60 else text[:32] + '…' + text[-25:]}”"


def listed(labels: Collection[str], most: int = 5) -> str:
    """Quoted labels for a sentence, cut short when there are many."""
    shown = ", ".join(quoted(label) for label in list(labels)[:most])
    return shown if len(labels) <= most else f"{shown} and {len(labels) - most:,} more"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
