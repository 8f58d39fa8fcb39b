"""Steps at one temperature, under prices for overload and for waiting that adapt."""

import math
from typing import Any

from fdpbench.model.arrays import Floats

from ...common.compiled import copy_into, inline, kernel, random_below, random_share
from .exchanges import change_vehicle, exchange, take_cheaper_vehicles
from .indexing import index_route
from .recreate import recreate
from .ruin import order_removed, pick_seed, remove_route, ruin
from .state import (
    BEST,
    CURRENT,
    NOBODY,
    REMOVED,
    SAVED,
    SERVABLE,
    STALE,
    TOUCHED,
    WAITING,
    Day,
    keep_if_best,
    objective,
    resize,
    start_waiting,
    stop_waiting,
)

_STEPS_PER_PRICE = 100
_PRICE_STEP = 1.05


@kernel
def anneal(day: Day, keys: Floats, places: Any, temperature: float, steps: int) -> None:
    tally, settings = day.tally[0], day.settings[0]
    for _ in range(steps):
        tally.steps += 1
        absence, seed, whole = tally.absence, pick_seed(day), True
        ceiling = objective(day) - temperature * math.log(random_share(day.rng))
        served = day.stops[seed].vehicle != NOBODY
        if served and random_share(day.rng) < settings.chains:
            exchange(day, seed)
        else:
            if served and len(day.fleet) > 1 and random_share(day.rng) < settings.swaps:
                other = (
                    day.near[seed, random_below(day.rng, day.near.shape[1])]
                    if len(day.stops) > 1
                    else seed
                )
                vehicle = day.stops[seed].vehicle
                change_vehicle(day, vehicle, max(day.stops[other].vehicle, 0))
            ruin(day, seed)
            if len(day.fleet) > 1 and random_below(day.rng, 4) == 0:
                take_cheaper_vehicles(day)
            order_removed(day, keys)
            whole = _is_sound(day) and recreate(day, ceiling, places[0])
            if whole and len(day.fleet) > 1:
                take_cheaper_vehicles(day)
        if whole and objective(day) < ceiling and _is_sound(day):
            commit(day)
        else:
            _undo(day)
            tally.absence = absence
        _adapt_prices(day)
    recount(day)


@inline
def _is_sound(day: Day) -> bool:
    broken = 0
    for vehicle in day.lists[TOUCHED, : day.tally[0].touched]:
        broken |= day.routes[vehicle].broken
    return not broken


@kernel
def commit(day: Day) -> None:
    tally = day.tally[0]
    for station in day.lists[REMOVED, : tally.removed]:
        stop = day.stops[station]
        if stop.vehicle == NOBODY and stop.waiting == NOBODY:
            start_waiting(day, station)
        elif stop.vehicle != NOBODY and stop.waiting != NOBODY:
            stop_waiting(day, station)
    for vehicle in day.lists[TOUCHED, : tally.touched]:
        route = day.routes[vehicle]
        day.lists[STALE, tally.stale] = vehicle
        tally.stale += not route.stale
        route.touched, route.stale = False, True
    tally.touched = tally.removed = 0
    keep_if_best(day)


@inline
def _undo(day: Day) -> None:
    tally = day.tally[0]
    for station in day.lists[REMOVED, : tally.removed]:
        day.stops[station].vehicle = NOBODY
    for vehicle in day.lists[TOUCHED, : tally.touched]:
        route = day.routes[vehicle]
        copy_into(day.points[CURRENT, vehicle], day.points[SAVED, vehicle, : route.saved_size])
        resize(day, vehicle, route.saved_size)
        index_route(day, vehicle)
        route.touched = False
    tally.touched = tally.removed = 0


@inline
def _adapt_prices(day: Day) -> None:
    """Overload gets dearer while it is frequent, and a station for as long as it waits."""
    tally, settings = day.tally[0], day.settings[0]
    tally.light_steps += tally.overload == 0
    if tally.steps % _STEPS_PER_PRICE:
        return
    if tally.light_steps < settings.feasible * _STEPS_PER_PRICE:
        tally.price = min(tally.price * _PRICE_STEP, settings.most_price)
    else:
        tally.price = max(tally.price / _PRICE_STEP, settings.least_price)
    tally.light_steps = 0
    for station in day.lists[WAITING, : tally.waiting]:
        stop = day.stops[station]
        raised = min(stop.price * settings.urge, settings.most_absence)
        tally.absence, stop.price = tally.absence + raised - stop.price, raised


@kernel
def recount(day: Day) -> None:
    """Add up the tally afresh, so that rounding errors do not build up."""
    tally, trips = day.tally[0], 0
    tally.cost = tally.absence = 0.0
    for route in day.routes:
        tally.cost, trips = tally.cost + route.cost, trips + route.trips
    for station in day.lists[WAITING, : tally.waiting]:
        tally.absence += day.stops[station].price
    day.settings[0].mean_trip = max(1.0, (day.settings[0].servable - tally.waiting) / max(1, trips))


@kernel
def return_to_best(day: Day) -> None:
    tally, servable = day.tally[0], day.lists[SERVABLE, : day.settings[0].servable]
    for station in servable:
        day.stops[station].vehicle = day.stops[station].waiting = NOBODY
    for vehicle in range(len(day.routes)):
        route = day.routes[vehicle]
        copy_into(day.points[CURRENT, vehicle], day.points[BEST, vehicle, : route.best_size])
        resize(day, vehicle, route.best_size)
        index_route(day, vehicle)
        route.stale = False
    tally.waiting = tally.stale = 0
    for station in servable:
        if day.stops[station].vehicle == NOBODY:
            start_waiting(day, station)
    recount(day)


@kernel
def construct(day: Day, places: Any, dissolved: int) -> None:
    """Insert the stations in the list REMOVED, and those of the vehicle `dissolved`, if any.

    If that breaks a route, nothing changes.
    """
    if dissolved != NOBODY:
        remove_route(day, dissolved)
    recreate(day, math.inf, places[0])
    if _is_sound(day):
        commit(day)
    else:
        _undo(day)
    recount(day)
