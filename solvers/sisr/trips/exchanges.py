"""Moves of whole parts of routes: tails, trips and vehicles."""

from typing import Any

from fdpbench.model.arrays import Ints

from ...common.compiled import inline, kernel, random_below, swap
from ...common.rules import route_cost
from .indexing import index_route, tidy
from .recreate import hand_over
from .state import (
    CURRENT,
    IDLE,
    NOBODY,
    SAVED,
    SERVABLE,
    TOUCHED,
    Day,
    idle_vehicle,
    points_of,
    touch,
)

_NEAR = 12


@kernel
def exchange(day: Day, station: int) -> None:
    """One random move with the station's route. It may leave routes broken."""
    rng, stop = day.rng, day.stops[station]
    other = (
        day.near[station, random_below(rng, min(_NEAR, day.near.shape[1]))]
        if len(day.stops) > 1
        else station
    )
    move = random_below(rng, 8 if day.settings[0].reloads else 4)
    if move >= 3 and random_below(rng, 2):
        other = day.lists[SERVABLE, random_below(rng, day.settings[0].servable)]
    mate = day.stops[other]
    if mate.vehicle == NOBODY:
        return
    if move < 3:
        _join_tails(day, station, other)
    elif move == 3:
        change_vehicle(day, stop.vehicle, mate.vehicle)
    elif move == 4:
        _change_reload(day, stop.vehicle, stop.last + 1)
    elif stop.vehicle == mate.vehicle:
        _reorder_trips(day, stop, mate)
    else:
        _trade_trips(day, stop, mate, move - 5)


@inline
def _join_tails(day: Day, station: int, other: int) -> None:
    """Let `other` follow the station: by swapping their routes' tails, or reversing within one."""
    stop, mate, legs = day.stops[station], day.stops[other], day.rules.legs
    if stop.vehicle != mate.vehicle:
        sizes = day.routes[stop.vehicle].size, day.routes[mate.vehicle].size
        if day.settings[0].reloads and random_below(day.rng, 2):
            sizes = stop.last + 1, mate.last + 1
        extra = legs[station, other] + legs[mate.prev, stop.next]
        if extra - legs[station, stop.next] - legs[mate.prev, other] < day.settings[0].reach:
            _swap_parts(
                day, (stop.vehicle, stop.place + 1, sizes[0]), (mate.vehicle, mate.place, sizes[1])
            )
    elif stop.place + 1 < mate.place:
        extra = legs[station, other] + legs[stop.next, mate.next]
        if extra - legs[station, stop.next] - legs[other, mate.next] < day.settings[0].reach:
            touch(day, stop.vehicle)
            _reverse(day.points[CURRENT, stop.vehicle], stop.place + 1, mate.place + 1)
            tidy(day, stop.vehicle, day.routes[stop.vehicle].size, True)


@inline
def _trade_trips(day: Day, stop: Any, mate: Any, way: int) -> None:
    """Swap two trips; or all from them on; or move the one before or after the other."""
    own = (stop.vehicle, stop.first - 1, stop.last + 1)
    theirs = (mate.vehicle, mate.first - 1, mate.last + 1)
    if way == 1:
        own = stop.vehicle, stop.first - 1, day.routes[stop.vehicle].size
        first = mate.first - 1 if random_below(day.rng, 2) else mate.last + 1
        theirs = mate.vehicle, first, day.routes[mate.vehicle].size
    elif way == 2:
        place = mate.first - 1 if random_below(day.rng, 2) else mate.last + 1
        theirs = mate.vehicle, place, place
    _swap_parts(day, own, theirs)


@kernel
def _swap_parts(day: Day, one: tuple[int, int, int], other: tuple[int, int, int]) -> None:
    """Each part is a vehicle and a range of places. Place -1 is a reload before the first trip."""
    touch(day, one[0])
    touch(day, other[0])
    for own, taken in ((one, other), (other, one)):
        size = _append(day, own[0], 0, (own[0], -1, own[1]))
        size = _append(day, own[0], size, taken)
        size = _append(day, own[0], size, (own[0], own[2], day.routes[own[0]].saved_size))
        tidy(day, own[0], size, True)


@inline
def _append(day: Day, vehicle: int, size: int, part: tuple[int, int, int]) -> int:
    for place in range(part[1], part[2]):
        point = day.points[SAVED, part[0], place] if place >= 0 else len(day.stops)
        day.points[CURRENT, vehicle, size], size = point, size + 1
    return size


@inline
def _reorder_trips(day: Day, stop: Any, mate: Any) -> None:
    """Move the earlier trip behind the later, or the later before the earlier."""
    first, last = min(stop.first, mate.first), max(stop.last, mate.last) + 1
    cut = stop.last + 1 if stop.first < mate.first else stop.first - 1
    touch(day, stop.vehicle)
    points = day.points[CURRENT, stop.vehicle]
    _reverse(points, first, last)
    if stop.first != mate.first:
        _reverse(points, first, first + last - 1 - cut)
        _reverse(points, first + last - cut, last)
    tidy(day, stop.vehicle, day.routes[stop.vehicle].size, True)


@inline
def _reverse(points: Ints, first: int, stop: int) -> None:
    for offset in range((stop - first) // 2):
        swap(points, first + offset, stop - 1 - offset)


@inline
def _change_reload(day: Day, vehicle: int, place: int) -> None:
    """Take a random terminal, or do without the reload."""
    tanker, size = day.rules.tankers[vehicle], day.routes[vehicle].size
    if place < size:
        touch(day, vehicle)
        choice = random_below(day.rng, tanker.terminals + 1)
        terminal = day.rules.terminals[tanker.kind, choice] if choice < tanker.terminals else -1
        day.points[CURRENT, vehicle, place] = terminal
        tidy(day, vehicle, size, False)


@kernel
def change_vehicle(day: Day, vehicle: int, other: int) -> None:
    """Swap routes with `other`, or with an idle vehicle of a random kind if there is one."""
    kind = random_below(day.rng, len(day.fleet))
    if day.fleet[kind, IDLE] and random_below(day.rng, 4):
        other = idle_vehicle(day, kind)
    if day.rules.tankers[vehicle].kind != day.rules.tankers[other].kind:
        _swap_parts(day, (vehicle, 0, day.routes[vehicle].size), (other, 0, day.routes[other].size))


@kernel
def take_cheaper_vehicles(day: Day) -> None:
    """Move each changed route to the idle vehicle that drives it most cheaply."""
    rules, tally = day.rules, day.tally[0]
    for place in range(tally.touched):
        vehicle = day.lists[TOUCHED, place]
        route, points, best = day.routes[vehicle], points_of(day, vehicle), NOBODY
        least = route.cost - route.service + tally.price * route.overload
        for kind in range(len(day.fleet) if route.size and not route.broken else 0):
            tanker = rules.tankers[day.fleet[kind, -1]]
            if day.fleet[kind, IDLE] and _may_be_cheaper(day, vehicle, tanker, least):
                cost = route_cost(rules, day.fleet[kind, -1], points)
                if cost < least:
                    best, least = kind, cost
        if best != NOBODY:
            idle = idle_vehicle(day, best)
            hand_over(day, vehicle, idle)
            index_route(day, idle)


@inline
def _may_be_cheaper(day: Day, vehicle: int, tanker: Any, cost: float) -> bool:
    own, legs, points = day.rules.tankers[vehicle], day.rules.legs, points_of(day, vehicle)
    length = day.routes[vehicle].length - legs[own.start, points[0]] - legs[points[-1], own.end]
    length += legs[tanker.start, points[0]] + legs[points[-1], tanker.end]
    fits = day.stops[points[0]].load <= tanker.capacity
    return bool(fits and tanker.fixed + tanker.factor * length < cost * (1 - 1e-9))
