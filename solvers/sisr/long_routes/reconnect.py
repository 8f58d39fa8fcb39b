"""Turning a closed chain of exchanges into routes, if it makes routes and they are good enough.

The cuts break routes into pieces. End 2i + side belongs to cut i. A walk enters a piece at one end,
leaves it at the other, and goes on along a new leg, until it meets a piece that ends at a depot.
"""

from typing import NamedTuple

import numpy as np

from fdpbench.model.arrays import Floats, Ints

from ...common.compiled import inline, kernel, signed
from ...common.tours import NONE, leg, link
from .state import Search, index_route, overload_of

TAIL, HEAD = 0, 1
MATE, ACROSS, LOAD, SEEN = range(4)
FIRST_END, VEHICLE, CARGO, STOP = range(4)


class Chain(NamedTuple):
    reversible: bool
    """Whether a piece costs the same backwards."""
    cuts: Ints
    loose: Ints
    """The side of each cut from which the chain goes on."""
    saved: Floats
    tried: Ints
    ends: Ints
    """A row for each end: its MATE by a new leg, the end ACROSS its piece, and the piece's LOAD."""
    routes: Ints
    """A row for each new route: its FIRST_END, VEHICLE and CARGO, and where it STOPs in `stops`."""
    stops: Ints


def new_chain(stations: int, reversible: bool, depth: int) -> Chain:
    cuts, loose, tried = np.zeros((3, depth), np.int64)
    tables = np.zeros((2 * depth, 4), np.int64), np.zeros((depth, 4), np.int64)
    notes = cuts, loose, np.zeros(depth), tried, *tables, np.zeros(stations + depth, np.int64)
    return Chain(reversible, *notes)


@kernel
def reconnect(search: Search, chain: Chain, cuts: int, extra: float, allowance: float) -> bool:
    """`extra` is the change in travel as the chain reckoned it, ignoring whose depot is whose."""
    tally, room = search.tally[0], search.tours.room
    _find_pieces(search, chain, cuts)
    routes = chain.routes[: _find_routes(search, chain, cuts)]
    overload = 0
    for route in routes:
        vehicle = route[VEHICLE]
        overload += overload_of(search, search.capacity[vehicle] - route[CARGO]) - overload_of(
            search, room[vehicle]
        )
    if not len(routes) or extra + tally.price * overload >= allowance:
        return False
    extra = _spell_out(search, chain, routes)
    if not extra + tally.price * overload < allowance:
        return False
    _relink(search, chain, routes)
    tally.travel, tally.overload = tally.travel + extra, tally.overload + overload
    return True


@inline
def _find_pieces(search: Search, chain: Chain, cuts: int) -> None:
    ends, owner, carried = chain.ends, search.tours.owner, search.carried
    for i in range(cuts):
        following = i + 1 if i + 1 < cuts else 0
        here, there = 2 * i + chain.loose[i], 2 * following + 1 - chain.loose[following]
        ends[here, MATE], ends[there, MATE] = there, here
        ends[2 * i, ACROSS], ends[2 * i, LOAD] = NONE, carried[chain.cuts[i]]
        ends[2 * i, SEEN] = ends[2 * i + 1, SEEN] = False
    for i in range(cuts):
        cut, later, place = chain.cuts[i], NONE, 1 << 30
        for j in range(cuts):
            other = chain.cuts[j]
            if owner[other] == owner[cut] and search.position[cut] < search.position[other] < place:
                later, place = j, search.position[other]
        if later == NONE:
            load = search.capacity[owner[cut]] - search.tours.room[owner[cut]]
            ends[2 * i + 1, ACROSS], ends[2 * i + 1, LOAD] = NONE, load - carried[cut]
        else:
            ends[2 * i + 1, ACROSS], ends[2 * later, ACROSS] = 2 * later, 2 * i + 1
            ends[2 * i + 1, LOAD] = ends[2 * later, LOAD] = (
                carried[chain.cuts[later]] - carried[cut]
            )


@inline
def _find_routes(search: Search, chain: Chain, cuts: int) -> int:
    """How many routes the pieces make; 0 if some of them close up into a loop.

    A route keeps the vehicle that it starts with. One that starts and ends on the last pieces of
    old routes gets a vehicle that another route, made of two first pieces, has left over.
    """
    ends, owner, count, visited, spare = chain.ends, search.tours.owner, 0, 0, 0
    for side in (TAIL, HEAD):
        for first in range(side, 2 * cuts, 2):
            if ends[first, ACROSS] != NONE or ends[first, SEEN]:
                continue
            end, cargo = first, ends[first, LOAD]
            while end != NONE:
                last, visited = ends[end, MATE], visited + 2
                end, cargo = ends[last, ACROSS], cargo + ends[last, LOAD]
            ends[last, SEEN], route = True, chain.routes[count]
            route[FIRST_END] = first
            route[VEHICLE] = owner[chain.cuts[first >> 1]]
            route[CARGO] = cargo
            if side == HEAD:
                spare -= 1
                route[VEHICLE] = chain.stops[spare]
            elif last & 1 == TAIL:
                chain.stops[spare], spare = owner[chain.cuts[last >> 1]], spare + 1
            count += 1
    return count if visited == 2 * cuts else 0


@kernel
def _spell_out(search: Search, chain: Chain, routes: Ints) -> float:
    """Write the new routes into `chain.stops`, and return the true change in travel."""
    count, extra, n = 0, 0.0, len(search.tours.demand)
    for route in routes:
        end, begin = route[FIRST_END], count
        count = _append_piece(search, chain, end, count)
        for offset in range((count - begin) // 2):
            a, b = begin + offset, count - 1 - offset
            chain.stops[a], chain.stops[b] = chain.stops[b], chain.stops[a]
        while end != NONE:
            count = _append_piece(search, chain, chain.ends[end, MATE], count)
            end = chain.ends[chain.ends[end, MATE], ACROSS]
        route[STOP], node = count, n + route[VEHICLE]
        for stop in chain.stops[begin:count]:
            extra, node = extra + leg(search.tours, node, stop), stop
        extra += leg(search.tours, node, n + route[VEHICLE]) - search.travel[route[VEHICLE]]
    return extra


@inline
def _append_piece(search: Search, chain: Chain, end: int, count: int) -> int:
    """The stations of the piece, from `end` to its other end."""
    tours, cut, across = search.tours, chain.cuts[end >> 1], chain.ends[end, ACROSS]
    step = tours.after if end & 1 == HEAD else tours.before
    node, beyond = signed(tours.after[cut]) if end & 1 == HEAD else cut, NONE
    if across != NONE:
        far = chain.cuts[across >> 1]
        beyond = signed(tours.after[far]) if end & 1 == HEAD else far
    while node != beyond and node < len(tours.demand):
        chain.stops[count], count, node = node, count + 1, signed(step[node])
    return count


@inline
def _relink(search: Search, chain: Chain, routes: Ints) -> None:
    begin = 0
    for route in routes:
        anchor = node = len(search.tours.demand) + route[VEHICLE]
        for stop in chain.stops[begin : route[STOP]]:
            link(search.tours, node, stop)
            node = stop
        link(search.tours, node, anchor)
        index_route(search, route[VEHICLE])
        begin = route[STOP]
