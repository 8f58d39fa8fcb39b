"""The rest of a day in the making: repaired, filled up, bettered by a solver, and handed out."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...messages.wording import listed
from ...model.instance import Instance
from ...model.parties import Station
from ...model.plan import Plan, Reload, Route, trips_of
from ...model.resumed import ResumedDrive
from ...model.rules.priorities import PRIORITIES
from ...model.timetables import with_timetables
from .begun_day import BegunDay
from .changes import Changes
from .insertion import Insertion
from .recut_orders import recut_stations
from .repair import Repair
from .rest_of_day import RestOfDay
from .steadiness import Steadiness
from .tanker import Days, Steps, Tanker, stops_in


class Outcome(NamedTuple):
    plan: Plan
    changes: tuple[str, ...]
    changed: tuple[str, ...]
    """The vehicles whose drivers must be told."""


class Replanning:
    def __init__(self, instance: Instance, day: BegunDay, change_price: float) -> None:
        """`change_price` is in percent of a mean route's travel."""
        self._instance, self._day, self._tankers = instance, day, day.tankers
        self.now, self.has_a_price = day.now, change_price > 0
        self._served = {stop for t in self._tankers.values() if t.past for stop in t.past.served}
        recut = recut_stations(instance, (t.past for t in self._tankers.values() if t.past))
        self._served |= recut.keys()
        repair = Repair(self._served)
        self._repaired = {name: self._mended(repair, t) for name, t in self._tankers.items()}
        self._remarks = [*day.remarks, *dict.fromkeys(recut.values()), *repair.remarks]
        travel = [t.travel(self._repaired[name]) for name, t in self._tankers.items()]
        drivers = sum(map(bool, travel))
        price = change_price / 100 * sum(travel) / max(1, drivers)
        undisturbed = {
            name: told
            for name, told in day.told.items()
            if told == self._repaired[name] and name not in day.late
        }
        self._steadiness = Steadiness(instance, self._tankers, undisturbed, price, drivers)
        self._days = self._repaired
        self._fill_up()

    def _mended(self, repair: Repair, tanker: Tanker) -> Steps:
        """A failed delivery is tried again after the trip's other stops, if they leave the time."""
        if not tanker.in_service:
            return ()
        steps = repair.mended(tanker, self._day.told[tanker.name])
        for stop in self._day.retries.get(tanker.name, ()):
            place = len(tanker.in_hand(steps))
            longer = (*steps[:place], stop, *steps[place:])
            if stop in self._instance.station_point and tanker.can_drive(longer):
                steps = longer
        return steps

    def _open(self, days: Days) -> list[Station]:
        """The orders that no tanker has served or is to serve, the highest priority first."""
        taken = self._served.union(*map(stops_in, days.values()))
        left = (station for station in self._instance.stations if station.id not in taken)
        return sorted(left, key=lambda station: PRIORITIES.index(station.priority))

    def _fill_up(self) -> None:
        self._days = Insertion(self._steadiness).with_orders(self._days, self._open(self._days))

    def whole(self, with_costs: bool) -> RestOfDay:
        """For all tankers, from the repaired plan."""
        days = self._repaired
        return RestOfDay(self._instance, self._tankers, days, self._open(days), with_costs)

    def part(self, skipped: int, others: int, with_costs: bool) -> RestOfDay:
        """For the drivers who must be rung anyway, and so many `others` near the changes."""
        days, is_changed = self._days, self._steadiness.is_changed
        names = {name for name, steps in days.items() if is_changed(name, steps)}
        near = self._nearest_first([name for name in days if name not in names])
        names.update(near[(skipped + k) % len(near)] for k in range(others if near else 0))
        tankers = {name: tanker for name, tanker in self._tankers.items() if name in names}
        return RestOfDay(self._instance, tankers, days, self._open(days), with_costs)

    def _nearest_first(self, names: list[str]) -> list[str]:
        """To the orders that are open, or else to those that were open after the repair."""
        points, legs = self._instance.station_point, self._instance.leg_costs
        sore = [points[s.id] for s in self._open(self._days) or self._open(self._repaired)]

        def remoteness(name: str) -> float:
            own = [points[stop] for stop in stops_in(self._days[name])]
            return float(legs[own][:, sore].min(initial=math.inf))

        return sorted((name for name in names if self._tankers[name].in_service), key=remoteness)

    @property
    def serves_all(self) -> bool:
        return not self._open(self._days)

    def weigh(self, rest: RestOfDay, plans: Iterable[Plan]) -> None:
        """Take from the solver's plans what is worth its price."""
        for plan in plans:
            self._days = self._steadiness.where_it_gains(self._days, rest.days_of(plan))

    def outcome(self) -> Outcome:
        self._fill_up()
        day, instance = self._day, self._instance
        routes = Plan(tuple(self._pinned(t, self._days[name]) for name, t in self._tankers.items()))
        timed = with_timetables(instance, routes) if instance.rules else routes
        changes = Changes(instance, day.told, {route.vehicle: route for route in timed.routes})
        calls = {
            name: changes.for_driver(name, day.planned[name], name in day.stopped)
            for name in self._tankers
        }
        plan = Plan(tuple(route for route in timed.routes if self._is_worth_keeping(route)))
        calm = [r.vehicle for r in plan.routes if not calls[r.vehicle] and (r.ahead or r.shown)]
        lines = [
            *self._remarks,
            *(remark for route in plan.routes for remark in self._at_the_end(route)),
            *(
                f"{name} is late, and a planned wait makes up for it"
                for name in day.late
                if name in calm
            ),
            *filter(None, calls.values()),
            *([f"no change for {listed(calm, 50)}"] if calm else []),
        ]
        return Outcome(plan, tuple(lines), tuple(name for name in calls if calls[name]))

    def _is_worth_keeping(self, route: Route) -> bool:
        """An idle tanker has a route only to keep on record that it is delayed or stopped."""
        past, is_known = route.past, route.vehicle in self._instance.vehicle_named
        if route.stops or past is None:
            return bool(route.stops)
        return bool(past.entries) or (is_known and (past.out_of_service or past.free > past.now))

    def _at_the_end(self, route: Route) -> Iterator[str]:
        if route.past and route.past.entries:
            drive = ResumedDrive(self._instance, route)
            for station, cargo in drive.itinerary().left_over.items():
                fuel = cargo.in_words(self._instance.units.amounts)
                yield f"{route.vehicle} still has {fuel} aboard, loaded for {station}"
            for overrun in drive.overruns():
                yield f"warning: even with no further stop, {route.vehicle} {overrun}"

    def _pinned(self, tanker: Tanker, steps: Steps) -> Route:
        """In a day that has begun, each loading has its minute: the old one, if that holds."""
        drive = tanker.drive(steps)
        if tanker.past is None or drive is None:
            return tanker.route(steps)
        calls = drive.itinerary().timetable[len(tanker.past.entries) :]
        soonest = [call.begins for call in calls if call.action == "load"]
        planned = [e.call.begins for e in self._day.planned[tanker.name] if e.call.action == "load"]
        old = dict(zip(_trips_to_load(tanker, self._day.told[tanker.name]), planned, strict=False))
        kept = [*map(old.get, _trips_to_load(tanker, steps), soonest)]
        for minutes in (kept, soonest):
            pins = iter(minutes)
            first = next(pins) if tanker.loads_at_start else None
            pinned = tuple(Reload(s.at, next(pins)) if isinstance(s, Reload) else s for s in steps)
            if tanker.fault(pinned, first) is None:
                return tanker.route(pinned, first)
        return tanker.route(steps)


def _trips_to_load(tanker: Tanker, steps: Steps) -> list[tuple[object, ...]]:
    trips = [trip[:2] for trip in trips_of(steps)]
    return [*trips] if tanker.loads_at_start else [*trips[1:]]
