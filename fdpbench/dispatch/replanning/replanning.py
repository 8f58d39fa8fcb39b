"""An earlier plan, parted into what stays and what a solver starts from; and the two rejoined."""

from collections.abc import Iterable

from ...contract.problem import Problem
from ...errors import InputError
from ...formats.tables.numbers import clock_minutes
from ...messages.wording import listed, quoted
from ...model.instance import Instance
from ...model.itinerary import loading_minutes
from ...model.plan import Plan, Route, Trip
from ...model.rules.times import LATEST, clock
from .changes import changes_between
from .repair import Repair, faults_of, require_related
from .rest_of_day import Begun, rest_of_day
from .steadiness import steadiest


def minute_of(now: str | float) -> float:
    minute = clock_minutes(now.strip()) if isinstance(now, str) else now
    if minute is None or not 0 <= minute <= LATEST:
        raise InputError(
            f"--now is {quoted(now)}; it must be a time like 10:30, or 25:30 after midnight"
        )
    return minute


class Replanning:
    """A solver gets the instance `rest`, and the plan `start` for it."""

    def __init__(self, instance: Instance, earlier: Plan, now: float | None) -> None:
        if now is not None and "times" not in instance.rules:
            raise InputError(
                f"--now needs times, and {instance.name} has no window, shift or duration"
            )
        require_related(instance, earlier)
        self._instance, self._now, repair = instance, now, Repair(instance)
        self._earlier = Plan(
            tuple(_timed(instance, route) for route in earlier.routes if route.stops)
        )
        self._days, self._remarks = dict[str, Begun](), repair.remarks
        for route in self._earlier.routes:
            self._part(route, repair)
        self.rest = instance if now is None else rest_of_day(instance, self._days, now)
        self.start = self._start()

    def _part(self, route: Route, repair: Repair) -> None:
        vehicle, now = self._instance.vehicle_named.get(route.vehicle), self._now
        begun = [
            t
            for t in route.trips
            if now is not None and t.loads_at is not None and t.loads_at < now
        ]
        if vehicle is None or route.vehicle in self._days:
            what = "is gone" if vehicle is None else "has a second route"
            self._remarks.append(f"{route.vehicle} {what}, so those stops are planned anew")
            if stops := [stop for trip in begun for stop in trip.stops]:
                self._remarks.append(
                    f"it had begun to serve {listed(stops, 50)}: remove any that it has served"
                )
            return
        later = [trip._replace(loads_at=None) for trip in route.trips if trip not in begun]
        self._days[vehicle.id] = Begun(repair.mended(vehicle, begun), later)

    def _start(self) -> Plan:
        if self.rest is None:
            return Plan(())
        repair, routes = Repair(self.rest), []
        begun = {stop for day in self._days.values() for trip in day.trips for stop in trip.stops}
        for name, day in self._days.items():
            later = [
                t._replace(stops=tuple(s for s in t.stops if s not in begun)) for t in day.later
            ]
            if name in self.rest.vehicle_named and (
                trips := repair.mended(self.rest.vehicle_named[name], later)
            ):
                routes.append(Route.of_trips(name, trips))
        self._remarks += repair.remarks
        return Plan(tuple(routes))

    def finished(self, candidates: Iterable[Plan]) -> Plan:
        """The whole day, from the solver's plans for the rest of it."""
        chosen = steadiest(Problem.of(self.rest), self.start, candidates) if self.rest else Plan(())
        if self._now is None:
            return chosen
        trips = {name: day.trips for name, day in self._days.items()}
        for route in chosen.routes:
            begun = trips.get(route.vehicle, [])
            trips[route.vehicle] = [*begun, *self._pinned(route, begun)]
        fleet = (vehicle.id for vehicle in self._instance.vehicles)
        return Plan(tuple(Route.of_trips(name, trips[name]) for name in fleet if trips.get(name)))

    def _pinned(self, route: Route, begun: list[Trip]) -> list[Trip]:
        """Trips that are as they were keep their minutes, if those hold."""
        assert self.rest is not None
        vehicle = self.rest.vehicle_named[route.vehicle]
        trips = [*_with_minutes(route, loading_minutes(self.rest, route))]
        trips[0] = trips[0]._replace(reload=vehicle.start if begun else None)
        old = next((r.trips for r in self._earlier.routes if r.vehicle == route.vehicle), ())
        minutes = {
            trip[:2]: t
            for trip in old
            if (t := trip.loads_at) is not None and t >= (self._now or 0)
        }
        kept = [trip._replace(loads_at=minutes.get(trip[:2], trip.loads_at)) for trip in trips]
        whole = self._instance.vehicle_named[route.vehicle]
        return trips if faults_of(self._instance, whole, [*begun, *kept]) else kept

    def changes(self, plan: Plan) -> tuple[str, ...]:
        begun = sum(len(day.trips) for day in self._days.values())
        kept = [f"trips that had begun by {clock(self._now)} stay: {begun}"] if self._now else []
        return (*kept, *self._remarks, *changes_between(self._instance, self._earlier, plan))


def _timed(instance: Instance, route: Route) -> Route:
    """With a minute for each loading: its own, or else the one that the checker works out."""
    if "times" not in instance.rules:
        return route
    pairs = zip(route.trips, loading_minutes(instance, route), strict=True)
    minutes = [worked if trip.loads_at is None else trip.loads_at for trip, worked in pairs]
    return Route.of_trips(route.vehicle, [*_with_minutes(route, minutes)])


def _with_minutes(route: Route, minutes: list[float | None]) -> Iterable[Trip]:
    return (
        trip._replace(loads_at=minute) for trip, minute in zip(route.trips, minutes, strict=True)
    )
