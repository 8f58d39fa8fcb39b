"""The recipe that turns a bare graph into an instance. Its draws never change."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..errors import InputError
from ..model.arrays import Ints
from ..model.instance import Instance
from ..model.legs import LegRule
from ..model.limits import require_amount, require_count
from ..model.network import Network
from ..model.parties import Station, Vehicle
from .graph import Graph

MAX_SEED = 2**32 - 1


@dataclass(frozen=True)
class Recipe:
    weights_seed: int = 0
    vehicles: int | None = None
    """None gives 2 + ceil(n / 66), which is h on every row of the paper's Table 4."""
    slack: float = 0.2
    """Percent by which the fleet's capacity exceeds the total demand."""
    legs: LegRule = "shortest"
    service_rate: float = 0.44

    def __post_init__(self) -> None:
        if not 0 <= self.weights_seed <= MAX_SEED:
            raise InputError(f"the seed is {self.weights_seed}; it must be from 0 to {MAX_SEED}")
        if self.vehicles is not None:
            if self.vehicles < 1:
                raise InputError(f"vehicles is {self.vehicles}; it must be at least 1")
            require_count("vehicles", self.vehicles)
        if not -100 < self.slack <= 1e6:
            raise InputError(f"slack is {self.slack}; it must be above -100 and at most 1e6")
        require_amount("the service rate", self.service_rate)

    def apply(self, graph: Graph, name: str) -> Instance:
        demand, cost = self.draw(graph.vertices, len(graph.edges))
        ids = [str(vertex + 1) for vertex in range(graph.vertices)]
        return Instance(
            name,
            tuple(map(Station, ids, demand.tolist())),
            self.fleet(demand),
            Network.build(ids, graph.edges[:, 0], graph.edges[:, 1], cost, xy=graph.xy),
            self.service_rate,
            self.legs,
        )

    def draw(self, stations: int, roads: int) -> tuple[Ints, Ints]:
        """Demands in litres and road costs in minutes."""
        rng = np.random.RandomState(self.weights_seed)
        orders = rng.random_sample(stations) < 0.5
        demand = rng.randint(200, 10001, stations, dtype=np.int64) * orders
        return demand, rng.randint(5, 181, roads, dtype=np.int64)

    def fleet(self, demand: Ints) -> tuple[Vehicle, ...]:
        vehicles = self.vehicles or 2 + math.ceil(len(demand) / 66)
        room = int(demand.sum()) * (1 + Fraction(str(self.slack)) / 100)
        return tuple(Vehicle(str(v + 1), max(1, room // vehicles)) for v in range(vehicles))
