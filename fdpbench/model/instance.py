"""An instance of the Fuel Distribution Problem."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import get_args

import numpy as np

from ..errors import InputError
from ..messages.wording import quoted
from .arrays import Floats
from .fingerprint import fingerprint
from .legs import AnyNetwork, LegRule, driven_path, fill_leg_costs
from .limits import MAX_LITRES, require_amount, require_count
from .plan import Route
from .straight import StraightNetwork


def millilitres(litres: float) -> int:
    """Amounts are exact to 0.001, so they are added and compared as whole millilitres."""
    return round(litres * 1000)


def in_litres(amount: int) -> str:
    """Millilitres as a person reads them: '27,820 l'."""
    whole, part = divmod(amount, 1000)
    return f"{whole:,}.{part:03}".rstrip("0").rstrip(".") + " l"


@dataclass(frozen=True)
class Station:
    """A node that must be visited, and the litres that it orders."""

    id: str
    demand: float

    def __post_init__(self) -> None:
        require_amount(f"the demand of station {self.id}", self.demand, MAX_LITRES)


@dataclass(frozen=True)
class Vehicle:
    """A tanker. Without `start` or `end`, its route begins or ends at a stop."""

    id: str
    capacity: float
    start: str | None = None
    end: str | None = None

    def __post_init__(self) -> None:
        require_amount(f"the capacity of vehicle {self.id}", self.capacity, MAX_LITRES)
        if millilitres(self.capacity) == 0:
            raise InputError(f"the capacity of vehicle {self.id} must be at least 0.001")


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Stations, vehicles and the network between them. Get one from `load` or `from_networkx`."""

    name: str
    stations: tuple[Station, ...]
    vehicles: tuple[Vehicle, ...]
    network: AnyNetwork
    service_rate: float = 0.0
    legs: LegRule = "shortest"

    def __post_init__(self) -> None:
        _require_ids("station", [station.id for station in self.stations])
        _require_ids("vehicle", [vehicle.id for vehicle in self.vehicles])
        require_amount("service_rate", self.service_rate)
        if self.legs not in get_args(LegRule):
            raise InputError(f"legs is {quoted(self.legs)}; it must be 'shortest' or 'direct'")
        rounded = isinstance(self.network, StraightNetwork) and self.network.rounding != "none"
        if rounded and self.legs != "direct":
            raise InputError("a detour can undercut a rounded straight leg, so legs must be direct")
        for station in self.stations:
            if station.id not in self.network.index:
                raise InputError(f"station {station.id} is not a node of the network")
        for vehicle in self.vehicles:
            for verb, node in (("starts", vehicle.start), ("ends", vehicle.end)):
                if node is not None and node not in self.network.index:
                    raise InputError(
                        f"vehicle {vehicle.id} {verb} at {quoted(node)}, which is not a node"
                    )

    def __repr__(self) -> str:
        sizes = f"{len(self.stations)} stations, {len(self.vehicles)} vehicles"
        return f"<Instance {self.name!r}: {sizes}>"

    @cached_property
    def fingerprint(self) -> str:
        """A hash of everything that affects a plan's score, and of nothing else."""
        stations = [(station.id, millilitres(station.demand)) for station in self.stations]
        vehicles = [(v.id, millilitres(v.capacity), v.start, v.end) for v in self.vehicles]
        rules = [float(self.service_rate) + 0.0, self.legs]
        return fingerprint([sorted(stations), sorted(vehicles), rules], self.network)

    @cached_property
    def station_point(self) -> dict[str, int]:
        """The row of each station in `leg_costs`."""
        return {station.id: row for row, station in enumerate(self.stations)}

    @cached_property
    def depot_point(self) -> dict[str | None, int]:
        """The row in `leg_costs` of each start or end node, and last of None, which is free."""
        ends = (node for v in self.vehicles for node in (v.start, v.end) if node is not None)
        depots = [*dict.fromkeys(ends), None]
        return {node: row for row, node in enumerate(depots, len(self.stations))}

    @cached_property
    def leg_costs(self) -> Floats:
        """Leg costs between stations and depots; inf where a leg cannot be driven.

        From depot to depot is free, because a vehicle without stops costs nothing.
        """
        ids = [*self.station_point, *(node for node in self.depot_point if node is not None)]
        points = np.array([self.network.index[node] for node in ids])
        costs = np.zeros((len(points) + 1,) * 2)
        fill_leg_costs(costs[:-1, :-1], self.network, points, self.legs)
        costs[len(self.stations) :, len(self.stations) :] = 0.0
        costs.flags.writeable = False
        return costs

    def driven_nodes(self, route: Route) -> list[int]:
        """The positions in the network of all nodes that a route with stops drives through."""
        vehicle = next(vehicle for vehicle in self.vehicles if vehicle.id == route.vehicle)
        ids = (vehicle.start, *route.stops, vehicle.end)
        points = [self.network.index[node] for node in ids if node is not None]
        legs = (driven_path(self.network, self.legs, *ends) for ends in pairwise(points))
        return [points[0], *(node for leg in legs for node in leg[1:])]

    def forget_leg_costs(self) -> None:
        """Free the matrix's memory. It is computed again if it is needed."""
        vars(self).pop("leg_costs", None)


def _require_ids(kind: str, ids: list[str]) -> None:
    if not ids:
        raise InputError(f"there are no {kind}s")
    require_count(f"{kind}s", len(ids))
    name, times = Counter(ids).most_common(1)[0]
    if times > 1:
        raise InputError(f"{kind} id {quoted(name)} is repeated")
