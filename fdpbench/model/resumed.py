"""A route that has begun: its past as it is recorded, and the rest worked out from there."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from ..messages.wording import listed
from .calls import Call, Cargo
from .instance import Instance
from .itinerary import Drive, Itinerary, Place
from .litres import millilitres
from .parties import Station, Vehicle
from .plan import Reload, Route, Trip, trips_of
from .rules import vehicle_costs
from .rules.breaks import DriverBreak
from .rules.times import clock
from .schedule import Visit

_NO_POINT = -1
_SHEET_ROUNDING = 0.5


def cargo_of(station: Station) -> Cargo:
    return Cargo(millilitres(station.demand), station.wanted)


def vehicle_of(instance: Instance, name: str) -> Vehicle:
    """A tanker that has left the fleet since it drove is one without rules or costs of its own."""
    return instance.vehicle_named.get(name) or Vehicle(name, 1)


class ResumedDrive(Drive):
    """Its first place stands for the whole past, and lasts until the tanker is free.

    So the hours that the driver has had count towards `max_duration` and towards the break.
    """

    def __init__(self, instance: Instance, route: Route) -> None:
        assert route.past is not None
        self._past = past = route.past
        self._in_service = route.vehicle in instance.vehicle_named and not past.out_of_service
        ahead = route.ahead if self._in_service and route.follows_its_past else ()
        in_hand, *self._later = trips_of(ahead)
        self._in_hand, self._goes_on = in_hand.stops, bool(ahead)
        self._loaded = len(past.loadings)
        super().__init__(instance, vehicle_of(instance, route.vehicle), route, past.now)

    def _own_trips(self) -> tuple[Trip, ...]:
        made = trips_of(self._route.recorded, self._past.entries[0].call.begins)
        made = made[1:] if self._past.starts_empty else made
        made[-1:] = [last._replace(stops=last.stops + self._in_hand) for last in made[-1:]]
        return (*made, *self._later) or (Trip((), None, None),)

    def _lay_out(self) -> list[Place]:
        past, trip = self._past, max(0, self._loaded - 1)
        way = past.way if self._in_service else ()
        is_driving = way and way[0].arrives > past.free
        here = None if is_driving else way[0].place if way else self._position
        places = [Place("pass", node, _NO_POINT, trip) for node in (here, *(w.place for w in way))]
        self._passes = len(places)
        places += self._unloadings(self._in_hand, trip)
        for index in range(self._loaded, self._loaded + len(self._later)):
            places += self._places_of(index)
        home = self._instance.leg(self._position, self._vehicle.end)[0]
        if self._goes_on or (self._in_service and not past.has_ended and home < math.inf):
            places.append(self._end())
        return places

    @property
    def _position(self) -> str | None:
        return next(reversed(self._past.places), None)

    def _measured(self, in_minutes: bool) -> list[float]:
        way, own = self._past.way[: self._passes - 1], self._places[self._passes :]
        legs, at = [], self._past.free
        for leg in way:
            legs.append(max(0.0, leg.arrives - at) if in_minutes else leg.cost)
            at = max(at, leg.arrives)
        if own:
            legs.append(self._instance.leg(self._position, own[0].name)[in_minutes])
        return legs + self._between(own, in_minutes)

    @property
    def _rest(self) -> DriverBreak | None:
        is_over = self._past.has_rested or len(self._places) == 1
        return None if is_over else self._vehicle.driver_break

    @cached_property
    def _visits(self) -> list[Visit]:
        began = self._past.entries[0].call.begins
        so_far = Visit(0.0, ((began, began),), self._past.free - began)
        return [so_far, *map(self._visit, self._places[1:], self._measured(in_minutes=True))]

    @property
    def charges(self) -> list[float]:
        driven = [entry.call.leg for entry in self._past.entries]
        return vehicle_costs.charges(self._vehicle, driven + self._legs)

    def violations(self) -> Iterator[str]:
        """A tanker that only drives home breaks no rule, for no plan could do better."""
        subject = f"vehicle {self._vehicle.id}"
        yield from (
            f"the record of {subject} {fault}" for fault in self._past.contradictions(self._unit)
        )
        yield from (f"{subject} {fault}" for fault in self._at_the_join())
        if self._goes_on:
            yield from super().violations()

    def has_its_fuel(self) -> bool:
        aboard = (self._past.aboard.get(s.id) == cargo_of(s) for s in self._known(self._in_hand))
        return all(aboard) and super().has_its_fuel()

    def overruns(self) -> list[str]:
        """The limits that the tanker's way home goes beyond, if that is all that it has left."""
        if self._goes_on or not self._in_service or self._past.has_ended:
            return []
        if self._places[-1].action != "end":
            return [f"has no known way from {self._position} to {self._vehicle.end}"]
        return [*self._out_of_hours()]

    def _at_the_join(self) -> Iterator[str]:
        route, past = self._route, self._past
        if not route.follows_its_past:
            done = (f"a reload at {s.at}" if isinstance(s, Reload) else s for s in route.recorded)
            yield f"had {listed(done, 50)} behind it at {clock(past.now)}; its route must begin so"
            return
        if route.ahead and not self._in_service:
            cause = "is out of service" if past.out_of_service else "is not in the fleet"
            yield f"{cause}, but its route goes on after {clock(past.now)}"
        for number, (trip, made) in enumerate(zip(route.trips, past.loadings, strict=False), 1):
            pin, began = trip.loads_at, made.call.begins
            if pin is not None and abs(pin - began) > _SHEET_ROUNDING:
                yield f"loaded trip {number} at {clock(began)}; loads_at pins it to {clock(pin)}"
        for station in self._known(self._in_hand):
            ordered, aboard = cargo_of(station), past.aboard.get(station.id)
            if aboard != ordered:
                held = aboard.in_words(self._unit) if aboard else "nothing"
                yield (
                    f"unloads {ordered.in_words(self._unit)} at {station.id} before it loads "
                    f"again; it has {held} aboard for {station.id}"
                )

    def _at_the_first_loading(self) -> Iterator[str]:
        return iter(())

    def itinerary(self) -> Itinerary:
        day, made = super().itinerary(), self._past.loadings
        return replace(
            day,
            loading=(*(entry.fills for entry in made), *day.loading[len(made) :]),
            timetable=(*(entry.call for entry in self._past.entries), *day.timetable),
        )

    def _calls(self) -> tuple[Call, ...]:
        calls, way = [*super()._calls()[1:]], self._past.way
        if calls and way and way[0].arrives < self._past.free:
            calls[0] = calls[0]._replace(arrives=way[0].arrives)
        return tuple(_without_needless_pass(calls))


def _without_needless_pass(calls: list[Call]) -> list[Call]:
    """Where the tanker has something to do at the end of its way, that call stands for both."""
    last = max((place for place, call in enumerate(calls) if call.action == "pass"), default=None)
    if last is None:
        return calls
    passing, onward = calls[last], calls[last + 1 :]
    goal = next((place for place, call in enumerate(onward) if call.action != "break"), None)
    if goal is None or onward[goal].place != passing.place:
        return calls
    onward[0] = onward[0]._replace(arrives=passing.arrives)
    onward[goal] = onward[goal]._replace(leg=passing.leg)
    return calls[:last] + onward
