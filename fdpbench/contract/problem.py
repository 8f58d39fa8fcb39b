"""An instance as solvers see it: read-only arrays, with stations and vehicles numbered from 0."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..model.arrays import Bools, Floats, Ints
from ..model.instance import Instance, millilitres
from ..model.plan import Plan, Route


@dataclass(frozen=True, eq=False)
class Problem:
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
        return cls(instance, demand, capacity, instance.leg_costs, start, end, service)

    @property
    def stations(self) -> int:
        return len(self.demand)

    @property
    def vehicles(self) -> int:
        return len(self.capacity)

    def vehicle_kinds(self) -> list[list[int]]:
        """The vehicles in groups that share capacity, start and end."""
        kinds: dict[tuple[int, int, int], list[int]] = {}
        for v in range(self.vehicles):
            kinds.setdefault((self.capacity[v], self.start[v], self.end[v]), []).append(v)
        return list(kinds.values())

    def reaches(self, vehicle: int) -> Bools:
        """For each station: can the vehicle drive there, and on to its end?"""
        there = self.legs[self.start[vehicle], : self.stations]
        return np.asarray(np.isfinite(there + self.legs[: self.stations, self.end[vehicle]]))

    def suits(self, vehicle: int) -> Bools:
        """For each station: could the vehicle serve it, if it served no other?"""
        return np.asarray(self.reaches(vehicle) & (self.demand <= self.capacity[vehicle]))

    def servable(self) -> Bools:
        """For each station: does any vehicle suit it?"""
        return np.asarray(np.any([self.suits(kind[0]) for kind in self.vehicle_kinds()], axis=0))

    def most_served(self) -> int:
        """No plan serves more stations than this: the smallest orders that fill the fleet."""
        totals = np.cumsum(np.sort(self.demand[self.servable()]))
        return int(np.searchsorted(totals, self.capacity.sum(), side="right"))

    def plan(self, routes: Sequence[Sequence[int]]) -> Plan:
        """The plan, by id, in which vehicle v drives `routes[v]`."""
        stations = self.instance.stations
        return Plan(
            tuple(
                Route(vehicle.id, tuple(stations[stop].id for stop in stops))
                for vehicle, stops in zip(self.instance.vehicles, routes, strict=False)
                if len(stops)
            )
        )
