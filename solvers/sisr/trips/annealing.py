"""Steps at one temperature, under penalties for overload and for unassigned stations that adapt."""

import math

from fdpbench.model.arrays import Floats

from ...common.compiled import copy_into, inline, kernel, random_below, random_share
from ...common.records import Records
from .exchanges import change_vehicle, exchange, take_cheaper_vehicles
from .indexing import index_route
from .records import Place
from .recreate import recreate
from .ruin import order_removed, pick_seed, remove_route, ruin
from .state import (
    CURRENT,
    INCUMBENT,
    NOBODY,
    SAVED,
    State,
    add_unassigned,
    drop_unassigned,
    objective,
    random_neighbour,
    resize,
    update_incumbent,
)

_STEPS_PER_PENALTY = 100
_PENALTY_STEP = 1.05


@kernel
def anneal(
    state: State, keys: Floats, places: Records[Place], temperature: float, steps: int
) -> None:
    totals, settings = state.totals[0], state.settings[0]
    for _ in range(steps):
        totals.steps += 1
        unassigned_penalty, seed, whole = totals.unassigned_penalty, pick_seed(state), True
        ceiling = objective(state) - temperature * math.log(random_share(state.rng))
        served = state.stops[seed].vehicle != NOBODY
        if served and random_share(state.rng) < settings.chains:
            exchange(state, seed)
        else:
            if served and len(state.kinds) > 1 and random_share(state.rng) < settings.swaps:
                other = random_neighbour(state, seed, state.near.shape[1])
                vehicle = state.stops[seed].vehicle
                change_vehicle(state, vehicle, max(state.stops[other].vehicle, 0))
            ruin(state, seed)
            if len(state.kinds) > 1 and random_below(state.rng, 4) == 0:
                take_cheaper_vehicles(state)
            order_removed(state, keys)
            whole = _is_sound(state) and recreate(state, ceiling, places[0])
            if whole and len(state.kinds) > 1:
                take_cheaper_vehicles(state)
        if whole and objective(state) < ceiling and _is_sound(state):
            commit(state)
        else:
            _undo(state)
            totals.unassigned_penalty = unassigned_penalty
        _adapt_penalties(state)
    recount(state)


@inline
def _is_sound(state: State) -> bool:
    broken = False
    for vehicle in state.touched[: state.totals[0].touched]:
        broken |= state.routes[vehicle].broken
    return not broken


@kernel
def commit(state: State) -> None:
    totals = state.totals[0]
    for station in state.removed[: totals.removed]:
        stop = state.stops[station]
        if stop.vehicle == NOBODY and stop.slot == NOBODY:
            add_unassigned(state, station)
        elif stop.vehicle != NOBODY and stop.slot != NOBODY:
            drop_unassigned(state, station)
    for vehicle in state.touched[: totals.touched]:
        route = state.routes[vehicle]
        if not route.stale:
            state.stale[totals.stale] = vehicle
            totals.stale += 1
        route.touched, route.stale = False, True
    totals.touched = totals.removed = 0
    update_incumbent(state)


@inline
def _undo(state: State) -> None:
    totals = state.totals[0]
    for station in state.removed[: totals.removed]:
        state.stops[station].vehicle = NOBODY
    for vehicle in state.touched[: totals.touched]:
        route = state.routes[vehicle]
        copy_into(state.points[CURRENT, vehicle], state.points[SAVED, vehicle, : route.saved_count])
        resize(state, vehicle, route.saved_count)
        index_route(state, vehicle)
        route.touched = False
    totals.touched = totals.removed = 0


@inline
def _adapt_penalties(state: State) -> None:
    """Overload gets dearer while it is frequent, and a station for as long as it is unassigned."""
    totals, settings = state.totals[0], state.settings[0]
    totals.feasible_steps += totals.overload == 0
    if totals.steps % _STEPS_PER_PENALTY:
        return
    if totals.feasible_steps < settings.feasible * _STEPS_PER_PENALTY:
        totals.overload_penalty = min(
            totals.overload_penalty * _PENALTY_STEP, settings.most_overload_penalty
        )
    else:
        totals.overload_penalty = max(
            totals.overload_penalty / _PENALTY_STEP, settings.least_overload_penalty
        )
    totals.feasible_steps = 0
    for station in state.unassigned[: totals.unassigned]:
        stop = state.stops[station]
        raised = min(stop.penalty * settings.penalty_growth, settings.most_unassigned_penalty)
        totals.unassigned_penalty, stop.penalty = (
            totals.unassigned_penalty + raised - stop.penalty,
            raised,
        )


@kernel
def recount(state: State) -> None:
    """Add up the totals afresh, so that rounding errors do not build up."""
    totals, trips = state.totals[0], 0
    totals.cost = totals.unassigned_penalty = 0.0
    for route in state.routes:
        totals.cost, trips = totals.cost + route.cost, trips + route.trips
    for station in state.unassigned[: totals.unassigned]:
        totals.unassigned_penalty += state.stops[station].penalty
    state.totals[0].mean_trip = max(1.0, (len(state.servable) - totals.unassigned) / max(1, trips))


@kernel
def return_to_incumbent(state: State) -> None:
    totals, servable = state.totals[0], state.servable
    for station in servable:
        state.stops[station].vehicle = state.stops[station].slot = NOBODY
    for vehicle in range(len(state.routes)):
        route = state.routes[vehicle]
        copy_into(
            state.points[CURRENT, vehicle], state.points[INCUMBENT, vehicle, : route.best_count]
        )
        resize(state, vehicle, route.best_count)
        index_route(state, vehicle)
        route.stale = False
    totals.unassigned = totals.stale = 0
    for station in servable:
        if state.stops[station].vehicle == NOBODY:
            add_unassigned(state, station)
    recount(state)


@kernel
def construct(state: State, places: Records[Place], dissolved: int) -> None:
    """Insert the stations in `state.removed`, and those of the vehicle `dissolved`, if any.

    If that breaks a route, nothing changes.
    """
    if dissolved != NOBODY:
        remove_route(state, dissolved)
    recreate(state, math.inf, places[0])
    if _is_sound(state):
        commit(state)
    else:
        _undo(state)
    recount(state)
