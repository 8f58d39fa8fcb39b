"""A route worked out in full by the rules: its legs, its loading, its timetable and its faults."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from .instance import Instance
from .litres import in_litres, millilitres
from .parties import Station, Vehicle
from .plan import Route, Trip
from .rules import access, compartments, reloads, times, vehicle_costs
from .rules.compartments import Fill
from .rules.times import Step, clock


class Call(NamedTuple):
    """A place at which the vehicle loads, unloads or ends, with its times in minutes."""

    action: Literal["load", "unload", "end"]
    place: str | None
    """None for the start or the end of a vehicle that has none."""
    trip: int
    """From 1."""
    litres: float
    leg: float
    """The cost of the leg that leads here."""
    arrives: float
    begins: float
    leaves: float


@dataclass(frozen=True)
class Itinerary:
    """One vehicle's day."""

    vehicle: str
    trips: tuple[Trip, ...]
    loading: tuple[tuple[Fill, ...] | None, ...]
    """For each trip; None if it cannot be loaded, and empty without compartments."""
    timetable: tuple[Call, ...]
    """The shortest, and the earliest among those."""
    travel: float
    violations: tuple[str, ...]


class _Place(NamedTuple):
    action: Literal["load", "unload", "end"]
    name: str | None
    point: int
    trip: int


class Drive:
    """A route under examination. Stops and terminals that the instance lacks are passed by."""

    def __init__(self, instance: Instance, vehicle: Vehicle, route: Route) -> None:
        self._instance, self._vehicle, self._trips = instance, vehicle, route.trips
        self._stations: list[list[Station]] = []
        self._places: list[_Place] = []
        depots, stations = instance.depot_point, instance.station_point
        for index, trip in enumerate(self._trips):
            points = [stations[stop] for stop in trip.stops if stop in stations]
            self._stations.append([instance.stations[point] for point in points])
            if (terminal := trip.reload if index else vehicle.start) in depots:
                self._places.append(_Place("load", terminal, depots[terminal], index))
            self._places += [_Place("unload", instance.stations[p].id, p, index) for p in points]
        self._places.append(_Place("end", vehicle.end, depots[vehicle.end], len(self._trips) - 1))
        self._points = [place.point for place in self._places]
        self._legs: list[float] = instance.leg_costs[self._points[:-1], self._points[1:]].tolist()

    @property
    def charges(self) -> list[float]:
        """What the route adds to the travel, item by item."""
        return vehicle_costs.charges(self._vehicle, self._legs) if any(self._stations) else []

    def violations(self) -> Iterator[str]:
        subject = f"vehicle {self._vehicle.id}"
        yield from self._overloads(subject)
        for fault in (*reloads.violations(self._vehicle, self._trips), *self._on_the_way()):
            yield f"{subject} {fault}"

    def itinerary(self) -> Itinerary:
        moments, legs = times.timetable(self._steps), [0.0, *self._legs]
        calls = tuple(
            Call(place.action, place.name, place.trip + 1, self._litres(place), leg, *moment)
            for place, leg, moment in zip(self._places, legs, moments, strict=True)
        )
        loading = tuple(self._loading(stations) for stations in self._stations)
        travel, faults = math.fsum(self.charges), tuple(self.violations())
        return Itinerary(self._vehicle.id, self._trips, loading, calls, travel, faults)

    def _litres(self, place: _Place) -> float:
        if place.action == "unload":
            return self._instance.stations[place.point].demand
        return _load(self._stations[place.trip]) / 1000 * (place.action == "load")

    def _orders(self, stations: list[Station]) -> list[compartments.Order]:
        return compartments.orders_of(self._vehicle, [(s.id, s.wanted) for s in stations])

    def _loading(self, stations: list[Station]) -> tuple[Fill, ...] | None:
        if _load(stations) > millilitres(self._vehicle.capacity):
            return None
        vehicle = self._vehicle
        return compartments.loading(vehicle, self._orders(stations)) if vehicle.compartments else ()

    def _overloads(self, subject: str) -> Iterator[str]:
        vehicle, capacity = self._vehicle, millilitres(self._vehicle.capacity)
        for number, stations in enumerate(self._stations, 1):
            if self._loading(stations) is not None:
                continue
            orders = self._orders(stations)
            if vehicle.compartments and compartments.loading(vehicle, orders) is None:
                yield f"{subject}, trip {number}: {compartments.cannot_be_loaded(vehicle, orders)}"
            else:
                when = f" on trip {number}" * (len(self._trips) > 1)
                load = in_litres(_load(stations))
                yield f"{subject} carries {load}{when}; its capacity is {in_litres(capacity)}"

    def _on_the_way(self) -> Iterator[str]:
        for station in (station for trip in self._stations for station in trip):
            if not station.admits(self._vehicle.id):
                yield access.violation(station, station.id)
        for place, leg in enumerate(self._legs):
            if leg == math.inf:
                tail, head = self._places[place : place + 2]
                yield f"cannot drive from {tail.name} to {head.name}"
        pinned = any(trip.loads_at is not None for trip in self._trips)
        if (pinned or "times" in self._instance.rules) and math.inf not in self._legs:
            yield from (self._lateness(*late) for late in times.late_steps(self._steps))
            yield from filter(None, [times.too_long(self._vehicle, self._steps)])

    @cached_property
    def _steps(self) -> list[Step]:
        drives = self._instance.leg_times[self._points[:-1], self._points[1:]].tolist()
        return [*map(self._step, self._places, [0.0, *drives])]

    def _step(self, place: _Place, drive: float) -> Step:
        starts, ends = times.limits(self._vehicle.shift)
        if place.action == "end":
            return Step(drive, 0.0, ends, 0.0)
        if place.action == "unload":
            station = self._instance.stations[place.point]
            return Step(drive, *times.limits(station.window), station.service_time)
        pin = self._trips[place.trip].loads_at
        earliest = max([starts, pin or 0.0, *(s.ready for s in self._stations[place.trip])])
        return Step(drive, earliest, math.inf if pin is None else pin, self._vehicle.load_time)

    def _lateness(self, index: int, soonest: float) -> str:
        place, latest = self._places[index], self._steps[index].latest
        then, limit = clock(soonest, latest), clock(latest, soonest)
        if place.action == "unload":
            return f"reaches {place.name} at {then}; it closes at {limit}"
        if place.action == "end":
            return f"finishes at {then}; its shift ends at {limit}"
        return f"can begin to load trip {place.trip + 1} at {then}; loads_at pins it to {limit}"


def _load(stations: list[Station]) -> int:
    return sum(millilitres(station.demand) for station in stations)


def loading_minutes(instance: Instance, route: Route) -> list[float | None]:
    """When each trip's loading begins; None where its vehicle, terminal or road is lacking."""
    vehicle = instance.vehicle_named.get(route.vehicle)
    calls = Drive(instance, vehicle, route).itinerary().timetable if vehicle else ()
    begins = {c.trip: c.begins for c in calls if c.action == "load" and math.isfinite(c.begins)}
    return [begins.get(number + 1) for number in range(len(route.trips))]
