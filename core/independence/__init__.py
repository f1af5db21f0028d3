"""The χ² test of independence, and the several ways to write its statistic."""

from .analysis import IndependenceResult, independence_test

__all__ = ["IndependenceResult", "independence_test"]
