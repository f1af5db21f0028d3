"""The decisions that a statistician would review, as pure functions of a test's result."""

from .significance import significant

__all__ = ["significant"]
