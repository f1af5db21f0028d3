"""Tells from their labels whether categories have an order, and which.

``levels`` tries each kind of label in turn: ``times`` (dates, months, weekdays), ``quantities``
(numbers, doses, ranges) and ``scales`` (answers such as "Strongly agree").
"""

from .levels import is_off_scale, level_values, natural_order

__all__ = ["is_off_scale", "level_values", "natural_order"]
