"""Builds the network of Mehta and Patel: a layer per column, a node per vector of totals left.

An outcome is a path. Edges on which every path is extreme are not kept: their probability becomes
their node's ``log_exit``.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from . import columns
from .budget import Meter, OverBudgetError
from .problem import Problem
from .terms import NEVER, Floats, Ints, cell_cost

_PAIRS_AT_ONCE = 60_000
_WORK_PER_LAYER = 1e6
_WORK_PER_EDGE = 45
_WORK_PER_NODE_ROW = 60
# Sorting a node's totals seldom shrinks a layer by more than this.
_MOST_SYMMETRY = 24


@dataclass(frozen=True, eq=False)
class Nodes:
    """``remaining`` has a line per row. Paths to a node cost from ``least`` to ``most``."""

    remaining: Ints
    least: Floats
    most: Floats


@dataclass(frozen=True, eq=False)
class Layer:
    """The edges that fill one column. Probabilities are conditional on the source node.

    No way from a node to the end costs under ``least_ahead``.
    """

    nodes: Nodes
    source: Ints
    target: Ints
    cost: Floats
    log_probability: Floats
    log_exit: Floats
    least_ahead: Floats


def build_network(
    problem: Problem, threshold: float, log_negligible: float | None, meter: Meter
) -> list[Layer]:
    """With ``log_negligible`` None an exit is 1 less the edges, which is quick but needs a large p.

    Otherwise exits are summed edge by edge, and outcomes of that total probability are ignored.
    The list stops at a layer that has no edges.
    """
    width = len(problem.sizes)
    meter.require(2 * _WORK_PER_LAYER * width)
    if log_negligible is None:
        windows = columns.cheap_windows(problem)
    else:
        # A sorted node is the likeliest of the arrangements that it stands for.
        log_negligible -= math.lgamma(len(problem.rows) + 1)
        windows = columns.likely_windows(problem, log_negligible)
    least = columns.LeastCosts(problem, windows, meter)

    def fillings_of(column: int, most: float) -> columns.Fillings:
        if log_negligible is None:
            return columns.cheap_fillings(problem, windows, least, column, most, meter)
        return columns.likely_fillings(problem, windows, column, log_negligible, most, meter)

    # The first column has more fillings than the second, and nearly every pair of them is tried.
    price = _work_per_pair(problem)
    symmetry = math.prod(math.factorial(run.stop - run.start) for run in _alike_rows(problem))
    most_pairs = meter.left / price * min(symmetry, _MOST_SYMMETRY)
    second = fillings_of(1, math.sqrt(most_pairs))
    most = most_pairs / len(second.cost)
    fillings = [fillings_of(0, most), second]

    nodes = Nodes(problem.rows[:, None], np.zeros(1), np.zeros(1))
    layers: list[Layer] = []
    for column in range(width - 1):
        if column == 1:
            meter.require(price * len(nodes.least) * len(second.cost))
            for later in range(2, width - 1):
                fillings.append(fillings_of(later, most))
                meter.require(0, stored=sum(filling.counts.size for filling in fillings) / 2)
        pairs = len(nodes.least) * sum(len(filling.cost) for filling in fillings[column:])
        meter.require(price * pairs)
        step = _Step(problem, column, nodes, fillings[column], least)
        stored = sum(len(layer.cost) for layer in layers)
        layer, nodes = step.take(threshold, log_negligible is None, stored, meter)
        layers.append(layer)
        if not len(nodes.least):
            return layers

    cost = cell_cost(problem.statistic, nodes.remaining, problem.expected[:, -1:]).sum(axis=0)
    source, zeros = np.arange(len(cost)), np.zeros(len(cost))
    return [*layers, Layer(nodes, source, 0 * source, cost, zeros, zeros + NEVER, cost)]


def _work_per_pair(problem: Problem) -> float:
    return 4 + 1.5 * len(problem.rows)


def _alike_rows(problem: Problem) -> list[slice]:
    """Runs of rows whose remaining totals can be swapped without changing what lies ahead."""
    cuts = np.flatnonzero(np.diff(problem.rows)) + 1 if problem.statistic == "pearson" else []
    ends = [0, *cuts, len(problem.rows)]
    return [slice(start, stop) for start, stop in pairwise(ends) if stop - start > 1]


class _Step:
    """Pairs every node with every filling of a column."""

    def __init__(
        self,
        problem: Problem,
        column: int,
        nodes: Nodes,
        fillings: columns.Fillings,
        least: columns.LeastCosts,
    ) -> None:
        self.problem, self.nodes, self.fillings = problem, nodes, fillings
        self.is_final = column == len(problem.sizes) - 2
        # What a row has left afterwards is lowest + node_offsets + filling_offsets.
        node_low = nodes.remaining.min(axis=1, keepdims=True)
        filling_high = fillings.counts.max(axis=1, keepdims=True)
        self.node_offsets = nodes.remaining - node_low
        self.filling_offsets = filling_high - fillings.counts
        self.node_spans = self.node_offsets.max(axis=1) + 1
        spans = self.node_spans + self.filling_offsets.max(axis=1)
        self.place_values = _place_values(spans[: problem.dimensions])
        left = node_low - filling_high + np.arange(spans.max())

        self.least_after = least.over(np.arange(len(problem.sizes)) > column, left)
        log_after = problem.log_remaining(np.maximum(left, 0), column + 1)
        self.log_after = np.where(left < 0, NEVER, log_after)
        log_before = problem.log_remaining(node_low + np.arange(self.node_spans.max()), column)
        self.log_before = np.take_along_axis(log_before, self.node_offsets, axis=1).sum(axis=0)

    def take(
        self, threshold: float, by_complement: bool, stored: int, meter: Meter
    ) -> tuple[Layer, Nodes]:
        nodes, fillings = self.nodes, self.fillings
        meter.spend(_WORK_PER_LAYER + _WORK_PER_NODE_ROW * self.log_after.size)
        size = len(nodes.least)
        least_ahead, log_exit = np.full(size, np.inf), np.full(size, NEVER)
        staying = np.zeros(size)
        found: list[tuple[Ints, Ints, Floats]] = []
        # Each batch is an even sample of the fillings, so the first ones foretell the whole.
        batches = min(-(-size * len(fillings.cost) // _PAIRS_AT_ONCE), len(fillings.cost))
        edges = 0
        for batch in range(batches):
            chosen = np.arange(batch, len(fillings.cost), batches)
            meter.spend(_work_per_pair(self.problem) * size * len(chosen))
            ahead = self._pair_sums(self.least_after, fillings.cost, chosen)
            logs = self._pair_sums(self.log_after, fillings.log_weight, chosen)
            logs -= self.log_before
            np.minimum(least_ahead, ahead.min(axis=0), out=least_ahead)
            is_open = ahead < threshold - nodes.least
            if by_complement:
                staying += (np.exp(np.maximum(logs, -700.0)) * is_open).sum(axis=0)
            else:
                log_exit = _add_exits(log_exit, np.where(is_open, NEVER, logs))
            if self.is_final and math.isfinite(threshold):
                # Here ``ahead`` is no mere bound, and an edge on no extreme path can go.
                is_open &= ahead >= threshold - nodes.most
            kept = np.flatnonzero(is_open)
            filling = kept // size
            source = (kept - filling * size).astype(np.int32)
            found.append((source, chosen[filling].astype(np.int32), logs.take(kept)))
            edges += len(kept)
            meter.spend(_WORK_PER_EDGE * len(kept))
            meter.require(0, stored + edges * max(1, 0.8 * batches / (batch + 2)))
        if by_complement:
            log_exit = np.where(staying < 1, np.log(np.maximum(1 - staying, 1e-300)), NEVER)

        source, filling, logs = (np.concatenate(part) for part in zip(*found, strict=True))
        found.clear()
        target, cost, remaining = self._targets(source, filling, meter)
        least, most = np.full(remaining.shape[1], np.inf), np.zeros(remaining.shape[1])
        np.minimum.at(least, target, nodes.least[source] + cost)
        np.maximum.at(most, target, nodes.most[source] + cost)
        layer = Layer(nodes, source, target, cost, logs, log_exit, least_ahead)
        return layer, Nodes(remaining, least, most)

    def _pair_sums(self, by_row: Floats, by_filling: Floats, chosen: Ints) -> Floats:
        """For each chosen filling and each node, the filling's term plus those of the rows left."""
        sums = np.repeat(by_filling[chosen, None], len(self.log_before), axis=1)
        for row, terms in enumerate(by_row):
            offsets = self.filling_offsets[row, chosen, None] + np.arange(self.node_spans[row])
            sums += terms.take(offsets).take(self.node_offsets[row], axis=1)
        return sums

    def _targets(self, source: Ints, filling: Ints, meter: Meter) -> tuple[Ints, Floats, Ints]:
        """Each edge's target and cost, and the totals that each target has left."""
        free = len(self.place_values)
        node_codes = self.place_values @ self.node_offsets[:free]
        filling_codes = self.place_values @ self.filling_offsets[:free]
        target, example = number_distinct(node_codes[source] + filling_codes[filling])
        meter.require(0, stored=len(example) * len(self.node_offsets) / 2)
        meter.spend(_WORK_PER_NODE_ROW * len(example) * len(self.node_offsets))
        left = self.nodes.remaining[:, source[example]] - self.fillings.counts[:, filling[example]]
        cost = self.fillings.cost[filling]
        runs = _alike_rows(self.problem)
        if not runs or not len(example):
            return target.astype(np.int32), cost, left

        ordered = left.copy()
        for run in runs:
            ordered[run].sort(axis=0)
        if self.problem.statistic != "pearson":
            # Moving counts between rows changes the cost ahead by an amount known now.
            log_shares = np.log(self.problem.rows / self.problem.rows[-1])
            cost += np.maximum((log_shares[:, None] * (ordered - left)).sum(axis=0), 0)[target]
        offsets = (ordered - ordered.min(axis=1, keepdims=True))[:free]
        merged, example = number_distinct(_place_values(offsets.max(axis=1) + 1) @ offsets)
        return merged.astype(np.int32)[target], cost, ordered[:, example]


def number_distinct(codes: Ints) -> tuple[Ints, Ints]:
    """A number from 0 up for each code, equal where they are, and a position for each number."""
    numbers, distinct = pd.factorize(codes, size_hint=min(len(codes), 4096))
    example = np.empty(len(distinct), dtype=np.intp)
    example[numbers] = np.arange(len(codes))
    return numbers, example


def _place_values(spans: Ints) -> Ints:
    """Multipliers that pack a vector of offsets into one integer."""
    if math.prod(spans.tolist()) >= 2**63:
        raise OverBudgetError
    return np.cumprod(np.concatenate([[1], spans[:-1]]))


def _add_exits(log_exit: Floats, logs: Floats) -> Floats:
    top = np.maximum(log_exit, logs.max(axis=0))
    # The floor keeps exp out of its slow path for underflow.
    scaled = np.exp(np.maximum(logs - top, -700.0)).sum(axis=0)
    return top + np.log(scaled + np.exp(log_exit - top))
