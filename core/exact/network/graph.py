"""Builds the network of Mehta and Patel: a layer per column, a node per vector of totals left.

An outcome is a path. Building stops as soon as the finished network is seen to be over budget.
"""

import math
from functools import partial

import numpy as np

from ..model import columns
from ..model.budget import Meter
from ..model.problem import Problem
from ..model.terms import NEVER, cell_cost
from .layers import WORK_PER_EDGE, WORK_PER_LAYER, Layer, LayerBuilder, Nodes, work_per_pair
from .partial_sums import WORK_PER_LOOKUP, value_keys
from .symmetry import Symmetry

# Sorting a node's totals seldom shrinks a layer by more than this.
_MOST_SYMMETRY = 24
# About the least share of a node's partial sums that an edge from it has to carry.
_CARRIED_SHARE = 0.6
_SAMPLED_EDGES = 20_000


def build_network(
    problem: Problem, threshold: float, log_negligible: float | None, meter: Meter
) -> list[Layer]:
    """With ``log_negligible`` None an exit is 1 less the edges, which is quick but needs a large p.

    Otherwise exits are summed edge by edge, and outcomes of that total probability are ignored.
    The list stops at a layer that has no edges.
    """
    width = len(problem.sizes)
    meter.require(2 * WORK_PER_LAYER * width)
    symmetry = Symmetry(problem)
    if log_negligible is None:
        windows = columns.cheap_windows(problem)
        least = columns.LeastCosts(problem, windows, meter)
        fillings_of = partial(columns.cheap_fillings, problem, windows, least)
    else:
        # A sorted node is the likeliest of the arrangements that it stands for.
        log_negligible -= math.log(symmetry.orders)
        windows = columns.likely_windows(problem, log_negligible)
        least = columns.LeastCosts(problem, windows, meter)
        fillings_of = partial(columns.likely_fillings, problem, windows, log_negligible)

    # The first column has more fillings than the second, and nearly every pair of them is tried.
    price = work_per_pair(problem)
    most_pairs = meter.left / price * min(symmetry.orders, _MOST_SYMMETRY)
    second = fillings_of(1, math.sqrt(most_pairs), meter)
    most = most_pairs / len(second.cost)
    fillings = [fillings_of(0, most, meter), second]

    nodes = Nodes(problem.rows[:, None], np.zeros(1), np.zeros(1))
    layers: list[Layer] = []
    for column in range(width - 1):
        if column == 1:
            meter.require(price * len(nodes.least) * len(second.cost))
            for later in range(2, width - 1):
                fillings.append(fillings_of(later, most, meter))
                meter.require(0, stored=sum(filling.counts.size for filling in fillings) / 2)
        sizes_ahead = [len(filling.cost) for filling in fillings[column:]]
        meter.require(price * len(nodes.least) * sum(sizes_ahead))
        # Later layers are taken to have half as many edges for each filling as this one.
        growth = (1 + sum(sizes_ahead) / sizes_ahead[0]) / 2 if column else 1
        carried = _CARRIED_SHARE * _sums_per_node(layers[-1]) if 1 < column < width - 2 else 0
        work = WORK_PER_EDGE * growth + WORK_PER_LOOKUP * carried
        stored = sum(len(layer.cost) for layer in layers)
        require = partial(_require_edges, meter, work, stored, growth)
        builder = LayerBuilder(problem, column, nodes, fillings[column], least, symmetry)
        layer, nodes = builder.build(threshold, log_negligible is None, require, meter)
        layers.append(layer)
        if not len(nodes.least):
            return layers

    cost = cell_cost(problem.statistic, nodes.remaining, problem.expected[:, -1:]).sum(axis=0)
    source, zeros = np.arange(len(cost)), np.zeros(len(cost))
    return [*layers, Layer(nodes, source, 0 * source, cost, zeros, zeros + NEVER, cost)]


def _require_edges(meter: Meter, work: float, stored: int, growth: float, edges: float) -> None:
    meter.require(edges * work, stored + edges * growth)


def _sums_per_node(layer: Layer) -> float:
    """A low estimate of the distinct costs of the paths to a target, from a sample of targets."""
    stride = len(layer.cost) // _SAMPLED_EDGES
    if not stride:
        return 0
    edges = np.flatnonzero(layer.target % stride == 0)
    targets = layer.target[edges] // stride
    costs = layer.nodes.least[layer.source[edges]] + layer.cost[edges]
    return len(np.unique(value_keys(targets.astype(np.int64), costs))) / (targets.max() + 1)
