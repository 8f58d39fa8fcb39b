"""A route worked out in full by the rules: its legs, its loading, its timetable and its faults."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from .instance import Instance
from .litres import in_litres, millilitres
from .parties import Station, Vehicle
from .plan import Route, Trip
from .rules import access, compartments, reloads, terminals, times, vehicle_costs
from .rules.compartments import Fill
from .rules.times import Moment, Span, clock
from .schedule import Schedule, Visit, schedule

Action: TypeAlias = Literal["start", "load", "unload", "break", "end"]


class Call(NamedTuple):
    """One line of a timetable, with its times in minutes."""

    action: Action
    """Only a vehicle that starts empty has a `start`. Any other begins with its first `load`."""
    place: str | None
    """None for the start or the end of a vehicle that has none, and for a break on the road."""
    trip: int
    """From 1."""
    litres: float
    leg: float
    """The cost of the leg that leads here. A break has none: its leg belongs to the next call."""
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
    windows: Mapping[str, Span | None] = field(default_factory=dict, hash=False)
    """The window that is used, at each stop that has several."""

    @property
    def route(self) -> Route:
        return Route.of_trips(self.vehicle, self.trips, self.timetable[0].action == "start")


class _Place(NamedTuple):
    action: Action
    name: str | None
    point: int
    trip: int


class Drive:
    """A route under examination. Stops and terminals that the instance lacks are passed by."""

    def __init__(self, instance: Instance, vehicle: Vehicle, route: Route) -> None:
        self._instance, self._vehicle, self._route = instance, vehicle, route
        self._trips = route.trips
        if route.starts_empty and not vehicle.starts_empty:
            self._trips = (Trip((), None, route.loads_at), *self._trips)
        self._stations: list[list[Station]] = []
        self._places: list[_Place] = []
        depots, stations = instance.depot_point, instance.station_point
        if self._trips[0].reload is not None:
            self._places.append(_Place("start", vehicle.start, depots[vehicle.start], 0))
        for index, trip in enumerate(self._trips):
            points = [stations[stop] for stop in trip.stops if stop in stations]
            self._stations.append([instance.stations[point] for point in points])
            if (terminal := self._loads_at(trip)) in depots:
                self._places.append(_Place("load", terminal, depots[terminal], index))
            self._places += [_Place("unload", instance.stations[p].id, p, index) for p in points]
        self._places.append(_Place("end", vehicle.end, depots[vehicle.end], len(self._trips) - 1))
        self._points = [place.point for place in self._places]
        self._legs: list[float] = instance.leg_costs[self._points[:-1], self._points[1:]].tolist()

    def _loads_at(self, trip: Trip) -> str | None:
        return self._vehicle.start if trip.reload is None else trip.reload

    @property
    def charges(self) -> list[float]:
        """What the route adds to the travel, item by item."""
        return vehicle_costs.charges(self._vehicle, self._legs) if any(self._stations) else []

    def violations(self) -> Iterator[str]:
        subject = f"vehicle {self._vehicle.id}"
        yield from self._overloads(subject)
        faults = reloads.violations(self._vehicle, self._trips)
        for fault in (*faults, *self._at_terminals(), *self._on_the_way()):
            yield f"{subject} {fault}"

    def itinerary(self) -> Itinerary:
        calls, loading = self._calls(), tuple(map(self._loading, self._stations))
        travel, faults = math.fsum(self.charges), tuple(self.violations())
        several = {s.id: s for trip in self._stations for s in trip if s.windows}
        windows = {
            call.place: several[call.place].window_at(call.begins)
            for call in calls
            if call.action == "unload" and call.place in several
        }
        return Itinerary(self._vehicle.id, self._trips, loading, calls, travel, faults, windows)

    def _calls(self) -> tuple[Call, ...]:
        moments, leg = times.timetable(self._schedule.steps), self._schedule.break_step
        if leg is not None:
            del moments[leg]
        calls = [
            Call(place.action, place.name, place.trip + 1, self._litres(place), cost, *moment)
            for place, cost, moment in zip(self._places, [0.0, *self._legs], moments, strict=True)
        ]
        if leg is not None:
            calls.insert(leg, self._break(calls[leg - 1], calls[leg], self._visits[leg].drive))
        return tuple(calls)

    def _break(self, before: Call, after: Call, drive: float) -> Call:
        """At one of the two places, unless its window opens and closes during the drive."""
        rest = self._vehicle.driver_break
        assert rest is not None
        opens, closes = times.limits(rest.window)
        if before.leaves >= opens:
            place, arrives = before.place, before.leaves
        elif before.leaves + drive <= closes:
            place, arrives = after.place, before.leaves + drive
        else:
            place, arrives = None, opens
        begins = max(arrives, opens)
        moment = Moment(arrives, begins, begins + rest.minutes)
        return Call("break", place, before.trip, 0.0, 0.0, *moment)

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
            yield from self._out_of_hours()

    def _at_terminals(self) -> Iterator[str]:
        if "terminals" not in self._instance.rules:
            return
        route, first = self._route, self._trips[0]
        if self._vehicle.starts_empty and first.reload is None:
            load = in_litres(_load(self._stations[0]))
            yield (
                f"starts_empty, but its route does not begin with a reload; nothing loads the "
                f"{load} of its first trip"
            )
        elif route.loads_at is not None and route.loads_at != first.loads_at:
            pins = clock(route.loads_at), clock(first.loads_at or 0)
            yield f"has its first loading pinned twice by loads_at, to {pins[0]} and {pins[1]}"
        for trip, stations in zip(self._trips, self._stations, strict=True):
            if trip.reload is None and self._vehicle.starts_empty:
                continue
            terminal = self._instance.terminal_at(self._loads_at(trip))
            for station in stations:
                yield from terminals.supply_faults(terminal, station.id, station, station.wanted)

    @cached_property
    def _visits(self) -> list[Visit]:
        drives = self._instance.leg_times[self._points[:-1], self._points[1:]].tolist()
        return [*map(self._visit, self._places, [0.0, *drives])]

    def _visit(self, place: _Place, drive: float) -> Visit:
        starts, ends = times.limits(self._vehicle.shift)
        if place.action == "unload":
            station = self._instance.stations[place.point]
            return Visit(drive, station.hours, station.service_time)
        if place.action == "start":
            return Visit(drive, ((starts, math.inf),), 0.0)
        if place.action == "end":
            return Visit(drive, ((0.0, ends),), 0.0)
        terminal, pin = self._instance.terminal_at(place.name), self._trips[place.trip].loads_at
        opens, closes = times.limits(terminal.window if terminal else None)
        earliest = max([starts, opens, pin or 0.0, *(s.ready for s in self._stations[place.trip])])
        latest = closes if pin is None else min(closes, pin)
        return Visit(drive, ((earliest, latest),), self._vehicle.load_time)

    @cached_property
    def _schedule(self) -> Schedule:
        return schedule(self._visits, self._vehicle.driver_break)

    def _out_of_hours(self) -> Iterator[str]:
        (steps, leg, duration), rest = self._schedule, self._vehicle.driver_break
        late = [*times.late_steps(steps)]
        if leg is None or rest is None:
            yield from (self._lateness(self._places[i], steps[i].latest, at) for i, at in late)
        elif late:
            step, soonest = late[0]
            after = self._places[leg - 1].name or "its start"
            then = clock(soonest, steps[step].latest)
            if step == leg == 1:
                cause = f"it is first free at {then}"
            elif step == leg:
                cause = f"at best, the break begins after {after} at {then}"
            else:
                lateness = self._lateness(self._places[step - 1], steps[step].latest, soonest)
                cause = f"at best, with the break after {after}, it {lateness}"
            yield f"has no time for its driver_break of {rest.in_words()}: {cause}"
            return
        if too_long := times.too_long(self._vehicle, duration, leg is not None):
            yield too_long

    def _lateness(self, place: _Place, latest: float, soonest: float) -> str:
        then, limit = clock(soonest, latest), clock(latest, soonest)
        if place.action == "unload":
            what = "its last window" if self._instance.stations[place.point].windows else "it"
            return f"reaches {place.name} at {then}; {what} closes at {limit}"
        if place.action == "end":
            return f"finishes at {then}; its shift ends at {limit}"
        if latest == self._trips[place.trip].loads_at:
            cause = f"loads_at pins it to {limit}"
        else:
            cause = f"the terminal {place.name} closes at {limit}"
        return f"can begin to load trip {place.trip + 1} at {then}; {cause}"


def _load(stations: list[Station]) -> int:
    return sum(millilitres(station.demand) for station in stations)


def loading_minutes(instance: Instance, route: Route) -> list[float | None]:
    """When each trip's loading begins; None where its vehicle, terminal or road is lacking."""
    vehicle = instance.vehicle_named.get(route.vehicle)
    calls = Drive(instance, vehicle, route).itinerary().timetable if vehicle else ()
    begins = {c.trip: c.begins for c in calls if c.action == "load" and math.isfinite(c.begins)}
    return [begins.get(number + 1) for number in range(len(route.trips))]
