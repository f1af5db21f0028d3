"""For each node of a layer, the distribution of the cost on one side of it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model.budget import Meter
from ..model.terms import NEVER, Floats, Ints, clipped_exp, log_sum_by
from .layers import number_distinct

WORK_PER_LOOKUP = 28
WORK_PER_ENTRY = 45
_WORK_PER_DISTINCT = 130
_ENTRIES_AT_ONCE = 15_000
# Sums this close, relative to 1 + the sum, are one value reached by different roundings.
_RESOLUTION = 2e-13
# A key holds a value in its low bits and up to _NODES_AT_ONCE nodes above them.
_VALUE_BITS = 51
_NODES_AT_ONCE = 4000
_BEYOND_ANY_COST = 1e150


@dataclass(frozen=True, eq=False)
class PartialSums:
    """Node i has entries ``starts[i]`` to ``starts[i + 1]``, in ascending order of value.

    Its last entry has a value beyond any cost, and holds the probability known to be extreme.
    ``log_tail`` is the log probability of an entry and of the node's later ones.
    """

    starts: Ints
    values: Floats
    log_mass: Floats
    log_tail: Floats

    @classmethod
    def at_end(cls) -> "PartialSums":
        """The one node at either end of a network, where nothing has been added yet."""
        logs = np.array([0.0, NEVER])
        return cls(np.array([0, 2]), np.array([0.0, _BEYOND_ANY_COST]), logs, logs)

    @cached_property
    def least(self) -> Floats:
        return self.values[self.starts[:-1]]

    @cached_property
    def most(self) -> Floats:
        """The largest value that has any probability, or −∞."""
        ends = self.starts[1:] - 1
        finite = np.where(ends > self.starts[:-1], self.values[ends - 1], -np.inf)
        return np.where(self.log_mass[ends] > NEVER / 2, _BEYOND_ANY_COST, finite)

    @cached_property
    def log_total(self) -> Floats:
        return self.log_tail[self.starts[:-1]]

    def first_at_least(self, nodes: Ints, limits: Floats) -> Ints:
        """The position of each node's first value that reaches its limit, or of its last entry."""
        bucket_starts = self._bucket_starts
        limits = np.minimum(limits, _BEYOND_ANY_COST)
        buckets = self._bucket(nodes, limits)
        found = bucket_starts.take(buckets).astype(np.intp)
        # Bisect within the bucket where its first value falls short.
        unsettled = np.flatnonzero(self.values.take(found) < limits)
        limits, low = limits.take(unsettled), found.take(unsettled) + 1
        high = bucket_starts.take(buckets.take(unsettled) + 1).astype(np.intp)
        while len(unsettled):
            found[unsettled] = low
            still = np.flatnonzero(low < high)
            unsettled, limits = unsettled.take(still), limits.take(still)
            low, high = low.take(still), high.take(still)
            middle = (low + high) >> 1
            short = self.values.take(middle) < limits
            low, high = np.where(short, middle + 1, low), np.where(short, high, middle)
        return found

    @cached_property
    def _scales(self) -> tuple[Floats, Floats, Floats]:
        """Each node's buckets per unit of value, and its first and last bucket."""
        per_entry = 8 if len(self.values) < 200_000 else 2
        edges = per_entry * self.starts.astype(float)
        first, last = edges[:-1], edges[1:] - 1
        span = self.values[np.maximum(self.starts[1:] - 2, self.starts[:-1])] - self.least
        return (last - first - 0.5) / (span + 1e-6), first, last

    def _bucket(self, nodes: Ints, values: Floats) -> Ints:
        scale, first, last = self._scales
        position = np.maximum(values - self.least.take(nodes), 0.0)
        position *= scale.take(nodes)
        position += first.take(nodes)
        return np.minimum(position, last.take(nodes), out=position).astype(np.intp)

    @cached_property
    def _bucket_starts(self) -> Ints:
        """Even buckets over each node's values spare most of a binary search's cache misses."""
        nodes = np.repeat(np.arange(len(self.least)), np.diff(self.starts))
        buckets = self._bucket(nodes, self.values)
        buckets[self.starts[1:] - 1] = self._scales[2]
        repeats = np.diff(buckets, prepend=-1, append=buckets[-1] + 1)
        return np.repeat(np.arange(len(repeats), dtype=np.int32), repeats)


@dataclass(frozen=True, eq=False)
class Transfer:
    """Along each edge, ``lengths`` entries of ``sums`` from ``first`` on go to the ``far`` node."""

    sums: PartialSums
    far: Ints
    cost: Floats
    log_probability: Floats
    first: Ints
    lengths: Ints

    @cached_property
    def size(self) -> int:
        return int(self.lengths.sum())

    def entries(self, edges: Ints) -> tuple[Ints, Floats, Floats]:
        """The far node, value and log probability of what these edges carry."""
        lengths = self.lengths[edges]
        ends = np.cumsum(lengths)
        positions = np.repeat(self.first[edges] - (ends - lengths), lengths)
        positions += np.arange(len(positions))
        values, logs = self.sums.values.take(positions), self.sums.log_mass.take(positions)
        values += np.repeat(self.cost[edges], lengths)
        logs += np.repeat(self.log_probability[edges], lengths)
        return np.repeat(self.far[edges].astype(np.intp), lengths), values, logs

    def edges_by_far_node(self) -> Ints:
        used = np.flatnonzero(self.lengths)
        far = self.far[used]
        # NumPy sorts 16-bit integers by radix.
        return used[np.argsort(far.astype(np.min_scalar_type(far.max(initial=0))), kind="stable")]


def batches(sizes: Ints, longest: int) -> Iterator[tuple[int, int]]:
    """Runs of at most ``longest`` items whose sizes add up to an amount that stays in cache."""
    ends = np.cumsum(sizes)
    start = 0
    while start < len(sizes):
        stop = int(np.searchsorted(ends, ends[start] + _ENTRIES_AT_ONCE, side="right"))
        stop = min(stop, start + longest)
        yield start, stop
        start = stop


def value_keys(nodes: Ints, values: Floats) -> Ints:
    """Integers that sort by node and then by value, and are equal where both are."""
    return (nodes << _VALUE_BITS) + (np.log1p(values) / _RESOLUTION + 0.5).astype(np.int64)


def gather(
    transfer: Transfer, log_extreme: Floats, meter: Meter, log_floor: float | None = None
) -> PartialSums:
    """The far nodes' partial sums, with equal values merged and any under the floor dropped."""
    size = len(log_extreme)
    edges = transfer.edges_by_far_node()
    edge_starts = np.searchsorted(transfer.far[edges], np.arange(size + 1))
    arriving = np.bincount(transfer.far, transfer.lengths, size)
    meter.require(0, stored=arriving.max())
    parts = []
    stored = 0
    for start, stop in batches(arriving, _NODES_AT_ONCE):
        meter.spend(WORK_PER_ENTRY * arriving[start:stop].sum())
        nodes, values, logs = transfer.entries(edges[edge_starts[start] : edge_starts[stop]])
        if log_floor is not None:
            kept = np.flatnonzero(logs > log_floor)
            nodes, values, logs = nodes.take(kept), values.take(kept), logs.take(kept)
        parts.append(_merged(nodes - start, values, logs, log_extreme[start:stop]))
        stored += len(parts[-1][1])
        meter.require(0, stored)
        meter.spend(_WORK_PER_DISTINCT * len(parts[-1][1]))
    lengths, values, logs, tails = (np.concatenate(part) for part in zip(*parts, strict=True))
    return PartialSums(np.concatenate([[0], np.cumsum(lengths)]), values, logs, tails)


def _merged(
    nodes: Ints, values: Floats, logs: Floats, log_extreme: Floats
) -> tuple[Ints, Floats, Floats, Floats]:
    size = len(log_extreme)
    nodes = np.concatenate([nodes, np.arange(size)])
    values = np.concatenate([values, np.full(size, _BEYOND_ANY_COST)])
    keys = value_keys(nodes, values)
    numbers, example = number_distinct(keys)
    logs = log_sum_by(numbers, np.concatenate([logs, log_extreme]), len(example))
    order = np.argsort(keys.take(example))
    example, logs = example.take(order), logs.take(order)
    lengths = np.bincount(nodes.take(example), minlength=size)
    return lengths, values.take(example), logs, _log_tails(logs, lengths)


def _log_tails(logs: Floats, lengths: Ints) -> Floats:
    """Sums from the end of each run. One running sum would drown a run's smallest terms."""
    tails = np.empty(len(logs))
    lasts = np.cumsum(lengths) - 1
    # Runs of like length are padded into a matrix and summed together.
    padding_is_cheap = len(lengths) * lengths.max() < 2 * len(logs) + 10_000
    classes = 0 * lengths if padding_is_cheap else np.frexp(lengths)[1]
    for length_class in np.unique(classes):
        runs = np.flatnonzero(classes == length_class)
        back = np.arange(lengths[runs].max())
        positions, real = lasts[runs, None] - back, back < lengths[runs, None]
        block = np.where(real, logs.take(positions, mode="clip"), NEVER)
        top = block.max(axis=1, keepdims=True)
        scaled = block - top
        if ((scaled < -650) & (block > NEVER / 2)).any():
            sums = np.logaddexp.accumulate(block, axis=1)
        else:
            running = clipped_exp(scaled).cumsum(axis=1)
            sums = np.where(running > 1e-290, np.log(running) + top, NEVER)
        tails[positions[real]] = sums[real]
    return tails
