"""Cheap moves that put a station beside a near one. Most are refused after a few additions."""

import math

from ...common.compiled import (
    double,
    inline,
    kernel,
    random_below,
    random_bits,
    signed,
    swap,
    unsigned,
)
from .recreate import NO_PLACE
from .state import Node, Search, extra_penalty, insert, overload, remove, set_route

_NEAR = 10
"""The other station is one of this many nearest."""
_PLACES_FOR_EJECTED = 8


@inline
def _near_station(search: Search, station: int) -> int:
    rank = random_below(search.rng, min(_NEAR, search.near.shape[1]))
    return unsigned(search.near[station, unsigned(rank)])


@inline
def _step(node: Node, forwards: bool) -> int:
    return node.next if forwards else node.prev


@inline
def exchange_legs(search: Search, station: int, allowance: float) -> None:
    """Cut a leg at the station and one at a near station, and join the two stations.

    Within a route that is 2-opt. Between two routes it exchanges their tails (2-opt*).
    """
    other, bits = _near_station(search, station), random_bits(search.rng)
    one, two = search.nodes[station], search.nodes[other]
    if two.route == search.constants[0].nowhere:
        return
    cuts_after = bits & 1 == 1
    other_cuts_after = cuts_after if one.route == two.route else bits & 2 == 2
    loose = one.next_point if cuts_after else one.prev_point
    other_loose = two.next_point if other_cuts_after else two.prev_point
    extra = double(search.legs[station, other]) + search.legs[loose, other_loose]
    extra -= one.leg_out if cuts_after else one.leg_in
    extra -= two.leg_out if other_cuts_after else two.leg_in
    if one.route == two.route:
        if extra < allowance and other not in (one.next, one.prev):
            _reverse_between(search, station, other, cuts_after)
            search.totals[0].travel += extra
        return
    limit = allowance - extra + search.routes[one.route].penalty + search.routes[two.route].penalty
    if limit > 0 and _exchange_tails(search, station, cuts_after, other, other_cuts_after, limit):
        search.totals[0].travel += extra


@kernel
def _reverse_between(search: Search, station: int, other: int, cuts_after: bool) -> None:
    number, stops = search.nodes[station].route, search.notes.stops
    count, _ = _walk(search, search.nodes[search.constants[0].stations + number].next, True, 0)
    first = 0
    while stops[first] != station and stops[first] != other:
        first += 1
    last = first + 1
    while stops[last] != station and stops[last] != other:
        last += 1
    _reverse(search, first + cuts_after, last + cuts_after)
    set_route(search, number, stops[:count])


@kernel
def _exchange_tails(
    search: Search, station: int, cuts_after: bool, other: int, other_cuts_after: bool, limit: float
) -> bool:
    """Only if the two new routes' penalties add up to less than `limit`."""
    constants, one, two = search.constants[0], search.nodes[station], search.nodes[other]
    numbers = one.route, two.route
    first, second = search.routes[one.route], search.routes[two.route]
    joint, load = _walk(search, station, not cuts_after, 0)
    count, other_load = _walk(search, other, not other_cuts_after, joint)
    room = constants.capacity - load - other_load
    penalty = first.weight * overload(constants, room)
    penalty += second.weight * overload(constants, first.room + second.room - room)
    if penalty >= limit:
        return False
    second_joint, _ = _walk(search, _step(one, cuts_after), cuts_after, count)
    total, _ = _walk(search, _step(two, other_cuts_after), other_cuts_after, second_joint)
    _reverse(search, 0, joint)
    _reverse(search, count, second_joint)
    set_route(search, numbers[0], search.notes.stops[:count])
    set_route(search, numbers[1], search.notes.stops[count:total])
    return True


@kernel
def _walk(search: Search, start: int, forwards: bool, count: int) -> tuple[int, float]:
    """Note the stations from `start` to the depot. Returns the new count, and their load."""
    node, load = unsigned(start), 0.0
    while node < search.constants[0].stations:
        search.notes.stops[unsigned(count)] = node
        count += 1
        load += search.nodes[node].demand
        node = _step(search.nodes[node], forwards)
    return count, load


@inline
def _reverse(search: Search, first: int, stop: int) -> None:
    for offset in range((stop - first) // 2):
        swap(search.notes.stops, first + offset, stop - 1 - offset)


@inline
def eject(search: Search, station: int, allowance: float) -> None:
    """Move the station beside a near one on another route, and one of that route's stops elsewhere.

    That stop may go to the station's old route, as in SWAP*, or to a third. It may also stay.
    """
    other, legs = _near_station(search, station), search.legs
    node, host = search.nodes[station], search.nodes[other]
    if host.route in (node.route, search.constants[0].nowhere):
        return
    after = legs[station, host.next_point] - host.leg_out
    before = legs[station, host.prev_point] - host.leg_in
    extra = legs[station, other] + min(after, before) - _saving(search, node)
    if extra - search.routes[node.route].penalty - search.routes[host.route].penalty < allowance:
        _move_and_eject(search, station, other if after < before else host.prev, allowance)


@inline
def _saving(search: Search, node: Node) -> float:
    return float(node.leg_in + node.leg_out - search.legs[node.prev_point, node.next_point])


@kernel
def _move_and_eject(search: Search, station: int, behind: int, allowance: float) -> None:
    totals, constants, nodes = search.totals[0], search.constants[0], search.nodes
    home, number = nodes[station].prev, nodes[behind].route
    totals.change = 0.0
    remove(search, station)
    insert(search, station, behind)
    least, ejected, target = min(0.0, allowance - totals.change), NO_PLACE, NO_PLACE
    stop = nodes[constants.stations + number].next
    while stop < constants.stations:
        node = nodes[stop]
        leaving = extra_penalty(constants, search.routes[number], -node.demand)
        leaving -= _saving(search, node)
        if leaving < least and stop != station:
            place, cost = _place_on_other_route(search, stop)
            if leaving + cost < least:
                least, ejected, target = leaving + cost, signed(stop), place
        stop = node.next
    if ejected != NO_PLACE:
        remove(search, ejected)
        insert(search, ejected, target)
    elif totals.change >= allowance:
        remove(search, station)
        insert(search, station, home)


@inline
def _place_on_other_route(search: Search, station: int) -> tuple[int, float]:
    own, best, least = search.nodes[station], NO_PLACE, math.inf
    for rank in range(min(_PLACES_FOR_EJECTED, search.near.shape[1])):
        other = search.near[station, unsigned(rank)]
        node = search.nodes[other]
        if node.route == own.route:
            continue
        after = search.legs[station, node.next_point] - node.leg_out
        before = search.legs[station, node.prev_point] - node.leg_in
        cost = extra_penalty(search.constants[0], search.routes[node.route], own.demand)
        cost += search.near_legs[station, unsigned(rank)] + min(after, before)
        if cost < least:
            best, least = signed(other if after < before else node.prev), cost
    return best, least
