"""The paper's assignment scheme, which turns a permutation of the stations into routes."""

import numpy as np

from fdpbench.model.arrays import Ints

from ..common.compiled import Rng, copy_into, inline, kernel, random_below, unsigned
from ..common.rules import Rules
from . import tanker_assignment
from .draft import (
    NOBODY,
    Draft,
    Scheme,
    searched,
    searched_far,
    serves_neighbour,
)
from .neighbourhood import FAR, HOP_SHIFT


@inline
def clear(scheme: Scheme, draft: Draft) -> None:
    draft.travel[0] = 0.0
    for vehicle in range(len(draft.fleet)):
        route = draft.fleet[vehicle]
        route.room, route.last, route.length = scheme.capacity[vehicle], scheme.start[vehicle], 0
    members = draft.members.flat
    for word in range(draft.members.size):
        members[word] = 0


@inline
def resume(draft: Draft, prefix: Draft) -> None:
    """Put `draft` back to `prefix`, whose stops it shares."""
    draft.travel[0] = prefix.travel[0]
    for vehicle in range(len(draft.fleet)):
        route, kept = draft.fleet[vehicle], prefix.fleet[vehicle]
        route.room, route.last, route.length = kept.room, kept.last, kept.length
        copy_into(draft.members[vehicle], prefix.members[vehicle])
    copy_into(draft.progress, prefix.progress)  # type: ignore[arg-type]


@kernel
def assign(scheme: Scheme, draft: Draft, order: Ints, rng: Rng) -> None:
    """Append the stations of `order`, one by one, to the routes of `draft`."""
    _assign(scheme, scheme.rules, draft, order, rng)


@inline
def _assign(scheme: Scheme, rules: Rules | None, draft: Draft, order: Ints, rng: Rng) -> None:
    """numba compiles only the branch that `rules` takes."""
    if rules is not None:
        tanker_assignment.assign(scheme, rules, draft, order, rng)
    else:
        _assign_plainly(scheme, draft, order, rng)


@inline
def _assign_plainly(scheme: Scheme, draft: Draft, order: Ints, rng: Rng) -> None:
    position = 0
    while position < len(order):
        vehicle = _choose_vehicle(scheme, draft, order[position], rng)
        if vehicle == NOBODY:
            position += 1
        else:
            position += _append_while_chosen(scheme, draft, vehicle, order[position:])


@inline
def _choose_vehicle(scheme: Scheme, draft: Draft, station: int, rng: Rng) -> int:
    roomiest, most_room, busy, only = NOBODY, -1, 0, NOBODY
    for vehicle in range(len(draft.fleet)):
        if draft.fleet[vehicle].length and _suits(scheme, draft, vehicle, station):
            busy, only = busy + 1, vehicle
            room = draft.fleet[vehicle].room
            if room > most_room and serves_neighbour(scheme, draft, vehicle, station):
                roomiest, most_room = vehicle, room
    if roomiest != NOBODY:
        return roomiest
    if busy == 1 and _ended_near(scheme, draft, only, station) and searched(draft, True):
        return only
    nearest, hops = _nearest(scheme, draft, station) if busy else (NOBODY, 1 << 30)
    if scheme.near_radius and searched(draft, hops <= scheme.near_radius):
        return nearest
    idle = _random_idle(scheme, draft, station, rng)
    if idle != NOBODY:
        return idle
    return nearest if searched_far(draft, hops <= scheme.far_radius) else NOBODY


@inline
def _append_while_chosen(scheme: Scheme, draft: Draft, chosen: int, order: Ints) -> int:
    """Give `order[0]` to the vehicle, and the next stations while step 1 is sure to choose it.

    That is so while it has more room than any other busy vehicle. Most stations go this way, with
    the vehicle's state in registers. Returns how many it took.
    """
    vehicle = unsigned(chosen)
    rival_room = _most_room_of_others(draft, chosen)
    route, stops, end = draft.fleet[vehicle], draft.stops[vehicle], scheme.end[vehicle]
    members = draft.members[vehicle]
    room, size, travel = route.room, route.length, draft.travel[0]
    station = order[0]
    leg = scheme.legs[route.last, station]
    taken = 0
    while True:
        room -= scheme.demand[station]
        travel += leg
        stops[unsigned(size + taken)] = station
        members[station >> 6] |= 1 << (station & 63)
        taken += 1
        if taken == len(order) or room <= rival_room:
            break
        following = order[unsigned(taken)]
        leg = scheme.legs[station, following]
        if scheme.demand[following] > room or leg + scheme.legs[following, end] == np.inf:
            break
        if not serves_neighbour(scheme, draft, chosen, following):
            break
        station = following
    route.room, route.last, route.length, draft.travel[0] = room, station, size + taken, travel
    return taken


@inline
def _most_room_of_others(draft: Draft, chosen: int) -> int:
    most = -1
    for vehicle in range(len(draft.fleet)):
        if vehicle != chosen and draft.fleet[vehicle].length:
            most = max(most, draft.fleet[vehicle].room)
    return most


@inline
def _suits(scheme: Scheme, draft: Draft, vehicle: int, station: int) -> bool:
    if draft.fleet[vehicle].room < scheme.demand[station]:
        return False
    there = scheme.legs[draft.fleet[vehicle].last, station]
    return bool(there + scheme.legs[station, scheme.end[vehicle]] < np.inf)


@inline
def _ended_near(scheme: Scheme, draft: Draft, vehicle: int, station: int) -> bool:
    """Whether the last stop is within the near radius. If so, a lone vehicle needs no search."""
    hops = scheme.closeness[station, draft.fleet[vehicle].last] >> HOP_SHIFT
    return bool(hops <= scheme.near_radius)


@inline
def _nearest(scheme: Scheme, draft: Draft, station: int) -> tuple[int, int]:
    """The suitable vehicle that serves the station fewest hops away, and those hops."""
    nearest, least, closeness = NOBODY, FAR, scheme.closeness[station]
    for vehicle in range(len(draft.fleet)):
        if _suits(scheme, draft, vehicle, station):
            before = least
            for stop in draft.stops[vehicle, : draft.fleet[vehicle].length]:
                least = min(least, closeness[stop])
            nearest = vehicle if least < before else nearest
    return nearest, least >> HOP_SHIFT


@inline
def _random_idle(scheme: Scheme, draft: Draft, station: int, rng: Rng) -> int:
    chosen, seen = NOBODY, 0
    for vehicle in range(len(draft.fleet)):
        if draft.fleet[vehicle].length == 0 and _suits(scheme, draft, vehicle, station):
            seen += 1
            chosen = vehicle if random_below(rng, seen) == 0 else chosen
    return chosen


@inline
def served_and_cost(scheme: Scheme, draft: Draft) -> tuple[int, float]:
    return _served_and_cost(scheme, scheme.rules, draft)


@inline
def _served_and_cost(scheme: Scheme, rules: Rules | None, draft: Draft) -> tuple[int, float]:
    if rules is not None:
        return tanker_assignment.served_and_cost(rules, draft)
    served, delivered, travel = 0, 0, draft.travel[0]
    for vehicle in range(len(draft.fleet)):
        served += draft.fleet[vehicle].length
        delivered += scheme.capacity[vehicle] - draft.fleet[vehicle].room
        travel += scheme.legs[draft.fleet[vehicle].last, scheme.end[vehicle]]
    return served, travel + delivered * scheme.cost_per_millilitre
