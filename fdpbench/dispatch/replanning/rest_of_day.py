"""What is left to plan at some minute, as an instance of its own that any solver can take."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.instance import Instance
from ...model.itinerary import Drive
from ...model.parties import Vehicle
from ...model.plan import Route, Trip
from ...model.rules.times import limits


class Begun(NamedTuple):
    """A vehicle's trips that stay, each pinned, and those that it was to make after them."""

    trips: list[Trip]
    later: list[Trip]


def rest_of_day(instance: Instance, days: Mapping[str, Begun], now: float) -> Instance | None:
    """None if no station, or no vehicle, is left."""
    nothing = Begun([], [])
    left = (_rest_of_shift(instance, v, days.get(v.id, nothing), now) for v in instance.vehicles)
    fleet = {vehicle.id: vehicle for vehicle in left if vehicle}
    served = {stop for day in days.values() for trip in day.trips for stop in trip.stops}
    stations = tuple(
        s if s.vehicles is None else replace(s, vehicles=tuple(v for v in s.vehicles if v in fleet))
        for s in instance.stations
        if s.id not in served
    )
    if not (stations and fleet):
        return None
    return replace(instance, stations=stations, vehicles=tuple(fleet.values()))


def _rest_of_shift(instance: Instance, vehicle: Vehicle, day: Begun, now: float) -> Vehicle | None:
    """After its begun trips it starts anew at a terminal. Its fixed cost is the detour there."""
    starts, ends = limits(vehicle.shift)
    if day.trips:
        if not vehicle.reload_at or len(day.trips) == vehicle.max_trips:
            return None
        drive = Drive(instance, vehicle, Route.of_trips(vehicle.id, day.trips))
        first, *_, last, _ = drive.itinerary().timetable
        here, points = instance.station_point[str(last.place)], instance.depot_point
        terminal = _next_terminal(instance, vehicle, here, day.later)
        detour = (
            instance.leg_costs[here, points[terminal]]
            - instance.leg_costs[here, points[vehicle.end]]
        )
        if detour == np.inf:
            return None
        starts = last.leaves + float(instance.leg_times[here, points[terminal]])
        ends = min(ends, first.begins + limits((0, vehicle.max_duration))[1])
        vehicle = replace(
            vehicle,
            start=terminal,
            max_trips=vehicle.max_trips and vehicle.max_trips - len(day.trips),
            max_duration=None,
            fixed_cost=max(0.0, vehicle.cost_factor * float(detour)),
        )
    if (starts := max(starts, now)) > ends:
        return None
    return replace(vehicle, shift=(starts, None if ends == np.inf else ends))


def _next_terminal(instance: Instance, vehicle: Vehicle, here: int, later: list[Trip]) -> str:
    """The one that it was to drive to, and else the nearest."""

    def remoteness(terminal: str) -> tuple[bool, bool, float]:
        cost = instance.leg_costs[here, instance.depot_point[terminal]]
        return cost == np.inf, not (later and later[0].reload == terminal), cost

    return min(vehicle.reload_at, key=remoteness)
