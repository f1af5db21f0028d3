"""The test for trend in a table whose categories have an order.

``scores`` gives each category its number, ``analysis`` tests their correlation, and ``concordance``
measures the association from the order alone.
"""

from .analysis import TrendResult, exact_trend, trend_test

__all__ = ["TrendResult", "exact_trend", "trend_test"]
