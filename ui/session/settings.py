"""Kinds of setting. One description gives a widget its limits and checks a link against them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core import InputError
from core.validation import as_number, check_choice, check_whole
from core.wording import quoted


@dataclass(frozen=True)
class Whole:
    """Optional where the default is None."""

    label: str
    default: int | None
    low: int
    high: int

    def check(self, value: Any, name: str) -> int | None:
        if value is None and self.default is None:
            return None
        return check_whole(value, name, self.low, self.high)


@dataclass(frozen=True)
class Real:
    """Optional where the default is None."""

    label: str
    default: float | None
    low: float
    high: float
    step: float

    def check(self, value: Any, name: str) -> float | None:
        if value is None and self.default is None:
            return None
        number = as_number(value)
        if number is None or not self.low <= number <= self.high:
            raise InputError(
                f"{name} is {quoted(value)}. Give a number from {self.low:g} to {self.high:g}."
            )
        return number


@dataclass(frozen=True)
class Choice:
    """Links hold the keys of ``options``, so that its labels can be reworded."""

    label: str
    options: Mapping[str, str]

    @property
    def default(self) -> str:
        return next(iter(self.options))

    def check(self, value: Any, name: str) -> str:
        check_choice(value, name, self.options)
        return value


@dataclass(frozen=True)
class Flag:
    label: str
    default: bool = False

    def check(self, value: Any, name: str) -> bool:
        word = str(value).lower()
        check_choice(word, name, ("true", "false"))
        return word == "true"


@dataclass(frozen=True)
class Text:
    label: str
    longest: int
    default: str = ""

    def check(self, value: Any, name: str) -> str:
        if not isinstance(value, str) or len(value) > self.longest:
            raise InputError(f"{name} must be text of at most {self.longest:,} characters.")
        return value


Setting = Whole | Real | Choice | Flag | Text
