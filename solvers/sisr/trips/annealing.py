"""Steps at one temperature, under penalties that adapt."""

import math

from fdpbench.model.arrays import Bools, Ints

from ...common.compiled import copy_into, inline, kernel, random_below, random_share
from .exchanges import change_vehicle, exchange, send_out_for, take_cheaper_vehicles
from .indexing import index_known_route, index_route
from .recreate import recreate
from .ruin import order_removed, pick_seed, remove_route, ruin, take_unassigned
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
_PENALTY_STEP, _LATENESS_STEP = 1.05, 1.03


@kernel
def anneal(state: State, temperature: float, steps: int, halt: Bools) -> None:
    """Another thread may end it early, by setting `halt[0]`."""
    totals, settings = state.totals[0], state.settings[0]
    for _ in range(steps):
        totals.steps += 1
        unassigned_penalty, seed, whole = totals.unassigned_penalty, pick_seed(state), True
        ceiling = objective(state) - temperature * math.log(random_share(state.rng))
        served = state.stops[seed].vehicle != NOBODY
        if served and random_share(state.rng) < settings.chains:
            exchange(state, seed)
        elif not served and send_out_for(state, state.rules.further, seed):
            take_unassigned(state, seed)
            whole = _is_sound(state) and recreate(state, ceiling)
        else:
            if served and len(state.kinds) > 1 and random_share(state.rng) < settings.swaps:
                other = random_neighbour(state, seed, state.near.shape[1])
                vehicle = state.stops[seed].vehicle
                change_vehicle(state, vehicle, state.stops[other].vehicle)
            ruin(state, seed)
            if len(state.kinds) > 1 and random_below(state.rng, 4) == 0:
                take_cheaper_vehicles(state)
            order_removed(state)
            whole = _is_sound(state) and recreate(state, ceiling)
            if whole and len(state.kinds) > 1:
                take_cheaper_vehicles(state)
        if whole and objective(state) < ceiling and _is_sound(state):
            commit(state)
        else:
            _undo(state)
            totals.unassigned_penalty = unassigned_penalty
        _adapt_penalties(state)
        if halt[0]:
            break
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
        index_known_route(state, vehicle, route.saved_first_terminal, route.saved_lateness)
        route.touched = False
    totals.touched = totals.removed = 0


@inline
def _adapt_penalties(state: State) -> None:
    """Overload and lateness get dearer while they are frequent, and so does being unassigned."""
    totals, settings = state.totals[0], state.settings[0]
    totals.feasible_steps += totals.overload == 0
    totals.punctual_steps += totals.late == 0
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
    if totals.punctual_steps < settings.punctual * _STEPS_PER_PENALTY:
        raised = totals.lateness_penalty * _LATENESS_STEP
        totals.lateness_penalty = min(raised, settings.most_lateness_penalty)
    else:
        lowered = totals.lateness_penalty / _LATENESS_STEP
        totals.lateness_penalty = max(lowered, settings.least_lateness_penalty)
    totals.feasible_steps = totals.punctual_steps = 0
    for station in state.unassigned[: totals.unassigned]:
        stop = state.stops[station]
        ceiling = settings.most_unassigned_penalty * state.weights[station]
        raised = min(stop.penalty * settings.penalty_growth, ceiling)
        totals.unassigned_penalty += raised - stop.penalty
        stop.penalty = raised


@kernel
def recount(state: State) -> None:
    """Add up the totals afresh, so that rounding errors do not build up."""
    totals, trips = state.totals[0], 0
    totals.cost = totals.lateness = totals.unassigned_penalty = 0.0
    for route in state.routes:
        totals.cost, trips = totals.cost + route.cost, trips + route.trips
        totals.lateness += route.lateness
    for station in state.unassigned[: totals.unassigned]:
        totals.unassigned_penalty += state.stops[station].penalty
    totals.mean_trip = max(1.0, (totals.servable - totals.unassigned) / max(1, trips))


def return_to_incumbent(state: State) -> None:
    load_plan(state, state.points[INCUMBENT], state.routes["best_count"].copy())


@kernel
def load_plan(state: State, points: Ints, counts: Ints) -> None:
    """Give each vehicle the first `counts[vehicle]` of its row of `points`."""
    totals = state.totals[0]
    for stop in state.stops:
        stop.vehicle = stop.slot = NOBODY
    for vehicle in range(len(state.routes)):
        copy_into(state.points[CURRENT, vehicle], points[vehicle, : counts[vehicle]])
        resize(state, vehicle, counts[vehicle])
        index_route(state, vehicle)
        state.routes[vehicle].stale = True
        state.stale[vehicle] = vehicle
    totals.unassigned, totals.worth, totals.stale = 0, 0, len(state.routes)
    for station in state.servable[: totals.servable]:
        totals.worth += state.worth[station]
        if state.stops[station].vehicle == NOBODY:
            add_unassigned(state, station)
    recount(state)
    update_incumbent(state)


@kernel
def construct(state: State, dissolved: int) -> None:
    """Insert the stations in `state.removed`, and those of the vehicle `dissolved`, if any.

    If that breaks a route, nothing changes.
    """
    if dissolved != NOBODY:
        remove_route(state, dissolved)
    recreate(state, math.inf)
    if _is_sound(state):
        commit(state)
    else:
        _undo(state)
    recount(state)
