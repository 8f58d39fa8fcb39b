"""Making an earlier plan hold again, with as few of its stops given up as one pass can manage."""

from collections.abc import Iterator, Sequence

from ...errors import InputError
from ...messages.wording import counted, listed
from ...model.instance import Instance
from ...model.itinerary import Drive, loading_minutes
from ...model.parties import Vehicle
from ...model.plan import Plan, Route, Trip
from ...model.rules.times import LATEST, clock

_ROUNDING = 0.5
"""A sheet gives its times to the minute."""


def require_related(instance: Instance, plan: Plan) -> None:
    stops = {stop for route in plan.routes for stop in route.stops}
    known, fleet = stops & instance.station_point.keys(), [route.vehicle for route in plan.routes]
    if 2 * len(known) < min(len(stops), len(instance.stations)):
        cause = f"only {len(known):,} of its {counted(len(stops), 'stop')} are stations here"
    elif stops and instance.vehicle_named.keys().isdisjoint(fleet):
        cause = f"none of its vehicles ({listed(fleet, 3)}) is in the fleet"
    else:
        return
    raise InputError(f"the plan is for another instance than {instance.name}: {cause}")


def faults_of(instance: Instance, vehicle: Vehicle, trips: Sequence[Trip]) -> list[str]:
    route = Route.of_trips(vehicle.id, trips)
    return [*Drive(instance, vehicle, route).violations()] if trips else []


class Repair:
    """`remarks` says in words what it has given up."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._taken = instance, set[str]()
        self.remarks: list[str] = []

    def mended(self, vehicle: Vehicle, trips: Sequence[Trip]) -> list[Trip]:
        """What holds of the trips. A pinned trip counts as begun."""
        known = [trip._replace(stops=self._still_there(vehicle, trip)) for trip in trips]
        kept, known = list[Trip](), [trip for trip in known if trip.stops]
        if not faults_of(self._instance, vehicle, known):
            return known
        for trip in known:
            kept += self._part_of(vehicle, kept, trip)
        return kept

    def _still_there(self, vehicle: Vehicle, trip: Trip) -> tuple[str, ...]:
        stops = [stop for stop in dict.fromkeys(trip.stops) if stop not in self._taken]
        self._taken.update(stops)
        for stop in (stop for stop in stops if stop not in self._instance.station_point):
            self.remarks.append(f"{stop} is gone, and is dropped from {_whose(vehicle, trip)}")
        return tuple(stop for stop in stops if stop in self._instance.station_point)

    def _part_of(self, vehicle: Vehicle, before: list[Trip], trip: Trip) -> list[Trip]:
        """The whole trip if it holds, and else each of its stops that can join those before it."""
        best = self._holding(vehicle, before, trip)
        for stop in () if best else trip.stops:
            longer = (best or trip)._replace(stops=(*(best.stops if best else ()), stop))
            if holding := self._holding(vehicle, before, longer):
                best = holding
            else:
                fault = faults_of(self._instance, vehicle, [*before, longer])[0]
                self.remarks.append(f"{stop} no longer fits {_whose(vehicle, trip)}: {fault}")
        if best and best.loads_at and best.loads_at > (trip.loads_at or 0) + _ROUNDING:
            self.remarks.append(f"{_whose(vehicle, trip)} can only load at {clock(best.loads_at)}")
        return [best] if best else []

    def _holding(self, vehicle: Vehicle, before: list[Trip], trip: Trip) -> Trip | None:
        options = self._ways_to_load(vehicle, before, trip)
        return next(
            (t for t in options if not faults_of(self._instance, vehicle, [*before, t])), None
        )

    def _ways_to_load(self, vehicle: Vehicle, before: list[Trip], trip: Trip) -> Iterator[Trip]:
        """As planned; then at another terminal, or as soon after its pin as it can."""
        terminals = sorted(vehicle.reload_at, key=lambda terminal: terminal != trip.reload)
        for terminal in terminals if before else [None]:
            yield (moved := trip._replace(reload=terminal))
            if trip.loads_at is not None:
                early = moved._replace(loads_at=max(0, trip.loads_at - _ROUNDING))
                soonest = loading_minutes(
                    self._instance, Route.of_trips(vehicle.id, [*before, early])
                )[-1]
                if soonest is not None and soonest < LATEST:
                    yield moved._replace(loads_at=soonest)


def _whose(vehicle: Vehicle, trip: Trip) -> str:
    if trip.loads_at is None:
        return f"the route of {vehicle.id}"
    return f"the trip that {vehicle.id} began to load at {clock(trip.loads_at)}"
