"""Making a tanker's steps hold again, with as few of its stops given up as one pass can manage."""

from collections.abc import Iterable

from ...model.instance import Instance
from ...model.plan import Plan, Reload, Trip, trips_of, unpinned
from ...model.resumed import cargo_of
from .tanker import Steps, Tanker


def repaired(instance: Instance, plan: Plan) -> Plan:
    """What holds of a plan for a day that has not begun. Its vehicles are in the fleet."""
    repair = Repair()
    days = {
        route.vehicle: repair.mended(Tanker(instance, route.vehicle, None), unpinned(route.steps))
        for route in plan.routes
    }
    return Plan.of({name: steps for name, steps in days.items() if steps})


class Repair:
    """`remarks` says in words what it has given up."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        """It drops the stations that are `taken`, and then each that it has met before."""
        self._taken = set(taken)
        self.remarks: list[str] = []

    def mended(self, tanker: Tanker, steps: Steps) -> Steps:
        first, *later = [self._still_there(tanker, trip) for trip in trips_of(steps)]
        if tanker.has_begun:
            first = first._replace(
                stops=tuple(s for s in first.stops if self._is_aboard(tanker, s))
            )
        whole: Steps = first.stops
        for trip in (trip for trip in later if trip.stops):
            whole += self._loadings(tanker, whole, trip)[0] + trip.stops
        if tanker.can_drive(whole):
            return whole
        kept: Steps = ()
        for trip in (first, *later):
            in_hand = tanker.has_begun and trip is first
            loadings: list[Steps] = [()] if in_hand else self._loadings(tanker, kept, trip)
            kept += self._part_of(tanker, kept, loadings, trip.stops)
        return kept

    def _still_there(self, tanker: Tanker, trip: Trip) -> Trip:
        stops = [stop for stop in dict.fromkeys(trip.stops) if stop not in self._taken]
        self._taken.update(stops)
        known = tanker.instance.station_point
        for stop in (stop for stop in stops if stop not in known):
            self.remarks.append(
                f"{stop} is no longer among the orders, and is dropped from the route of "
                f"{tanker.name}"
            )
        return trip._replace(stops=tuple(stop for stop in stops if stop in known))

    def _is_aboard(self, tanker: Tanker, stop: str) -> bool:
        instance, aboard = tanker.instance, tanker.past.aboard.get(stop) if tanker.past else None
        ordered = cargo_of(instance.stations[instance.station_point[stop]])
        if aboard == ordered:
            return True
        unit = instance.units.amounts
        loaded = f"{tanker.name} has {aboard.in_words(unit) if aboard else 'nothing'} aboard for it"
        if aboard and aboard.products is None and aboard.millilitres == ordered.millilitres:
            loaded = f"the products that {tanker.name} loaded no longer match its trip's orders"
        self.remarks.append(
            f"{stop} now orders {ordered.in_words(unit)}, and {loaded}, so {stop} is planned anew"
        )
        return False

    def _loadings(self, tanker: Tanker, before: Steps, trip: Trip) -> list[Steps]:
        """The ways to begin the trip, with the planned one first."""
        if tanker.loads_at_start and not before:
            return [()]
        terminals = sorted(tanker.vehicle.reload_at, key=lambda terminal: terminal != trip.reload)
        return [(Reload(terminal),) for terminal in terminals or [str(trip.reload)]]

    def _part_of(
        self, tanker: Tanker, before: Steps, loadings: list[Steps], stops: tuple[str, ...]
    ) -> Steps:
        """The whole trip if it holds, and else each of its stops that can join those before it."""

        def holding(chosen: tuple[str, ...]) -> Steps | None:
            trips = (loading + chosen for loading in loadings)
            return next((trip for trip in trips if tanker.can_drive(before + trip)), None)

        if stops and (whole := holding(stops)):
            return whole
        kept: tuple[str, ...] = ()
        for stop in stops:
            if holding((*kept, stop)):
                kept += (stop,)
            else:
                fault = tanker.fault((*before, *loadings[0], *kept, stop))
                self.remarks.append(f"{stop} no longer fits the route of {tanker.name}: {fault}")
        return (holding(kept) or ()) if kept else ()
