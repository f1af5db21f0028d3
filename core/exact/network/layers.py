"""One layer of the network: every node paired with every way to fill the next column."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..model.budget import Meter, OverBudgetError
from ..model.columns import Fillings, LeastCosts
from ..model.problem import Problem
from ..model.terms import NEVER, Floats, Ints, clipped_exp
from .symmetry import Symmetry

WORK_PER_LAYER = 6e5
WORK_PER_EDGE = 60
_WORK_PER_NODE_ROW = 60
_PAIRS_AT_ONCE = 15_000


@dataclass(frozen=True, eq=False)
class Nodes:
    """``remaining`` has a line per row. Paths to a node cost from ``least`` to ``most``."""

    remaining: Ints
    least: Floats
    most: Floats


@dataclass(frozen=True, eq=False)
class Layer:
    """The edges that fill one column. Probabilities are conditional on the source node.

    Edges on which every path is extreme are not kept, and their probability is their node's
    ``log_exit``. No way from a node to the end costs under ``least_ahead``.
    """

    nodes: Nodes
    source: Ints
    target: Ints
    cost: Floats
    log_probability: Floats
    log_exit: Floats
    least_ahead: Floats


def work_per_pair(problem: Problem) -> float:
    return 5 + 1.5 * len(problem.rows)


class LayerBuilder:
    def __init__(
        self,
        problem: Problem,
        column: int,
        nodes: Nodes,
        fillings: Fillings,
        least: LeastCosts,
        symmetry: Symmetry,
    ) -> None:
        self.problem, self.nodes, self.fillings, self.symmetry = problem, nodes, fillings, symmetry
        self.is_final = column == len(problem.sizes) - 2
        # What a row has left afterwards is entry node_offsets + filling_offsets of its ``left``.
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

    def build(
        self, threshold: float, by_complement: bool, require: Callable[[float], None], meter: Meter
    ) -> tuple[Layer, Nodes]:
        """The layer and its targets. ``require`` hears how many edges to expect, and may refuse."""
        nodes, fillings, symmetry = self.nodes, self.fillings, self.symmetry
        meter.spend(WORK_PER_LAYER + _WORK_PER_NODE_ROW * self.log_after.size)
        size = len(nodes.least)
        least_ahead, log_exit, staying = np.full(size, np.inf), np.full(size, NEVER), np.zeros(size)
        node_ties, falls = symmetry.ties(nodes.remaining), symmetry.falls(fillings.counts)
        has_ties = node_ties.any()
        found: list[tuple[Ints, Ints, Floats]] = []
        edges = 0
        # Each batch is an even sample of the fillings, so the first ones foretell the whole.
        batches = min(-(-size * len(falls) // _PAIRS_AT_ONCE), len(falls))
        for batch in range(batches):
            chosen = np.arange(batch, len(falls), batches)
            ahead, logs = self._pairs(chosen)
            np.minimum(least_ahead, ahead.min(axis=0), out=least_ahead)
            is_open = ahead < threshold - nodes.least
            if by_complement:
                staying += np.einsum("fn,fn->n", clipped_exp(logs), is_open)
            else:
                log_exit = _add_exits(log_exit, np.where(is_open, NEVER, logs))
            if self.is_final and math.isfinite(threshold):
                # Here ``ahead`` is no mere bound, and an edge on no extreme path can go.
                is_open &= ahead >= threshold - nodes.most
            if has_ties:
                # Fillings that differ by swapping tied rows are one edge: keep the ascending one.
                is_open &= falls[chosen, None] & node_ties == 0
            kept = np.flatnonzero(is_open)
            filling = kept // size
            source = (kept - filling * size).astype(np.int32)
            found.append((source, chosen.astype(np.int32).take(filling), logs.take(kept)))
            edges += len(kept)
            meter.spend(work_per_pair(self.problem) * ahead.size + WORK_PER_EDGE * len(kept))
            require(edges * (batches + 4) / (batch + 5))
        if by_complement:
            log_exit = np.where(staying < 1, np.log(np.maximum(1 - staying, 1e-300)), NEVER)

        source, filling, logs = (np.concatenate(part) for part in zip(*found, strict=True))
        found.clear()
        if has_ties:
            logs += symmetry.log_reorderings[node_ties].take(source)
            ties = node_ties.take(source) & symmetry.ties(fillings.counts).take(filling)
            logs -= symmetry.log_reorderings.take(ties)
        target, cost, remaining = self._targets(source, filling, meter)
        least, most = np.full(remaining.shape[1], np.inf), np.zeros(remaining.shape[1])
        np.minimum.at(least, target, nodes.least.take(source) + cost)
        np.maximum.at(most, target, nodes.most.take(source) + cost)
        layer = Layer(nodes, source, target.astype(np.int32), cost, logs, log_exit, least_ahead)
        return layer, Nodes(remaining, least, most)

    def _pairs(self, chosen: Ints) -> tuple[Floats, Floats]:
        """For each chosen filling and each node, the least cost to the end and the log chance."""
        ahead = np.repeat(self.fillings.cost[chosen, None], len(self.log_before), axis=1)
        logs = self.fillings.log_weight[chosen, None] - self.log_before
        for row, node_offsets in enumerate(self.node_offsets):
            offsets = self.filling_offsets[row, chosen, None] + np.arange(self.node_spans[row])
            ahead += self.least_after[row].take(offsets).take(node_offsets, axis=1, mode="wrap")
            logs += self.log_after[row].take(offsets).take(node_offsets, axis=1, mode="wrap")
        return ahead, logs

    def _targets(self, source: Ints, filling: Ints, meter: Meter) -> tuple[Ints, Floats, Ints]:
        """Each edge's target and cost, and the totals that each target has left."""
        free = len(self.place_values)
        codes = (self.place_values @ self.node_offsets[:free]).take(source)
        codes += (self.place_values @ self.filling_offsets[:free]).take(filling)
        target, example = number_distinct(codes)
        del codes
        meter.require(0, stored=len(example) * len(self.node_offsets) / 2)
        meter.spend(_WORK_PER_NODE_ROW * len(example) * len(self.node_offsets))
        left = self.nodes.remaining[:, source[example]] - self.fillings.counts[:, filling[example]]
        cost = self.fillings.cost.take(filling)
        if not self.symmetry.runs or not len(example):
            return target, cost, left

        ordered, saved = self.symmetry.ordered(left)
        cost += saved.take(target)
        offsets = (ordered - ordered.min(axis=1, keepdims=True))[:free]
        merged, example = number_distinct(_place_values(offsets.max(axis=1) + 1) @ offsets)
        return merged.take(target), cost, ordered[:, example]


def number_distinct(codes: Ints) -> tuple[Ints, Ints]:
    """A number from 0 up for each code, equal where they are, and a position for each number."""
    numbers, distinct = pd.factorize(codes, size_hint=min(len(codes), 50_000))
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
    logs -= top
    return top + np.log(clipped_exp(logs).sum(axis=0) + clipped_exp(log_exit - top))
