"""Pieces of sentences about a visitor's labels and counts."""

from collections.abc import Collection


def quoted(label: object) -> str:
    text = str(label)
    return f"“{text if len(text) <= 60 else text[:57] + '…'}”"


def listed(labels: Collection[str], most: int = 5) -> str:
    """Quoted labels for a sentence, cut short when there are many."""
    shown = ", ".join(quoted(label) for label in list(labels)[:most])
    return shown if len(labels) <= most else f"{shown} and {len(labels) - most:,} more"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
