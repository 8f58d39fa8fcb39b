"""The timetable that a plan's drivers were given: the one it states, or else one worked out now."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from ...errors import InputError
from ...messages.wording import counted, listed
from ...model.calls import Entry, is_in_order
from ...model.checker import drive_of
from ...model.instance import Instance
from ...model.itinerary import Drive
from ...model.litres import millilitres
from ...model.plan import Plan, Route, Trip, steps_of, unpinned
from ...model.timetables import entries_ahead
from ...model.units import AmountUnit

_SHEET_ROUNDING = 0.5
_FEW_STOPS = 5


def require_related(instance: Instance, plan: Plan, to_come: set[str] | None) -> None:
    """`to_come` has the stops that are not past, if the day has begun.

    By then a dispatcher may have deleted the served stations, or a tanker that broke down.
    """
    stops = {stop for route in plan.routes for stop in route.stops}
    fleet = [route.vehicle for route in plan.routes]
    has_a_vehicle = not instance.vehicle_named.keys().isdisjoint(fleet)

    def are_known(names: set[str]) -> bool:
        known = len(names & instance.station_point.keys())
        return 2 * known >= min(len(names), len(instance.stations))

    if to_come is not None and has_a_vehicle and (are_known(to_come) or len(to_come) < _FEW_STOPS):
        return
    if not are_known(stops):
        known = len(stops & instance.station_point.keys())
        cause = f"only {known:,} of its {counted(len(stops), 'stop')} are stations here"
    elif stops and not has_a_vehicle and to_come is None:
        cause = f"none of its vehicles ({listed(fleet, 3)}) is in the fleet"
    else:
        return
    raise InputError(f"the plan is for another instance than {instance.name}: {cause}")


def require_sound_record(route: Route, unit: AmountUnit) -> None:
    faults = [*route.past.contradictions(unit)] if route.past else []
    if not route.follows_its_past:
        faults.append(f"has {listed(route.past.served if route.past else (), 50)} behind it")
        faults[-1] += ", and the route no longer begins so; run fdpbench check"
    if faults:
        raise InputError(f"the record of vehicle {route.vehicle} {faults[0]}")


def states_its_timetable(route: Route) -> bool:
    """One that no longer agrees with its route, as after a row was moved, states nothing."""
    if route.shown is None:
        return False
    entries = [*(route.past.entries if route.past else ()), *route.shown]
    if not entries:
        return not route.steps
    loadings = [entry.call for entry in entries if entry.call.action == "load"]
    pins = zip(route.trips, loadings, strict=False)
    return (
        entries[0].call.action in ("start", "load")
        and (route.past is not None or entries[-1].call.action == "end")
        and unpinned(steps_of(entries)) == unpinned(route.steps)
        and is_in_order([entry.call for entry in entries])
        and all(
            t.loads_at is None or abs(t.loads_at - c.begins) <= _SHEET_ROUNDING for t, c in pins
        )
        and _loads_add_up(route.shown)
    )


def _loads_add_up(entries: Sequence[Entry]) -> bool:
    left = {e.call.trip: millilitres(e.call.litres) for e in entries if e.call.action == "load"}
    for call, *_ in entries:
        if call.action == "unload" and call.trip in left:
            left[call.trip] -= millilitres(call.litres)
    return not any(left.values())


def timed_once(instance: Instance, route: Route) -> Route:
    """By the instance as it is now. The timetable leaves out what that cannot load or reach."""
    if route.past and route.past.entries:
        possible = _as_far_as_it_holds(instance, route)
    elif route.vehicle in instance.vehicle_named:
        trips = [*_loadable(instance, route)]
        possible = replace(
            Route.of_trips(route.vehicle, trips, route.starts_empty), past=route.past
        )
    else:
        possible = route
    drive = drive_of(instance, possible)
    entries = entries_ahead(instance, drive.itinerary()) if drive else ()
    return replace(route, shown=tuple(takewhile(lambda e: math.isfinite(e.call.leaves), entries)))


def _as_far_as_it_holds(instance: Instance, route: Route) -> Route:
    """An edit after the record may ask for fuel that is not aboard. That is never taken as done."""
    steps = [*route.recorded]
    for step in route.ahead:
        longer = replace(Route.of(route.vehicle, [*steps, step], route.loads_at), past=route.past)
        drive = drive_of(instance, longer)
        if not isinstance(step, str) or (drive and drive.has_its_fuel()):
            steps.append(step)
    return replace(Route.of(route.vehicle, steps, route.loads_at), past=route.past)


def _loadable(instance: Instance, route: Route) -> Iterator[Trip]:
    """Each trip with the minute that the plan's file shows for its loading, if it shows all."""
    vehicle = instance.vehicle_named[route.vehicle]
    shown = [entry.call.begins for entry in route.shown or () if entry.call.action == "load"]
    for number, trip in enumerate(route.trips):
        if trip.reload is not None and trip.reload not in instance.depot_point:
            continue
        stops: tuple[str, ...] = ()
        for stop in dict.fromkeys(trip.stops):
            if Drive(instance, vehicle, Route(vehicle.id, (*stops, stop))).has_its_fuel():
                stops += (stop,)
        if trip.loads_at is None and len(shown) == len(route.trips):
            trip = trip._replace(loads_at=shown[number])
        yield trip._replace(stops=stops)
