"""Moves of whole parts of routes: tails, trips and vehicles."""

from fdpbench.model.arrays import Ints

from ...common.compiled import inline, kernel, random_below, swap
from ...common.route_cost import route_cost
from ...common.rules import Further, Tanker
from .indexing import index_route, tidy
from .offers import way_out
from .records import Stop
from .recreate import hand_over
from .state import (
    CURRENT,
    NOBODY,
    SAVED,
    State,
    idle_vehicle,
    penalties,
    points_of,
    random_neighbour,
    random_station,
    touch,
)
from .whole_routes import cost_on

_NEAR = 12
_SENDING_OUT = 4
"""One in so many chances to send out an idle vehicle is taken."""


@kernel
def exchange(state: State, station: int) -> None:
    """One random move with the station's route. It may leave routes broken."""
    rng, stop = state.rng, state.stops[station]
    other = random_neighbour(state, station, _NEAR)
    move = random_below(rng, 8 if state.settings[0].reloads else 4)
    if move >= 3 and random_below(rng, 2):
        other = random_station(state)
    mate = state.stops[other]
    if mate.vehicle == NOBODY:
        return
    if move < 3:
        _join_tails(state, station, other)
    elif move == 3:
        change_vehicle(state, stop.vehicle, mate.vehicle)
    elif move == 4:
        _change_reload(state, stop.vehicle, stop.last + 1)
    elif stop.vehicle == mate.vehicle:
        _reorder_trips(state, stop, mate)
    else:
        _trade_trips(state, stop, mate, move - 5)


@inline
def _join_tails(state: State, station: int, other: int) -> None:
    """Let `other` follow the station: by swapping their routes' tails, or reversing within one."""
    stop, mate, legs = state.stops[station], state.stops[other], state.rules.legs
    if stop.vehicle != mate.vehicle:
        sizes = state.routes[stop.vehicle].count, state.routes[mate.vehicle].count
        if state.settings[0].reloads and random_below(state.rng, 2):
            sizes = stop.last + 1, mate.last + 1
        extra = legs[station, other] + legs[mate.prev, stop.next]
        if extra - legs[station, stop.next] - legs[mate.prev, other] < state.settings[0].reach:
            _swap_parts(
                state,
                (stop.vehicle, stop.place + 1, sizes[0]),
                (mate.vehicle, mate.place, sizes[1]),
            )
    elif stop.place + 1 < mate.place:
        extra = legs[station, other] + legs[stop.next, mate.next]
        if extra - legs[station, stop.next] - legs[other, mate.next] < state.settings[0].reach:
            touch(state, stop.vehicle)
            _reverse(state.points[CURRENT, stop.vehicle], stop.place + 1, mate.place + 1)
            tidy(state, stop.vehicle, state.routes[stop.vehicle].count, True)


@inline
def _trade_trips(state: State, stop: Stop, mate: Stop, way: int) -> None:
    """Swap two trips; or all from them on; or move the one before or after the other."""
    own = (stop.vehicle, stop.first - 1, stop.last + 1)
    theirs = (mate.vehicle, mate.first - 1, mate.last + 1)
    if way == 1:
        own = stop.vehicle, stop.first - 1, state.routes[stop.vehicle].count
        first = mate.first - 1 if random_below(state.rng, 2) else mate.last + 1
        theirs = mate.vehicle, first, state.routes[mate.vehicle].count
    elif way == 2:
        place = mate.first - 1 if random_below(state.rng, 2) else mate.last + 1
        theirs = mate.vehicle, place, place
    _swap_parts(state, own, theirs)


@kernel
def _swap_parts(state: State, one: tuple[int, int, int], other: tuple[int, int, int]) -> None:
    """Each part is a vehicle and a range of places. Place -1 is a reload before the first trip."""
    touch(state, one[0])
    touch(state, other[0])
    for own, taken in ((one, other), (other, one)):
        size = _append(state, own[0], 0, (own[0], -1, own[1]))
        size = _append(state, own[0], size, taken)
        size = _append(state, own[0], size, (own[0], own[2], state.routes[own[0]].saved_count))
        tidy(state, own[0], size, True)


@inline
def _append(state: State, vehicle: int, size: int, part: tuple[int, int, int]) -> int:
    for place in range(part[1], part[2]):
        point = state.points[SAVED, part[0], place] if place >= 0 else len(state.stops)
        state.points[CURRENT, vehicle, size], size = point, size + 1
    return size


@inline
def _reorder_trips(state: State, stop: Stop, mate: Stop) -> None:
    """Move the earlier trip behind the later, or the later before the earlier."""
    first, last = min(stop.first, mate.first), max(stop.last, mate.last) + 1
    cut = stop.last + 1 if stop.first < mate.first else stop.first - 1
    touch(state, stop.vehicle)
    points = state.points[CURRENT, stop.vehicle]
    _reverse(points, first, last)
    if stop.first != mate.first:
        _reverse(points, first, first + last - 1 - cut)
        _reverse(points, first + last - cut, last)
    tidy(state, stop.vehicle, state.routes[stop.vehicle].count, True)


@inline
def _reverse(points: Ints, first: int, stop: int) -> None:
    for offset in range((stop - first) // 2):
        swap(points, first + offset, stop - 1 - offset)


@inline
def _change_reload(state: State, vehicle: int, place: int) -> None:
    """Take a random terminal, or do without the reload."""
    tanker, size = state.rules.tankers[vehicle], state.routes[vehicle].count
    if place < size:
        touch(state, vehicle)
        choice = random_below(state.rng, tanker.terminals + 1)
        terminal = state.rules.terminals[tanker.kind, choice] if choice < tanker.terminals else -1
        state.points[CURRENT, vehicle, place] = terminal
        tidy(state, vehicle, size, False)


@kernel
def change_vehicle(state: State, vehicle: int, other: int) -> None:
    """Swap routes with an idle vehicle of a random kind, or else with `other` if that is one."""
    kind = random_below(state.rng, len(state.kinds))
    if state.kinds[kind].idle and random_below(state.rng, 4):
        other = idle_vehicle(state, kind)
    if other != NOBODY and state.rules.tankers[vehicle].kind != state.rules.tankers[other].kind:
        _swap_parts(
            state, (vehicle, 0, state.routes[vehicle].count), (other, 0, state.routes[other].count)
        )


@inline
def send_out_for(state: State, further: Further | None, station: int) -> bool:
    """Now and then, give an idle vehicle a served station as its first trip; False if not.

    The unassigned `station` may load only on a later trip, which no idle vehicle can offer.
    """
    if further is None:
        return False
    kind, rules = random_below(state.rng, len(state.kinds)), state.rules
    tanker = rules.tankers[state.kinds[kind].example]
    reloads = tanker.terminals and tanker.trips > 1 and not tanker.starts_empty
    if not (state.kinds[kind].idle and reloads and rules.allowed[kind, station]):
        return False
    stop = state.stops[random_station(state)]
    if stop.vehicle == NOBODY or random_below(state.rng, _SENDING_OUT):
        return False
    idle = idle_vehicle(state, kind)
    _swap_parts(state, (stop.vehicle, stop.place, stop.place + 1), (idle, 0, 0))
    return True


@kernel
def take_cheaper_vehicles(state: State) -> None:
    """Move each changed route to the idle vehicle that drives it most cheaply."""
    rules, totals = state.rules, state.totals[0]
    for place in range(totals.touched):
        vehicle = state.touched[place]
        route, points, best = state.routes[vehicle], points_of(state, vehicle), NOBODY
        least = route.cost - route.service + penalties(state, route)
        for kind in range(len(state.kinds) if route.count and not route.broken else 0):
            tanker = rules.tankers[state.kinds[kind].example]
            if state.kinds[kind].idle and _may_be_cheaper(state, vehicle, tanker, least):
                cost = _cost_on(state, rules.further, state.kinds[kind].example, points)
                if cost < least:
                    best, least = kind, cost
        if best != NOBODY:
            idle = idle_vehicle(state, best)
            hand_over(state, vehicle, idle)
            index_route(state, idle)


@inline
def _cost_on(state: State, further: Further | None, vehicle: int, points: Ints) -> float:
    if further is not None:
        return cost_on(state, further, state.rules.tankers[vehicle], points)
    return route_cost(state.rules, vehicle, points)


@inline
def _may_be_cheaper(state: State, vehicle: int, tanker: Tanker, cost: float) -> bool:
    rules, route, points = state.rules, state.routes[vehicle], points_of(state, vehicle)
    own, legs = rules.tankers[vehicle], rules.legs
    out = legs[own.start, route.first_terminal] + legs[route.first_terminal, points[0]]
    length = route.length - out - legs[points[-1], own.end]
    length += way_out(rules, rules.further, tanker, points[0]) + legs[points[-1], tanker.end]
    fits = state.stops[points[0]].load <= tanker.capacity
    return bool(fits and tanker.fixed + tanker.factor * length < cost * (1 - 1e-9))
