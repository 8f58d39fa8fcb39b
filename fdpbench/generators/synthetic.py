"""Whole instances from a few settings, for `fdpbench generate` and the built-in suites."""

import math
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from ..errors import InputError
from ..messages.wording import quoted
from ..model.arrays import Ints
from ..model.instance import Instance
from ..model.limits import require_count
from ..model.network import Network
from ..model.parties import Station, Vehicle
from . import Family, families
from .day import Day
from .graph import Graph
from .recipe import Recipe

_DEGREE = {"random": 6.0, "geometric": 8.0, "planar": 3.0}


@dataclass(frozen=True)
class Blueprint:
    family: Family
    stations: int
    recipe: Recipe
    """Its `weights_seed` also seeds the graph and the options below."""
    junctions: int = 0
    degree: float | None = None
    """The mean number of roads at a node, in the random, geometric and planar families."""
    mixed: bool = False
    depot: bool = False
    one_way: float = 0.0
    """Percent of the roads."""
    day: Day | None = None
    """It brings its own orders and fleet."""

    def __post_init__(self) -> None:
        if self.family not in get_args(Family):
            choices = ", ".join(get_args(Family))
            raise InputError(f"the family is {quoted(self.family)}; choose from {choices}")
        if self.stations < 1 or self.junctions < 0:
            raise InputError("there must be at least 1 station, and at least 0 junctions")
        require_count("stations", self.stations)
        require_count("nodes", self.stations + self.junctions)
        if self.degree is not None and not (0 < self.degree < 1e6 and self.family in _DEGREE):
            raise InputError(f"--degree must be above 0, and is for {', '.join(_DEGREE)} only")
        if not 0 <= self.one_way <= 100:
            raise InputError(f"--one-way is {self.one_way}; it must be a percentage from 0 to 100")

    def build(self, name: str) -> Instance:
        """The recipe's instance, but with road costs by length where the nodes have positions."""
        graph, rng = self._graph(), np.random.RandomState([self.recipe.weights_seed, 3])
        chosen = np.sort(rng.permutation(graph.vertices)[: self.stations])
        ids = [str(vertex + 1) for vertex in range(graph.vertices)]
        return self.on(self._network(graph, ids, rng), chosen, name, rng=rng)

    def on(
        self,
        network: Network,
        sites: Ints,
        name: str,
        in_minutes: bool = False,
        rng: np.random.RandomState | None = None,
    ) -> Instance:
        """With stations at the nodes `sites`. A day scales costs that are not `in_minutes`."""
        if self.day:
            return self.day.on(network, sites, self.recipe, name, in_minutes)
        ids, rng = network.nodes, rng or np.random.RandomState([self.recipe.weights_seed, 3])
        demand = self.recipe.draw(len(sites), 0)[0]
        stations = tuple(map(Station, [ids[node] for node in sites], demand.tolist()))
        fleet = self.recipe.fleet(demand)
        if self.mixed:
            fleet = mixed_fleet(fleet, rng)
        if self.depot:
            depot = ids[_hub(network)]
            fleet = tuple(replace(vehicle, start=depot, end=depot) for vehicle in fleet)
        return Instance(name, stations, fleet, network, self.recipe.service_rate, self.recipe.legs)

    def _graph(self) -> Graph:
        n, seed = self.stations + self.junctions, self.recipe.weights_seed
        if self.family == "grid":
            return families.grid(n, math.ceil(math.sqrt(n)))
        if self.family == "queen":
            rows = max(r for r in range(1, math.isqrt(n) + 1) if n % r == 0)
            require_count("roads", n * (n // rows + 3 * rows) // 2)
            return families.queen(rows, n // rows)
        if self.family == "mycielski":
            sizes = {3 * 2 ** (order - 1) - 1: order for order in range(1, 14)}
            if n not in sizes:
                raise InputError(
                    f"a Mycielski graph has {', '.join(map(str, sizes))} nodes, not {n}"
                )
            return families.mycielski(sizes[n])
        edges = min(round(n * (self.degree or _DEGREE[self.family]) / 2), n * (n - 1) // 2)
        require_count("roads", edges)
        return getattr(families, self.family)(n, edges, seed)  # type: ignore[no-any-return]

    def _network(self, graph: Graph, ids: list[str], rng: np.random.RandomState) -> Network:
        pairs = graph.edges
        costs = rng.randint(5, 181, len(pairs), dtype=np.int64).astype(float)
        if graph.xy is not None and len(pairs):
            length = families.lengths(graph.xy, pairs)
            costs = np.maximum(1, np.rint(20 * length / length.mean() * (1 + costs / 360)))
        if self.one_way:
            pairs = np.where(rng.random_sample((len(pairs), 1)) < 0.5, pairs, pairs[:, ::-1])
            both = rng.random_sample(len(pairs)) >= self.one_way / 100
            pairs, costs = np.r_[pairs, pairs[both, ::-1]], np.r_[costs, costs[both]]
        return Network.build(ids, pairs[:, 0], pairs[:, 1], costs, self.one_way > 0, graph.xy)


def mixed_fleet(fleet: tuple[Vehicle, ...], rng: np.random.RandomState) -> tuple[Vehicle, ...]:
    """The same total capacity, in tankers that differ by up to a factor of 3."""
    shares = rng.uniform(0.5, 1.5, len(fleet))
    ends = np.rint(np.cumsum(shares) / shares.sum() * sum(v.capacity for v in fleet))
    sizes = np.maximum(1, np.diff(ends, prepend=0)).tolist()
    return tuple(replace(v, capacity=size) for v, size in zip(fleet, sizes, strict=True))


def _hub(network: Network) -> int:
    """The node with the most roads, in the largest part whose nodes all reach one another."""
    parts = network.components("strong")
    roads = np.bincount(np.r_[network.tails, network.heads], minlength=len(parts))
    return int(np.argmax(np.where(parts == np.bincount(parts).argmax(), roads, -1)))
