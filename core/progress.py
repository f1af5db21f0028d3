"""How long work reports on itself."""

from collections.abc import Callable

# Called with the share of the work done, from 0 to 1. Raising from it cancels the work.
Progress = Callable[[float], None]
