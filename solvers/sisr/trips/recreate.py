"""Putting stations back, each at its cheapest place."""

import numpy as np

from ...common.compiled import copy_into, inline, kernel, random_share
from ...common.rules import Further
from .indexing import index_known_route, index_route
from .places import least_delay_cost, try_beside, try_idle, try_larger, try_reloads
from .records import Place
from .state import (
    CURRENT,
    NOBODY,
    State,
    idle_vehicle,
    objective,
    points_of,
    random_station,
    resize,
    touch,
)
from .whole_routes import CHOSEN

_SPLIT_BESIDE, _LARGER_BESIDE = 4, 4


@kernel
def recreate(state: State, ceiling: float) -> bool:
    """False if it gave up, as the plan was going to cost more than `ceiling`."""
    totals, settings, best = state.totals[0], state.settings[0], state.place[0]
    discount = 1.0 if random_share(state.rng) > settings.fresh else random_share(state.rng) ** 2
    for station in state.removed[: totals.removed]:
        if settings.detours_only_add and objective(state) > ceiling:
            return False
        limit = ceiling - objective(state) if settings.detours_only_add else np.inf
        best.cost = min(state.stops[station].penalty - state.rules.sites[station].service, limit)
        best.place = NOBODY
        _find_place(state, station, discount, best)
        if best.place == NOBODY or _is_too_long(state, best.vehicle):
            totals.unassigned_penalty += state.stops[station].penalty
        else:
            discount = 1.0 if best.vehicle == NOBODY else discount
            _insert(state, state.rules.further, station, best)
    return True


@inline
def _is_too_long(state: State, vehicle: int) -> bool:
    return bool(vehicle != NOBODY and state.routes[vehicle].count + 2 > state.settings[0].longest)


@inline
def _find_place(state: State, station: int, discount: float, best: Place) -> None:
    settings, near = state.settings[0], state.near[station]
    try_beside(state, station, near, settings.places, best)
    if state.totals[0].used < state.totals[0].most_used:
        try_idle(state, station, discount, best)
    left_out = state.stops[station].penalty <= best.cost + state.rules.sites[station].service
    everywhere = best.place == NOBODY and left_out
    if everywhere:
        servable = state.servable[: state.totals[0].servable]
        try_beside(state, station, servable, len(servable), best)
    else:
        _try_depot_gaps(state, station, best)
    if settings.reloads:
        _try_new_trips(state, station, everywhere, best)
    if settings.larger:
        for other in near[:_LARGER_BESIDE]:
            stop = state.stops[other]
            if stop.vehicle != NOBODY and state.routes[stop.vehicle].trips == 1:
                room = state.rules.tankers[stop.vehicle].capacity - stop.load
                if room < state.rules.sites[station].demand:
                    try_larger(state, station, other, best)


@inline
def _try_depot_gaps(state: State, station: int, best: Place) -> None:
    """Long legs from and to a depot pass stations that are near neither of their ends."""
    totals, count = state.totals[0], 0
    ends = state.trip_ends
    for vehicle in state.touched[: totals.touched]:
        points = points_of(state, vehicle)
        first = 0
        while first < len(points):
            last = state.stops[points[first]].last
            ends[count], ends[count + 1] = points[first], points[last]
            count, first = count + 1 + (last > first), last + 2
    try_beside(state, station, ends[:count], count, best)


@inline
def _try_new_trips(state: State, station: int, everywhere: bool, best: Place) -> None:
    """Splitting a trip beside a near station, or between the trips of a changed or random route."""
    totals = state.totals[0]
    if best.cost <= totals.reload_penalty:
        return
    for other in state.near[station, :_SPLIT_BESIDE]:
        vehicle = state.stops[other].vehicle
        if vehicle != NOBODY and _may_add_a_trip(state, vehicle, station, best):
            for side in range(2):
                try_reloads(state, station, other, side, best)
    if best.cost <= state.stops[station].round_trip + totals.reload_penalty:
        return
    if everywhere:
        for vehicle in range(len(state.routes)):
            _try_between_trips(state, station, vehicle, best)
        return
    for vehicle in state.touched[: totals.touched]:
        _try_between_trips(state, station, vehicle, best)
    for _ in range(state.settings[0].spare_vehicles):
        vehicle = state.stops[random_station(state)].vehicle
        if vehicle != NOBODY:
            _try_between_trips(state, station, vehicle, best)


@kernel
def _try_between_trips(state: State, station: int, vehicle: int, best: Place) -> None:
    points, first = points_of(state, vehicle), 0
    if len(points) and _may_add_a_trip(state, vehicle, station, best):
        try_reloads(state, station, points[0], 0, best)
        while first < len(points):
            last = state.stops[points[first]].last
            try_reloads(state, station, points[last], 1, best)
            first = last + 2


@inline
def _may_add_a_trip(state: State, vehicle: int, station: int, best: Place) -> bool:
    rules, tanker = state.rules, state.rules.tankers[vehicle]
    minutes = tanker.load_time + rules.sites[station].takes
    return bool(
        state.totals[0].reload_penalty + least_delay_cost(state, vehicle, minutes) < best.cost
        and state.routes[vehicle].trips < tanker.trips
        and rules.allowed[tanker.kind, station]
    )


@inline
def _insert(state: State, further: Further | None, station: int, best: Place) -> None:
    vehicle = best.vehicle if best.kind == NOBODY else idle_vehicle(state, best.kind)
    touch(state, vehicle)
    if best.vehicle not in (vehicle, NOBODY):
        hand_over(state, best.vehicle, vehicle)
    points, size = state.points[CURRENT, vehicle], state.routes[vehicle].count
    added = 2 if best.reload_before >= 0 or best.reload_after >= 0 else 1
    for place in range(size - 1, best.place - 1, -1):
        points[place + added] = points[place]
    points[best.place] = station
    if best.reload_before >= 0:
        points[best.place], points[best.place + 1] = best.reload_before, station
    elif best.reload_after >= 0:
        points[best.place + 1] = best.reload_after
    if further is not None:  # the trial may have changed terminals too
        copy_into(points, state.trial[CHOSEN, : size + added])
    resize(state, vehicle, size + added)
    index_known_route(state, vehicle, best.first_terminal, best.lateness)


@inline
def hand_over(state: State, vehicle: int, idle: int) -> None:
    """Move a whole route to an idle vehicle, which is then still to be indexed."""
    touch(state, vehicle)
    touch(state, idle)
    copy_into(state.points[CURRENT, idle], points_of(state, vehicle))
    resize(state, idle, state.routes[vehicle].count)
    resize(state, vehicle, 0)
    index_route(state, vehicle)
