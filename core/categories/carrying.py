"""Repeats changes on another table from the same data, wherever the answers are the same."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

import pandas as pd

from ..errors import InputError
from ..ordering import is_off_scale
from ..validation import as_number
from .changes import Change
from .tables import Factor, factors, recode

# Few may have chosen the ends of a scale, so a question can lack an answer or two.
_FEWEST_SHARED = 3
_LEAST_SHARE_OF_WORDS = 0.6
# Codes say less than words: 1, 2, 3 may be regions where 1 to 5 is a scale.
_LEAST_SHARE_OF_CODES = 0.8


@dataclass(frozen=True)
class Recoding:
    """A change, and where it belongs.

    It was made to the factors ``made_on``, whose categories were read as ``answers``. If it
    ``carries``, it also applies to others with those answers, except the ones that it was made
    ``beside``, which the visitor saw and left alone.
    """

    change: Change
    made_on: frozenset[str]
    answers: frozenset[str]
    beside: frozenset[str]
    carries: bool

    @classmethod
    def of(
        cls, change: Change, factor: Factor, table: pd.DataFrame, read: pd.DataFrame, carries: bool
    ) -> "Recoding":
        """``factor`` belongs to ``table``, which earlier changes have made of ``read``."""
        present = factors(table)
        made_on = frozenset(_key(f) for f in present if f.axes[0] in factor.axes)
        answers = [label for f in factors(read) if _key(f) in made_on for label in f.labels]
        beside = frozenset(map(_key, present)) - made_on
        return cls(change, made_on, frozenset(answers or factor.labels), beside, carries)

    def applies_to(self, factor: Factor) -> bool:
        """``factor`` has its categories as they were read."""
        if _key(factor) in self.made_on:
            return not self.answers.isdisjoint(factor.labels)
        is_free = self.carries and _key(factor) not in self.beside
        return is_free and same_answers(self.answers, factor.labels)


def replay(
    table: pd.DataFrame, recodings: Iterable[Recoding]
) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """A table as read, after the changes that belong to its factors, and their notes."""
    as_read = factors(table)
    notes: list[str] = []
    for recoding in recodings:
        for key in [_key(factor) for factor in as_read if recoding.applies_to(factor)]:
            factor = next((f for f in factors(table) if _key(f) == key), None)
            try:
                table, note = recode(table, factor, recoding.change) if factor else (table, None)
            except InputError:
                # Too few categories would be left here.
                continue
            if note and note not in notes[-1:]:
                notes.append(note)
    return table, tuple(notes)


def withdrawn(
    recodings: Iterable[Recoding], factor: Factor, read: pd.DataFrame, everywhere: bool
) -> tuple[Recoding, ...]:
    """The recodings, less their effect on this factor, or ``everywhere`` that its own reached."""
    original = [f for f in factors(read) if _key(f) == _key(factor)]
    keys = set(map(_key, original))
    left = []
    for recoding in recodings:
        if not any(map(recoding.applies_to, original)):
            left.append(recoding)
        elif not everywhere:
            made_on, beside = recoding.made_on - keys, recoding.beside | keys
            left.append(replace(recoding, made_on=made_on, beside=beside))
    return tuple(left)


def same_answers(first: Collection[str], second: Collection[str]) -> bool:
    a, b = ({x for x in labels if not is_off_scale(x)} for labels in (first, second))
    if a == b:
        return bool(a)
    are_codes = all(as_number(label) is not None for label in a | b)
    least = _LEAST_SHARE_OF_CODES if are_codes else _LEAST_SHARE_OF_WORDS
    return len(a & b) >= max(_FEWEST_SHARED, least * len(a | b))


def _key(factor: Factor) -> str:
    return factor.name or factor.role
