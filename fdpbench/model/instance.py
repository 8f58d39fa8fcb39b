"""An instance of the Fuel Distribution Problem."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress, pairwise
from typing import get_args

import numpy as np

from ..errors import InputError
from ..messages.wording import quoted
from .arrays import Floats, Ints
from .fingerprint import fingerprint, rule_facts
from .legs import AnyNetwork, LegRule, driven_path, fill_leg_costs, fill_leg_times
from .limits import require_amount, require_count
from .litres import millilitres
from .network import Network
from .parties import Station, Vehicle
from .plan import Reload, Route
from .rules import ALL_RULES
from .rules.terminals import Terminal
from .straight import StraightNetwork
from .units import Units


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Stations, vehicles and the network between them. Get one from `load` or `from_networkx`."""

    name: str
    stations: tuple[Station, ...]
    vehicles: tuple[Vehicle, ...]
    network: AnyNetwork
    service_rate: float = 0.0
    legs: LegRule = "shortest"
    terminals: tuple[Terminal, ...] = ()
    """The limits of the nodes at which tankers load."""
    units: Units = field(default_factory=Units, kw_only=True)
    """For display. They are no part of the fingerprint."""
    vrplib_file: bytes | None = field(default=None, init=False)
    """The `.vrp` file that it was read from, for programs. A changed copy has none."""

    def __post_init__(self) -> None:
        _require_ids("station", [station.id for station in self.stations])
        _require_ids("vehicle", [vehicle.id for vehicle in self.vehicles])
        require_amount("service_rate", self.service_rate)
        if not isinstance(self.units, Units):
            raise InputError(f"units is {quoted(self.units)}; it must be like Units(legs='km')")
        if self.legs not in get_args(LegRule):
            raise InputError(f"legs is {quoted(self.legs)}; it must be 'shortest' or 'direct'")
        rounded = isinstance(self.network, StraightNetwork) and self.network.rounding != "none"
        if rounded and self.legs != "direct":
            raise InputError("a detour can undercut a rounded straight leg, so legs must be direct")
        for station in self.stations:
            if station.id not in self.network.index:
                raise InputError(f"station {station.id} is not a node of the network")
            for unknown in (v for v in station.vehicles or () if v not in self.vehicle_named):
                raise InputError(
                    f"station {station.id} admits the vehicle {quoted(unknown)}, which is not in "
                    "the fleet"
                )
        for vehicle in self.vehicles:
            terminals = (("reloads", node) for node in vehicle.reload_at)
            for verb, node in (("starts", vehicle.start), ("ends", vehicle.end), *terminals):
                if node is not None and node not in self.network.index:
                    raise InputError(
                        f"vehicle {vehicle.id} {verb} at {quoted(node)}, which is not a node"
                    )
        self._check_terminals()

    def _check_terminals(self) -> None:
        object.__setattr__(self, "terminals", tuple(self.terminals))
        if self.terminals:
            _require_distinct("terminal", [terminal.id for terminal in self.terminals])
        for terminal in self.terminals:
            if terminal.id not in self.network.index:
                raise InputError(f"terminal {quoted(terminal.id)} is not a node of the network")
        for station in self.stations:
            for node in station.load_at or ():
                if node not in self.network.index:
                    raise InputError(
                        f"station {station.id} loads at {quoted(node)}, which is not a node"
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
        facts: list[object] = [sorted(stations), sorted(vehicles), rules]
        stated = [rule_facts(self.stations), rule_facts(self.vehicles)]
        if limited := rule_facts(self.terminals):
            stated.append(limited)
        return fingerprint([*facts, stated] if any(stated) else facts, self.network)

    @cached_property
    def rules(self) -> tuple[str, ...]:
        """The names of the tanker rules that a plan must mind."""
        stations, vehicles = self.stations, self.vehicles
        has_hours = any(terminal.window for terminal in self.terminals)
        used = (
            any(station.orders is not None for station in stations),
            any(vehicle.compartments for vehicle in vehicles),
            any(vehicle.can_reload for vehicle in vehicles),
            any(s.is_timed for s in stations) or any(v.is_timed for v in vehicles) or has_hours,
            any(station.vehicles is not None for station in stations),
            any(vehicle.has_own_costs for vehicle in vehicles),
            any(station.windows for station in stations),
            any(station.priority != "normal" for station in stations),
            any(terminal.stated for terminal in self.terminals)
            or any(station.load_at for station in stations)
            or any(vehicle.starts_empty for vehicle in vehicles),
            any(vehicle.driver_break for vehicle in vehicles),
        )
        return tuple(compress(ALL_RULES, used))

    def terminal_at(self, node: str | None) -> Terminal | None:
        """The limits of loading at a node, listed or not; None for a vehicle without a start."""
        return None if node is None else self._terminal_named.get(node) or Terminal(node)

    @cached_property
    def _terminal_named(self) -> dict[str, Terminal]:
        return {terminal.id: terminal for terminal in self.terminals}

    @cached_property
    def vehicle_named(self) -> dict[str, Vehicle]:
        return {vehicle.id: vehicle for vehicle in self.vehicles}

    @cached_property
    def station_point(self) -> dict[str, int]:
        """The row of each station in `leg_costs`."""
        return {station.id: row for row, station in enumerate(self.stations)}

    @cached_property
    def depot_point(self) -> dict[str | None, int]:
        """The row in `leg_costs` of each start, end and terminal; last that of None, for none."""
        ends = (node for v in self.vehicles for node in (v.start, v.end) if node is not None)
        terminals = (node for vehicle in self.vehicles for node in vehicle.reload_at)
        depots = [*dict.fromkeys([*ends, *terminals]), None]
        return {node: row for row, node in enumerate(depots, len(self.stations))}

    @property
    def places(self) -> list[str]:
        """The node of each row in `leg_costs` but the last."""
        return [*self.station_point, *(node for node in self.depot_point if node is not None)]

    @cached_property
    def leg_costs(self) -> Floats:
        """Leg costs between stations and depots; inf where a leg cannot be driven.

        From depot to depot is free, because a vehicle without stops costs nothing. That does not
        hold if any vehicle starts empty, for such a vehicle drives from its start to a terminal.
        """
        return self._matrix(fill_leg_costs)

    @cached_property
    def leg_times(self) -> Floats:
        """The minutes of each leg, laid out as `leg_costs`."""
        return self._matrix(fill_leg_times) if self.network.has_times else self.leg_costs

    def _matrix(self, fill: Callable[[Floats, AnyNetwork, Ints, LegRule], None]) -> Floats:
        points = np.array([self.network.index[node] for node in self.places])
        matrix = np.zeros((len(points) + 1,) * 2)
        fill(matrix[:-1, :-1], self.network, points, self.legs)
        return self._finished(matrix)

    def _finished(self, matrix: Floats) -> Floats:
        if not any(vehicle.starts_empty for vehicle in self.vehicles):
            matrix[len(self.stations) :, len(self.stations) :] = 0.0
        matrix.flags.writeable = False
        return matrix

    def leg(self, tail: str | None, head: str | None) -> tuple[float, float]:
        """The cost and the minutes between any two nodes, two depots too. None is no depot."""
        if tail is None or head is None or tail == head:
            return 0.0, 0.0
        stations, depots = self.station_point, self.depot_point
        rows = [stations.get(node, depots.get(node)) for node in (tail, head)]
        if None not in rows and (tail in stations or head in stations):
            return float(self.leg_costs[*rows]), float(self.leg_times[*rows])
        if (tail, head) not in self._other_legs:
            self._other_legs[tail, head] = self._other_leg(tail, head)
        return self._other_legs[tail, head]

    @cached_property
    def _other_legs(self) -> dict[tuple[str, str], tuple[float, float]]:
        return {}

    def _other_leg(self, tail: str, head: str) -> tuple[float, float]:
        index, costs, minutes = self.network.index, np.zeros((2, 2)), np.zeros((2, 2))
        if tail not in index or head not in index:
            return np.inf, np.inf
        nodes = np.array([index[tail], index[head]])
        fill_leg_costs(costs, self.network, nodes, self.legs)
        if not self.network.has_times:
            return float(costs[0, 1]), float(costs[0, 1])
        fill_leg_times(minutes, self.network, nodes, self.legs)
        return float(costs[0, 1]), float(minutes[0, 1])

    def part(self, stations: Sequence[Station], vehicles: Sequence[Vehicle]) -> "Instance":
        """With some of its stations, and vehicles that use only its depots. It reuses the legs."""
        part = replace(self, stations=tuple(stations), vehicles=tuple(vehicles))
        rows = [self.station_point[name] for name in part.station_point]
        rows += [self.depot_point[node] for node in part.depot_point]
        for name in ("leg_costs", *["leg_times"] * ("times" in self.rules)):
            vars(part)[name] = part._finished(getattr(self, name)[np.ix_(rows, rows)])
        return part

    def driven_nodes(self, route: Route) -> list[int]:
        """The positions in the network of all nodes that a route drives through."""
        ids = [node for node in self._called_at(route) if node in self.network.index]
        nodes = [self.network.index[node] for node in ids[:1]]
        for tail, head in pairwise(ids):
            nodes += self.driven_leg(tail, head)[1:]
        return nodes

    def driven_leg(self, tail: str, head: str) -> list[int]:
        ends = self.network.index[tail], self.network.index[head]
        if "times" in self.rules:
            return driven_path(self.network, self.legs, *ends, *self.leg(tail, head))
        rows = [self.station_point.get(node, self.depot_point.get(node)) for node in (tail, head)]
        cost = self.leg(tail, head)[0] if None in rows else float(self.leg_costs[*rows])
        return driven_path(self.network, self.legs, *ends, cost, 0.0)

    def _called_at(self, route: Route) -> list[str]:
        vehicle, past = self.vehicle_named.get(route.vehicle), route.past
        steps = (step.at if isinstance(step, Reload) else step for step in route.ahead)
        ahead = [node for node in steps if node in self.station_point or node in self.depot_point]
        if past and past.entries:
            stays = vehicle is None or past.out_of_service or (past.has_ended and not ahead)
            end = None if vehicle is None or stays else vehicle.end
            return [*past.places, *ahead, *filter(None, [end])]
        return [*filter(None, (vehicle.start, *ahead, vehicle.end))] if vehicle and ahead else []

    def line_along(self, nodes: list[int]) -> Floats:
        """The known points of a path, with the bends of its roads."""
        network, path = self.network, np.array(nodes, np.int64)
        xy = network.xy[path]
        if isinstance(network, Network):
            xy = np.r_[xy[:1], network.shapes.onward(network.xy, path[:-1], path[1:])[0]]
        return xy[np.isfinite(xy[:, 0])]

    @property
    def credit(self) -> str:
        """For the makers of its map, if it has one."""
        return self.network.credit if isinstance(self.network, Network) else ""

    def forget_leg_costs(self) -> None:
        """Free the matrices' memory. They are computed again if they are needed."""
        vars(self).pop("leg_costs", None)
        vars(self).pop("leg_times", None)


def _require_ids(kind: str, ids: list[str]) -> None:
    if not ids:
        raise InputError(f"there are no {kind}s")
    require_count(f"{kind}s", len(ids))
    _require_distinct(kind, ids)


def _require_distinct(kind: str, ids: list[str]) -> None:
    name, times = Counter(ids).most_common(1)[0]
    if times > 1:
        raise InputError(f"{kind} id {quoted(name)} is repeated")
