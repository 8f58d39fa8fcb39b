"""One-way arcs as plain arrays, for networks that are too large to name each node yet."""

from typing import Any, NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array

from ...model.arrays import Floats, Ints
from ...model.legs import EQUALLY_CHEAP
from ...model.network import Network


class Arcs(NamedTuple):
    tails: Ints
    heads: Ints
    costs: Floats
    times: Floats

    @classmethod
    def of(cls, network: Network) -> Self:
        return cls(*network.arcs(), network.arc_times())

    def only(self, chosen: Any) -> "Arcs":
        return Arcs(*(column[chosen] for column in self))

    def plus(self, other: "Arcs") -> "Arcs":
        return Arcs._make(np.concatenate(pair) for pair in zip(self, other, strict=True))

    def best(self) -> Ints:
        """Of parallel arcs the cheapest, then quickest; by tail and head, and without loops."""
        keys = self.tails << 32 | self.heads
        order: Ints = np.argsort(keys, kind="stable")
        if not len(order := order[(self.tails != self.heads)[order]]):
            return np.empty(0, np.int64)
        for values, slack in ((self.costs, 1 + EQUALLY_CHEAP), (self.times, 1)):
            new = np.diff(keys[order], prepend=-1) != 0
            least = np.minimum.reduceat(values[order], np.flatnonzero(new))
            order = order[values[order] <= slack * least[np.cumsum(new) - 1]]
        return np.asarray(order[np.diff(keys[order], prepend=-1) != 0])

    def graph(self, nodes: int) -> Any:
        """Parallel arcs add up."""
        ends = self.tails.astype(np.int32), self.heads.astype(np.int32)
        return csr_array((self.costs, ends), shape=(nodes, nodes))


def offsets(ends: Ints, nodes: int) -> tuple[Ints, Ints]:
    """Where each node's entries begin once `ends` is sorted, and how many they are."""
    counts = np.bincount(ends, minlength=nodes)
    return np.cumsum(counts) - counts, counts


def ancestors(previous: Ints, targets: Ints) -> Ints:
    """The nodes on a search tree's paths to the targets, without its root."""
    reached, rooted = np.zeros(len(previous), bool), previous >= 0
    while len(targets := targets[rooted[targets] & ~reached[targets]]):
        reached[targets] = True
        targets = previous[targets]
    return np.flatnonzero(reached)
