"""The bends of roads between their ends. They are for drawing, and change no cost."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from .arrays import Floats, Ints


def spans(first: Ints, counts: Ints) -> Ints:
    """`first[0]` and the next numbers, `counts[0]` in all; then the same for each other entry."""
    return np.asarray(
        np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
    )


@dataclass(frozen=True, eq=False)
class Shapes:
    """Each direction of a road has its own entry."""

    keys: Ints
    first: Ints
    counts: Ints
    xy: Floats

    @classmethod
    def of(cls, tails: Ints, heads: Ints, counts: Ints, xy: Floats, two_way: bool) -> Self:
        """`xy` has the bends of each road in turn, and `counts` says how many those are."""
        if two_way:
            tails, heads = np.r_[tails, heads[::-1]], np.r_[heads, tails[::-1]]
            counts, xy = np.r_[counts, counts[::-1]], np.r_[xy, xy[::-1]]
        keys, first = _key(tails, heads), np.cumsum(counts) - counts
        order = np.argsort(keys, kind="stable")
        return cls(keys[order], first[order], counts[order], xy)

    @classmethod
    def none(cls) -> Self:
        nothing = np.empty(0, np.int64)
        return cls(nothing, nothing, nothing, np.empty((0, 2)))

    def find(self, tails: Ints, heads: Ints) -> tuple[Ints, Ints]:
        """Where the bends of each of these roads begin in `xy`, and how many there are."""
        keys = _key(tails, heads)
        if not len(self.keys):
            return np.zeros_like(keys), np.zeros_like(keys)
        place = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return self.first[place], self.counts[place] * (self.keys[place] == keys)

    def points(self, first: Ints, counts: Ints) -> Floats:
        return self.xy[spans(first, counts)]

    def onward(self, nodes: Floats, tails: Ints, heads: Ints) -> tuple[Floats, Ints]:
        """For each road in turn its bends and then its head, and how many points that is."""
        first, counts = self.find(tails, heads)
        points, ends = np.empty((counts.sum() + len(counts), 2)), np.cumsum(counts + 1) - 1
        points[spans(ends - counts, counts)] = self.points(first, counts)
        points[ends] = nodes[heads]
        return points, counts + 1

    def lines(self, nodes: Floats, tails: Ints, heads: Ints) -> Floats:
        """Each road's points from end to end, after a row of NaN."""
        points, counts = self.onward(nodes, tails, heads)
        starts = np.stack([np.full((len(tails), 2), np.nan), nodes[tails]], axis=1).reshape(-1, 2)
        return np.insert(points, np.repeat(np.cumsum(counts) - counts, 2), starts, axis=0)


def _key(tails: Ints, heads: Ints) -> Ints:
    return np.asarray(tails.astype(np.int64) << 32 | heads)
