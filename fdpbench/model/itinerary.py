"""A route worked out in full by the rules: its legs, its loading, its timetable and its faults."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from .calls import Action, Call, Cargo
from .instance import Instance
from .litres import in_litres, millilitres
from .parties import Station, Vehicle
from .past import Past
from .plan import Route, Trip
from .rules import access, compartments, reloads, terminals, times, vehicle_costs
from .rules.breaks import DriverBreak
from .rules.compartments import Fill
from .rules.times import Moment, Span, clock
from .schedule import Schedule, Visit, schedule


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
    past: Past | None = field(default=None, hash=False)
    """In a replanned day. The timetable begins with its calls."""

    @property
    def route(self) -> Route:
        starts_empty = self.timetable[0].action == "start"
        trips = [trip for trip in self.trips if trip.reload is not None or not starts_empty]
        return replace(Route.of_trips(self.vehicle, trips, starts_empty), past=self.past)

    @property
    def calls_made(self) -> int:
        """How many of the timetable's first calls are past."""
        return len(self.past.entries) if self.past else 0

    def is_past(self, call: Call) -> bool:
        return any(call is made for made in self.timetable[: self.calls_made])

    @property
    def left_over(self) -> dict[str, Cargo]:
        """The fuel aboard that is not going to be delivered, by the station that it was for."""
        if self.past is None or not self.past.aboard:
            return {}
        in_hand = self.trips[len(self.past.loadings) - 1].stops
        return {name: cargo for name, cargo in self.past.aboard.items() if name not in in_hand}


class Place(NamedTuple):
    action: Action
    name: str | None
    point: int
    trip: int


class Drive:
    """A route under examination. Stops and terminals that the instance lacks are passed by."""

    _loaded = 0
    """How many of its trips have been loaded already."""

    def __init__(
        self, instance: Instance, vehicle: Vehicle, route: Route, not_before: float = 0.0
    ) -> None:
        self._instance, self._vehicle, self._route = instance, vehicle, route
        self._not_before, self._unit = not_before, instance.units.amounts
        self._trips = self._own_trips()
        self._stations = [
            self._known(trip.stops) if index >= self._loaded else []
            for index, trip in enumerate(self._trips)
        ]
        """Those that each trip has yet to load for."""
        self._places = self._lay_out()
        self._legs = self._measured(in_minutes=False)

    def _own_trips(self) -> tuple[Trip, ...]:
        route = self._route
        if route.starts_empty and not self._vehicle.starts_empty:
            return (Trip((), None, route.loads_at), *route.trips)
        return route.trips

    def _known(self, stops: Iterable[str]) -> list[Station]:
        stations, points = self._instance.stations, self._instance.station_point
        return [stations[points[stop]] for stop in stops if stop in points]

    def _lay_out(self) -> list[Place]:
        places, start = [], self._vehicle.start
        if self._trips[0].reload is not None:
            places.append(Place("start", start, self._instance.depot_point[start], 0))
        for index in range(len(self._trips)):
            places += self._places_of(index)
        return [*places, self._end()]

    def _places_of(self, index: int) -> list[Place]:
        trip, depots = self._trips[index], self._instance.depot_point
        node = self._loads_at(trip)
        loading = [Place("load", node, depots[node], index)] if node in depots else []
        return loading + self._unloadings(trip.stops, index)

    def _unloadings(self, stops: Iterable[str], index: int) -> list[Place]:
        points = self._instance.station_point
        return [Place("unload", stop, points[stop], index) for stop in stops if stop in points]

    def _end(self) -> Place:
        end = self._vehicle.end
        return Place("end", end, self._instance.depot_point[end], len(self._trips) - 1)

    def _measured(self, in_minutes: bool) -> list[float]:
        """The cost or the time of each leg."""
        return self._between(self._places, in_minutes)

    def _between(self, places: Sequence[Place], in_minutes: bool) -> list[float]:
        points = [place.point for place in places]
        matrix = self._instance.leg_times if in_minutes else self._instance.leg_costs
        legs: list[float] = matrix[points[:-1], points[1:]].tolist()
        return legs

    @property
    def _rest(self) -> DriverBreak | None:
        """The break that is still to be taken."""
        return self._vehicle.driver_break

    def _loads_at(self, trip: Trip) -> str | None:
        return self._vehicle.start if trip.reload is None else trip.reload

    @property
    def charges(self) -> list[float]:
        """What the route adds to the travel, item by item."""
        return vehicle_costs.charges(self._vehicle, self._legs) if any(self._stations) else []

    def violations(self) -> Iterator[str]:
        subject = f"vehicle {self._vehicle.id}"
        yield from self._overloads(subject)
        faults = reloads.violations(self._vehicle, self._trips, self._loaded)
        for fault in (*faults, *self._at_terminals(), *self._on_the_way()):
            yield f"{subject} {fault}"

    def has_its_fuel(self) -> bool:
        """Whether each trip can be loaded, whatever else the route breaks."""
        return all(self._loading(stations) is not None for stations in self._stations)

    def itinerary(self) -> Itinerary:
        calls, loading = self._calls(), tuple(map(self._loading, self._stations))
        travel, faults = math.fsum(self.charges), tuple(self.violations())
        several = {station.id: station for station in self._visited() if station.windows}
        windows = {
            call.place: several[call.place].window_at(call.begins)
            for call in calls
            if call.action == "unload" and call.place in several
        }
        name, past = self._vehicle.id, self._route.past
        return Itinerary(name, self._trips, loading, calls, travel, faults, windows, past)

    def _visited(self) -> list[Station]:
        stations = self._instance.stations
        return [stations[place.point] for place in self._places if place.action == "unload"]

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
        rest = self._rest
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

    def _litres(self, place: Place) -> float:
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
                fault = compartments.cannot_be_loaded(vehicle, orders, self._unit)
                yield f"{subject}, trip {number}: {fault}"
            else:
                when = f" on trip {number}" * (len(self._trips) > 1)
                load, most = in_litres(_load(stations), self._unit), in_litres(capacity, self._unit)
                yield f"{subject} carries {load}{when}; its capacity is {most}"

    def _on_the_way(self) -> Iterator[str]:
        for station in self._visited():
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
        yield from self._at_the_first_loading()
        for trip, stations in zip(self._trips, self._stations, strict=True):
            if trip.reload is None and self._vehicle.starts_empty:
                continue
            terminal = self._instance.terminal_at(self._loads_at(trip))
            for station in stations:
                yield from terminals.supply_faults(
                    terminal, station.id, station, station.wanted, self._unit
                )

    def _at_the_first_loading(self) -> Iterator[str]:
        route, first = self._route, self._trips[0]
        if self._vehicle.starts_empty and first.reload is None:
            load = in_litres(_load(self._stations[0]), self._unit)
            yield (
                f"starts_empty, but its route does not begin with a reload; nothing loads the "
                f"{load} of its first trip"
            )
        elif route.loads_at is not None and route.loads_at != first.loads_at:
            pins = clock(route.loads_at), clock(first.loads_at or 0)
            yield f"has its first loading pinned twice by loads_at, to {pins[0]} and {pins[1]}"

    @cached_property
    def _visits(self) -> list[Visit]:
        return [*map(self._visit, self._places, [0.0, *self._measured(in_minutes=True)])]

    def _visit(self, place: Place, drive: float) -> Visit:
        starts, ends = times.limits(self._vehicle.shift)
        starts = max(starts, self._not_before)
        if place.action == "pass":
            return Visit(drive, ((0.0, math.inf),), 0.0)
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
        return schedule(self._visits, self._rest)

    def _out_of_hours(self) -> Iterator[str]:
        (steps, leg, duration), rest = self._schedule, self._rest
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

    def _lateness(self, place: Place, latest: float, soonest: float) -> str:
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
