"""The road network, held as flat arrays so that millions of roads stay cheap."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from .arrays import Floats, Ints
from .limits import MAX_COST, require_amount, require_count
from .shapes import Shapes

if TYPE_CHECKING:  # scipy loads late, because a worker process does without it
    from scipy.sparse import csr_array


class LegTable(NamedTuple):
    """The costs and the minutes of the shortest paths between some nodes, found beforehand."""

    nodes: Ints
    costs: Floats
    times: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Nodes and the distinct roads between them. Make one with `build`."""

    nodes: tuple[str, ...]
    tails: Ints
    heads: Ints
    costs: Floats
    directed: bool
    xy: Floats
    """A row for each node; NaN where its position is unknown."""
    times: Floats | None = None
    """The minutes of each road; None if each takes its cost."""
    shapes: Shapes = field(default_factory=Shapes.none)
    table: LegTable | None = None
    credit: str = ""
    """For the makers of the map. Whatever draws it shows this."""

    @classmethod
    def build(
        cls,
        nodes: Sequence[str],
        tails: ArrayLike,
        heads: ArrayLike,
        costs: ArrayLike,
        directed: bool = False,
        xy: ArrayLike | None = None,
        times: ArrayLike | None = None,
    ) -> Self:
        """Check the roads, drop loops and keep the cheapest, then quickest, of parallel roads."""
        tail, head = np.asarray(tails, np.int64), np.asarray(heads, np.int64)
        cost = np.asarray(costs, np.float64) + 0.0  # adding zero turns -0.0 into 0.0
        require_count("nodes", len(nodes))
        require_count("roads", len(cost))
        for bad in np.flatnonzero(~((cost >= 0) & (cost <= MAX_COST))):
            road = f"the cost of the road from {nodes[tail[bad]]} to {nodes[head[bad]]}"
            require_amount(road, cost[bad])
        if not directed:
            tail, head = np.minimum(tail, head), np.maximum(tail, head)
        pair = tail * len(nodes) + head
        time = cost if times is None else np.asarray(times, np.float64) + 0.0
        order = np.argsort(pair, kind="stable")
        if (np.diff(pair[order]) == 0).any():  # this sort is far slower
            order = np.lexsort((cost, pair) if times is None else (time, cost, pair))
        keep = order[(np.diff(pair[order], prepend=-1) != 0) & (tail != head)[order]]
        positions = np.full((len(nodes), 2), np.nan) if xy is None else np.array(xy, np.float64)
        roads = tail[keep], head[keep], cost[keep]
        minutes = None if np.array_equal(time[keep], roads[2]) else time[keep]
        return cls(tuple(nodes), *roads, directed, positions.reshape(-1, 2), minutes)

    @cached_property
    def index(self) -> dict[str, int]:
        """The position of each node id in `nodes`."""
        return {node: position for position, node in enumerate(self.nodes)}

    @property
    def road_count(self) -> int:
        return len(self.costs)

    @cached_property
    def graph(self) -> "csr_array":
        """Every drivable direction as a sparse matrix. A stored zero is a free road."""
        from scipy.sparse import csr_array

        tails, heads, costs = self.arcs()
        ends = (tails.astype(np.int32), heads.astype(np.int32))
        return csr_array((costs, ends), shape=(len(self.nodes),) * 2)

    def __getstate__(self) -> dict[str, object]:
        """Without `graph`, which would make each worker process load scipy for nothing."""
        return {name: value for name, value in vars(self).items() if name != "graph"}

    def arcs(self) -> tuple[Ints, Ints, Floats]:
        """Tails, heads and costs, with a two-way road once in each direction."""
        if self.directed:
            return self.tails, self.heads, self.costs
        tails, heads = np.r_[self.tails, self.heads], np.r_[self.heads, self.tails]
        return tails, heads, np.tile(self.costs, 2)

    @property
    def has_times(self) -> bool:
        """Whether a road's minutes differ from its cost."""
        return self.times is not None

    def road_times(self) -> Floats:
        return self.costs if self.times is None else self.times

    def arc_times(self) -> Floats:
        """In the order of `arcs`."""
        return np.tile(self.road_times(), 1 if self.directed else 2)

    def roads(self) -> Iterator[tuple[str, str, float]]:
        """Each road as (from, to, cost)."""
        columns = (self.tails.tolist(), self.heads.tolist(), self.costs.tolist())
        for tail, head, cost in zip(*columns, strict=True):
            yield self.nodes[tail], self.nodes[head], cost

    def components(self, connection: str = "weak") -> Ints:
        """A label for each node; with "strong", nodes share one if they reach each other."""
        from scipy.sparse.csgraph import connected_components

        return np.asarray(connected_components(self.graph, connection=connection)[1])


class NetworkBuilder:
    """Collects nodes and roads by id, as a reader meets them."""

    def __init__(self) -> None:
        self.index: dict[str, int] = {}
        self._positions: dict[int, tuple[float, float]] = {}
        self._tails: list[int] = []
        self._heads: list[int] = []
        self._costs: list[float] = []
        self._times: dict[int, float] = {}
        self._two_way: list[int] = []
        self._one_way = False

    def node(self, node: str, x: float | None = None, y: float | None = None) -> int:
        """Add the node if it is new, and return its position."""
        position = self.index.setdefault(node, len(self.index))
        if x is None and y is None:
            return position
        if x is None or y is None:
            raise InputError("it has only one of its two coordinates")
        if not (abs(x) <= MAX_COST and abs(y) <= MAX_COST):
            raise InputError(f"its coordinates are {x}, {y}; they must be finite numbers")
        self._positions[position] = (x, y)
        return position

    def road(
        self,
        tail: str,
        head: str,
        cost: float,
        oneway: bool | None = None,
        time: float | None = None,
    ) -> None:
        """Add a road, and its ends if they are new. One one-way road makes the network directed."""
        if not 0 <= cost <= MAX_COST:
            require_amount("the cost", cost)
        if time is not None:
            require_amount("the time", time)
            self._times[len(self._costs)] = time
        self._tails.append(self.index.setdefault(tail, len(self.index)))
        self._heads.append(self.index.setdefault(head, len(self.index)))
        if oneway is False:
            self._two_way.append(len(self._costs))
        self._one_way |= bool(oneway)
        self._costs.append(cost)

    def positions(self) -> Floats:
        xy = np.full((len(self.index), 2), np.nan)
        if self._positions:
            xy[list(self._positions)] = list(self._positions.values())
        return xy

    def opposed(self) -> Ints:
        """The roads, by number, whose ends are also listed the other way round at another cost."""
        if not self._costs:
            return np.empty(0, np.int64)
        tails, heads, n = np.array(self._tails), np.array(self._heads), len(self.index)
        pairs, pair_of = np.unique(tails * n + heads, return_inverse=True)
        cheapest = np.full(len(pairs), np.inf)
        np.minimum.at(cheapest, pair_of, self._costs)
        back = np.minimum(np.searchsorted(pairs, heads * n + tails), len(pairs) - 1)
        listed_back = pairs[back] == heads * n + tails
        return np.flatnonzero(listed_back & (cheapest[back] != cheapest[pair_of]))

    def make_one_way(self, roads: set[int]) -> None:
        self._two_way = [road for road in self._two_way if road not in roads]
        self._one_way |= bool(roads)

    def build(self, directed: bool) -> Network:
        xy = self.positions()
        tails, heads, costs = map(np.array, (self._tails, self._heads, self._costs))
        times = costs.astype(float)
        times[list(self._times)] = list(self._times.values())
        if directed := directed or self._one_way:
            back = np.array(self._two_way, int)
            tails, heads = np.r_[tails, heads[back]], np.r_[heads, tails[back]]
            costs, times = np.r_[costs, costs[back]], np.r_[times, times[back]]
        return Network.build(
            list(self.index), tails, heads, costs, directed, xy, times if self._times else None
        )
