"""Putting stations back, each at its cheapest place."""

from typing import Any

import numpy as np

from ...common.compiled import copy_into, inline, kernel, random_below, random_share
from .indexing import index_route
from .places import try_beside, try_idle, try_larger, try_reloads
from .state import (
    CURRENT,
    ENDS,
    NOBODY,
    REMOVED,
    SERVABLE,
    TOUCHED,
    Day,
    idle_vehicle,
    objective,
    points_of,
    resize,
    touch,
)

_SPLIT_BESIDE, _LARGER_BESIDE = 4, 4
_VEHICLES_FOR_NEW_TRIPS = 12


@kernel
def recreate(day: Day, ceiling: float, best: Any) -> bool:
    """False if it gave up, as the plan was going to cost more than `ceiling`."""
    tally, settings = day.tally[0], day.settings[0]
    discount = 1.0 if random_share(day.rng) > settings.fresh else random_share(day.rng) ** 2
    for station in day.lists[REMOVED, : tally.removed]:
        if settings.detours_only_add and objective(day) > ceiling:
            return False
        limit = ceiling - objective(day) if settings.detours_only_add else np.inf
        best.cost = min(day.stops[station].price - day.rules.sites[station].service, limit)
        best.place = NOBODY
        _find_place(day, station, discount, best)
        if best.place == NOBODY or _is_too_long(day, best.vehicle):
            tally.absence += day.stops[station].price
        else:
            discount = 1.0 if best.vehicle == NOBODY else discount
            _insert(day, station, best)
    return True


@inline
def _is_too_long(day: Day, vehicle: int) -> bool:
    return bool(vehicle != NOBODY and day.routes[vehicle].size + 2 > day.settings[0].longest)


@inline
def _find_place(day: Day, station: int, discount: float, best: Any) -> None:
    settings, near = day.settings[0], day.near[station]
    try_beside(day, station, near, settings.places, best)
    if day.tally[0].used < day.tally[0].most_used:
        try_idle(day, station, discount, best)
    if (
        best.place == NOBODY
        and day.stops[station].price <= best.cost + day.rules.sites[station].service
    ):
        try_beside(day, station, day.lists[SERVABLE, : settings.servable], settings.servable, best)
    else:
        _try_depot_gaps(day, station, best)
    if settings.reloads:
        _try_new_trips(day, station, best)
    if settings.larger:
        for other in near[:_LARGER_BESIDE]:
            stop = day.stops[other]
            if stop.vehicle != NOBODY and day.routes[stop.vehicle].trips == 1:
                room = day.rules.tankers[stop.vehicle].capacity - stop.load
                if room < day.rules.sites[station].demand:
                    try_larger(day, station, other, best)


@inline
def _try_depot_gaps(day: Day, station: int, best: Any) -> None:
    """Long legs from and to a depot pass stations that are near neither of their ends."""
    tally, count = day.tally[0], 0
    ends = day.lists[ENDS]
    for vehicle in day.lists[TOUCHED, : tally.touched]:
        points = points_of(day, vehicle)
        first = 0
        while first < len(points):
            last = day.stops[points[first]].last
            ends[count], ends[count + 1] = points[first], points[last]
            count, first = count + 1 + (last > first), last + 2
    try_beside(day, station, ends[:count], count, best)


@inline
def _try_new_trips(day: Day, station: int, best: Any) -> None:
    """Splitting a trip beside a near station, or between the trips of a near or a random route."""
    fleet = len(day.routes)
    for other in day.near[station, :_SPLIT_BESIDE]:
        vehicle = day.stops[other].vehicle
        if vehicle != NOBODY and _has_a_trip_left(day, vehicle, station):
            for side in range(2):
                try_reloads(day, station, other, side, best)
    if best.cost <= day.stops[station].round_trip:
        return
    offset = random_below(day.rng, fleet)
    for turn in range(fleet if best.place == NOBODY else min(fleet, _VEHICLES_FOR_NEW_TRIPS)):
        vehicle = (turn + offset) % fleet
        points, last = points_of(day, vehicle), -2
        if len(points) and _has_a_trip_left(day, vehicle, station):
            try_reloads(day, station, points[0], 0, best)
            while last + 2 < len(points):
                last = day.stops[points[last + 2]].last
                try_reloads(day, station, points[last], 1, best)


@inline
def _has_a_trip_left(day: Day, vehicle: int, station: int) -> bool:
    tanker = day.rules.tankers[vehicle]
    return bool(
        day.routes[vehicle].trips < tanker.trips and day.rules.allowed[tanker.kind, station]
    )


@inline
def _insert(day: Day, station: int, best: Any) -> None:
    vehicle = best.vehicle if best.kind == NOBODY else idle_vehicle(day, best.kind)
    touch(day, vehicle)
    if best.vehicle not in (vehicle, NOBODY):
        hand_over(day, best.vehicle, vehicle)
    points, size = day.points[CURRENT, vehicle], day.routes[vehicle].size
    added = 1 + (best.reload_before >= 0 or best.reload_after >= 0)
    for place in range(size - 1, best.place - 1, -1):
        points[place + added] = points[place]
    points[best.place + (best.reload_after >= 0)] = max(best.reload_before, best.reload_after)
    points[best.place + (best.reload_before >= 0)] = station
    resize(day, vehicle, size + added)
    index_route(day, vehicle)


@inline
def hand_over(day: Day, vehicle: int, idle: int) -> None:
    """Move a whole route to an idle vehicle, which is then still to be indexed."""
    touch(day, vehicle)
    touch(day, idle)
    copy_into(day.points[CURRENT, idle], points_of(day, vehicle))
    resize(day, idle, day.routes[vehicle].size)
    resize(day, vehicle, 0)
    index_route(day, vehicle)
