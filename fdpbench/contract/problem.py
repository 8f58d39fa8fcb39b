"""An instance as solvers see it: read-only arrays, with stations and vehicles numbered from 0."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..model.arrays import Bools, Floats, Ints
from ..model.instance import Instance
from ..model.litres import millilitres
from ..model.plan import Plan, Reload, Route
from .rule_arrays import RuleArrays


@dataclass(frozen=True, eq=False)
class Problem(RuleArrays):
    """The arrays that a solver works on."""

    instance: Instance
    demand: Ints
    """Whole millilitres for each station."""
    capacity: Ints
    """Whole millilitres for each vehicle."""
    legs: Floats
    """`legs[a, b]` is the cost from point a to point b, or inf. The first points are the stations.

    The rest are depots. The last point stands for "no depot": legs to and from it are free.
    """
    start: Ints
    """The point at which each vehicle starts."""
    end: Ints
    """The point at which each vehicle ends."""
    service: Floats
    """The cost of unloading at each station."""

    @classmethod
    def of(cls, instance: Instance) -> Self:
        point, fleet = instance.depot_point, instance.vehicles
        demand = np.array([millilitres(s.demand) for s in instance.stations], np.int64)
        capacity = np.array([millilitres(v.capacity) for v in fleet], np.int64)
        start = np.array([point[v.start] for v in fleet], np.int64)
        end = np.array([point[v.end] for v in fleet], np.int64)
        service = instance.service_rate * (demand / 1000)
        for array in (demand, capacity, instance.leg_costs, start, end, service):
            array.flags.writeable = False
        if "times" in instance.rules:
            instance.leg_times.flags.writeable = False  # made here, they travel with the instance
        return cls(instance, demand, capacity, instance.leg_costs, start, end, service)

    @property
    def stations(self) -> int:
        return len(self.demand)

    @property
    def vehicles(self) -> int:
        return len(self.capacity)

    def vehicle_kinds(self) -> list[list[int]]:
        """The vehicles in groups that share capacity, start, end and all that the rules say."""
        kinds: dict[object, list[int]] = {}
        for v, vehicle in enumerate(self.instance.vehicles):
            stated = tuple(vehicle.stated.items()) if self.rules else ()
            allowed = self.allowed[v].tobytes() if "access" in self.rules else None
            kind = self.capacity[v], self.start[v], self.end[v], stated, allowed
            kinds.setdefault(kind, []).append(v)
        return list(kinds.values())

    def reaches(self, vehicle: int) -> Bools:
        """For each station: can the vehicle drive there, and on to its end?"""
        there = self.legs[self.start[vehicle], : self.stations]
        return np.asarray(np.isfinite(there + self.legs[: self.stations, self.end[vehicle]]))

    def suits(self, vehicle: int) -> Bools:
        """For each station: may the vehicle serve it, get there, and load and hold its litres?

        Compartments and times are left out, so a station that suits may still be out of reach.
        """
        fits = self.demand <= self.capacity[vehicle]
        if "terminals" in self.rules:
            depots = np.array(self.loading_points(vehicle)) - self.stations
            fits &= self.supplies[depots].any(axis=0)
        return np.asarray(self.reaches(vehicle) & fits & self.allowed[vehicle])

    def loading_points(self, vehicle: int) -> tuple[int, ...]:
        """The points at which any of the vehicle's trips may load."""
        own = () if self.starts_empty[vehicle] else (int(self.start[vehicle]),)
        return tuple(dict.fromkeys([*own, *self.reload_at[vehicle]]))

    def servable(self) -> Bools:
        """For each station: does any vehicle suit it?"""
        return np.asarray(np.any([self.suits(kind[0]) for kind in self.vehicle_kinds()], axis=0))

    def most_served(self) -> int:
        """No plan serves more stations than this: the smallest orders that fill the fleet."""
        totals = np.cumsum(np.sort(self.demand[self.servable()]))
        room = sum(map(operator.mul, self.capacity.tolist(), self.max_trips.tolist()))
        return int(np.searchsorted(totals, min(room, 2**62), side="right"))

    def plan(self, routes: Sequence[Sequence[int]]) -> Plan:
        """The plan, by id, in which vehicle v drives `routes[v]`. A depot's point is a reload."""
        instance = self.instance
        steps: list[str | Reload] = [
            *instance.station_point,
            *(Reload(str(node)) for node in instance.depot_point),
        ]
        return Plan(
            tuple(
                Route.of(vehicle.id, (steps[point] for point in points))
                for vehicle, points in zip(instance.vehicles, routes, strict=False)
                if len(points)
            )
        )

    def routes(self, plan: Plan) -> list[list[int]]:
        """The reverse of `plan`, for a plan that the checker accepts."""
        stations, depots = self.instance.station_point, self.instance.depot_point
        steps = {route.vehicle: route.steps for route in plan.routes}
        return [
            [depots[s.at] if isinstance(s, Reload) else stations[s] for s in steps.get(v.id, ())]
            for v in self.instance.vehicles
        ]
