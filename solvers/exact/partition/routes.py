"""Many routes at once: the columns of the set-partitioning program."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from fdpbench.model.arrays import Bools, Floats, Ints

STOP = np.int16


@dataclass(frozen=True)
class Routes:
    stations: int
    stops: NDArray[np.int16]
    """A row for each route. The depot's number, which is `stations`, ends it and pads it."""
    kind: Ints
    cost: Floats

    @classmethod
    def none(cls, stations: int) -> Self:
        return cls(stations, np.empty((0, 1), STOP), np.empty(0, np.int64), np.empty(0))

    @classmethod
    def one(cls, stations: int, stops: list[int], kind: int, cost: float) -> Self:
        row = np.array([[*stops, stations]], STOP)
        return cls(stations, row, np.array([kind]), np.array([cost]))

    def __len__(self) -> int:
        return len(self.cost)

    def __getitem__(self, chosen: Ints | Bools) -> "Routes":
        return Routes(self.stations, self.stops[chosen], self.kind[chosen], self.cost[chosen])

    def __add__(self, other: "Routes") -> "Routes":
        width = max(self.stops.shape[1], other.stops.shape[1])
        stops = np.full((len(self) + len(other), width), self.stations, STOP)
        stops[: len(self), : self.stops.shape[1]] = self.stops
        stops[len(self) :, : other.stops.shape[1]] = other.stops
        kind = np.concatenate([self.kind, other.kind])
        cost = np.concatenate([self.cost, other.cost])
        return Routes(self.stations, stops, kind, cost)

    @property
    def nbytes(self) -> int:
        return self.stops.nbytes + self.kind.nbytes + self.cost.nbytes

    def path(self, route: int) -> list[int]:
        return [stop for stop in self.stops[route].tolist() if stop < self.stations]

    def names(self) -> Ints:
        """A number for each route, by which to recognise it."""
        weights = np.cumprod(np.full(self.stops.shape[1], 6364136223846793005))
        return np.asarray((self.stations - self.stops) @ weights + self.kind)

    def visits(self) -> Ints:
        """`[route, station]`: how often it stops there."""
        counts = np.zeros((len(self), self.stations + 1), np.int64)
        np.add.at(counts, (np.arange(len(self))[:, None], self.stops), 1)
        return counts[:, :-1]

    def features(self, kinds: int) -> csr_array:
        """`[route, feature]`: how often it drives each arc, and then enters each node, by kind."""
        nodes, heads = self.stations + 1, self.stops.astype(np.int64)
        tails = np.roll(heads, 1, axis=1)
        driven = (tails < self.stations) | (heads < self.stations)
        both = np.stack([tails * nodes + heads, (nodes + self.kind[:, None]) * nodes + heads], -1)
        features, first = both[driven].ravel(), np.r_[0, np.cumsum(2 * driven.sum(axis=1))]
        shape = len(self), (nodes + kinds) * nodes
        return csr_array((np.ones(len(features)), features, first), shape=shape)
