"""What can be done to a list of categories. A change ignores labels that the list lacks."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ..errors import InputError
from ..validation import as_number
from ..wording import listed, quoted
from .cutting import cut

# Each new category, in order, with the old ones that it gathers.
Groups = dict[str, list[str]]


@dataclass(frozen=True)
class Merge:
    """Puts ``labels`` together where the first of them stands. With one label, it renames."""

    labels: tuple[str, ...]
    name: str

    def groups(self, labels: Sequence[str]) -> Groups:
        groups: Groups = {}
        for label in labels:
            groups.setdefault(self.name if label in self.labels else label, []).append(label)
        return groups

    def note(self, labels: Sequence[str], subject: str) -> str:
        old = self.groups(labels)[self.name]
        if len(old) == 1:
            return f"Renamed {quoted(old[0])} to {quoted(self.name)} in {subject}."
        return f"Merged {listed(old, 12)} into {quoted(self.name)} in {subject}."


@dataclass(frozen=True)
class LeaveOut:
    labels: tuple[str, ...]

    def groups(self, labels: Sequence[str]) -> Groups:
        return {label: [label] for label in labels if label not in self.labels}

    def note(self, labels: Sequence[str], subject: str) -> str:
        return f"Left {listed([x for x in labels if x in self.labels], 12)} out of {subject}."


@dataclass(frozen=True)
class Reorder:
    """Labels that ``order`` lacks keep their places, counted from the end if it is a reversal."""

    order: tuple[str, ...]

    def groups(self, labels: Sequence[str]) -> Groups:
        rank = {label: place for place, label in enumerate(self.order)}
        known = [label for label in labels if label in rank]
        wanted = sorted(known, key=rank.__getitem__)
        places = labels[::-1] if len(known) > 1 and wanted == known[::-1] else labels
        following = iter(wanted)
        return {new: [new] for new in (next(following) if x in rank else x for x in places)}

    def note(self, labels: Sequence[str], subject: str) -> str:
        return f"Changed the order of {subject}."


@dataclass(frozen=True)
class Cut:
    """Groups the labels that are numbers. Any others follow unchanged."""

    points: tuple[float, ...]

    def groups(self, labels: Sequence[str]) -> Groups:
        codes, names = cut([as_number(label) for label in labels], self.points)  # type: ignore[arg-type]
        groups: Groups = {name: [] for name in names}
        for label, code in zip(labels, codes, strict=True):
            groups.setdefault(names[code] if code >= 0 else label, []).append(label)
        return {name: old for name, old in groups.items() if old}

    def note(self, labels: Sequence[str], subject: str) -> str:
        return f"Cut {subject} into groups at {', '.join(f'{x:.15g}' for x in self.points)}."


Change = Merge | LeaveOut | Reorder | Cut


def merged_name(chosen: Sequence[str]) -> str:
    *first, last = chosen
    if len(first) > 3:
        return f"{first[0]} and {len(first)} others"
    return f"{', '.join(first)} or {last}" if first else last


def named_merge(labels: Sequence[str], chosen: Sequence[str], name: str) -> Merge:
    """Refuses a name that would also draw in a category that was not chosen."""
    name = " ".join(name.split()) or merged_name(chosen)
    if name in labels and name not in chosen:
        raise InputError(
            f"There is already a category {quoted(name)}. Give another name, or choose that "
            "category too and merge them."
        )
    return Merge(tuple(chosen), name)


def moved(labels: Sequence[str], chosen: Collection[str], later: bool) -> Reorder:
    """Moves each chosen label one place, as far as there is room."""
    order = list(labels[::-1] if later else labels)
    for place in range(1, len(order)):
        if order[place] in chosen and order[place - 1] not in chosen:
            order[place - 1], order[place] = order[place], order[place - 1]
    return Reorder(tuple(order[::-1] if later else order))
