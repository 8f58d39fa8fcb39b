"""Turning a closed chain of exchanges into routes, if it makes routes and they are good enough.

The cuts break routes into pieces. End 2i + side belongs to cut i. A walk enters a piece at one end,
leaves it at the other, and goes on along a new leg, until it meets a piece that ends at a depot.
"""

from typing import NamedTuple

import numpy as np

from fdpbench.model.arrays import Floats, Ints

from ...common.compiled import inline, kernel, signed
from ...common.records import Record, Records, new_records
from ...common.tours import NONE, leg, link
from .state import Search, index_route, overload_of

TAIL, HEAD = 0, 1


class End(Record):
    """One of the two loose ends of a cut leg."""

    mate: int
    """The end that a new leg joins it to."""
    across: int
    """The other end of its piece; NONE if that is a depot."""
    load: int
    """The demand of the stations of its piece."""
    seen: bool
    """Whether a new route already finishes with its piece."""


class NewRoute(Record):
    """A route that the pieces make."""

    first_end: int
    """The end by which it leaves its first piece."""
    vehicle: int
    """The vehicle that is to drive it."""
    cargo: int
    """The demand of its stations."""
    stop: int
    """The place in `Chain.stops` after its last station."""


class Chain(NamedTuple):
    reversible: bool
    """Whether a piece costs the same backwards."""
    cuts: Ints
    """The leg that is cut at each depth, named by the node that it leaves."""
    loose: Ints
    """The side of each cut from which the chain goes on."""
    saved: Floats
    """At each depth, the legs cut less the legs added."""
    tried: Ints
    """At each depth, how many ways to go on have been tried."""
    partner: Ints
    """At each depth, the last vehicle met besides that of the first cut, or NONE."""
    ends: Records[End]
    """Two for each cut."""
    routes: Records[NewRoute]
    """At most one for each cut."""
    stops: Ints
    """The stations of the new routes, one route after the other."""


def new_chain(stations: int, reversible: bool, depth: int) -> Chain:
    return Chain(
        reversible=reversible,
        cuts=np.zeros(depth, np.int64),
        loose=np.zeros(depth, np.int64),
        saved=np.zeros(depth),
        tried=np.zeros(depth, np.int64),
        partner=np.full(depth, NONE),
        ends=new_records(End, 2 * depth),
        routes=new_records(NewRoute, depth),
        stops=np.zeros(stations + depth, np.int64),
    )


@kernel
def reconnect(
    search: Search, chain: Chain, cuts: int, appended: int, extra: float, allowance: float
) -> bool:
    """After the chain's `cuts` come `appended` more, of a second chain that is made with it.

    `extra` is the change in travel as the chains reckoned it, ignoring whose depot is whose.
    """
    totals, room = search.totals[0], search.tours.room
    _join_ends(chain, 0, cuts)
    _join_ends(chain, cuts, cuts + appended)
    _find_pieces(search, chain, cuts + appended)
    totals.new_routes = _find_routes(search, chain, cuts + appended)
    routes = chain.routes[: totals.new_routes]
    overload = 0
    for route in routes:
        vehicle = route.vehicle
        overload += overload_of(search, search.capacity[vehicle] - route.cargo) - overload_of(
            search, room[vehicle]
        )
    if not len(routes) or extra + totals.overload_penalty * overload >= allowance:
        return False
    extra = _spell_out(search, chain, routes)
    if not extra + totals.overload_penalty * overload < allowance:
        return False
    _relink(search, chain, routes)
    totals.travel, totals.overload = totals.travel + extra, totals.overload + overload
    return True


@inline
def _join_ends(chain: Chain, first: int, stop: int) -> None:
    for i in range(first, stop):
        following = i + 1 if i + 1 < stop else first
        here, there = 2 * i + chain.loose[i], 2 * following + 1 - chain.loose[following]
        chain.ends[here].mate, chain.ends[there].mate = there, here


@inline
def _find_pieces(search: Search, chain: Chain, cuts: int) -> None:
    ends, owner, carried = chain.ends, search.tours.owner, search.carried
    for i in range(cuts):
        ends[2 * i].across, ends[2 * i].load = NONE, carried[chain.cuts[i]]
        ends[2 * i].seen = ends[2 * i + 1].seen = False
    for i in range(cuts):
        cut, later, place = chain.cuts[i], NONE, 1 << 30
        for j in range(cuts):
            other = chain.cuts[j]
            if owner[other] == owner[cut] and search.position[cut] < search.position[other] < place:
                later, place = j, search.position[other]
        if later == NONE:
            load = search.capacity[owner[cut]] - search.tours.room[owner[cut]]
            ends[2 * i + 1].across, ends[2 * i + 1].load = NONE, load - carried[cut]
        else:
            ends[2 * i + 1].across, ends[2 * later].across = 2 * later, 2 * i + 1
            ends[2 * i + 1].load = ends[2 * later].load = carried[chain.cuts[later]] - carried[cut]


@inline
def _find_routes(search: Search, chain: Chain, cuts: int) -> int:
    """How many routes the pieces make; 0 if some of them close up into a loop.

    A route keeps the vehicle that it starts with. One that starts and ends on the last pieces of
    old routes gets a vehicle that another route, made of two first pieces, has left over.
    """
    ends, owner, count, visited, spare = chain.ends, search.tours.owner, 0, 0, 0
    for side in (TAIL, HEAD):
        for first in range(side, 2 * cuts, 2):
            if ends[first].across != NONE or ends[first].seen:
                continue
            end, cargo = first, ends[first].load
            while end != NONE:
                last, visited = ends[end].mate, visited + 2
                end, cargo = ends[last].across, cargo + ends[last].load
            ends[last].seen, route = True, chain.routes[count]
            route.first_end = first
            route.vehicle = owner[chain.cuts[first >> 1]]
            route.cargo = cargo
            if side == HEAD:
                spare -= 1
                route.vehicle = chain.stops[spare]
            elif last & 1 == TAIL:
                chain.stops[spare], spare = owner[chain.cuts[last >> 1]], spare + 1
            count += 1
    return count if visited == 2 * cuts else 0


@kernel
def _spell_out(search: Search, chain: Chain, routes: Records[NewRoute]) -> float:
    """Write the new routes into `chain.stops`, and return the true change in travel."""
    count, extra, n = 0, 0.0, len(search.tours.demand)
    for route in routes:
        end, begin = route.first_end, count
        count = _append_piece(search, chain, end, count)
        for offset in range((count - begin) // 2):
            a, b = begin + offset, count - 1 - offset
            chain.stops[a], chain.stops[b] = chain.stops[b], chain.stops[a]
        while end != NONE:
            count = _append_piece(search, chain, chain.ends[end].mate, count)
            end = chain.ends[chain.ends[end].mate].across
        route.stop, node = count, n + route.vehicle
        for stop in chain.stops[begin:count]:
            extra, node = extra + leg(search.tours, node, stop), stop
        extra += leg(search.tours, node, n + route.vehicle) - search.travel[route.vehicle]
    return extra


@inline
def _append_piece(search: Search, chain: Chain, end: int, count: int) -> int:
    """The stations of the piece, from `end` to its other end."""
    tours, cut, across = search.tours, chain.cuts[end >> 1], chain.ends[end].across
    step = tours.after if end & 1 == HEAD else tours.before
    node, beyond = signed(tours.after[cut]) if end & 1 == HEAD else cut, NONE
    if across != NONE:
        far = chain.cuts[across >> 1]
        beyond = signed(tours.after[far]) if end & 1 == HEAD else far
    while node != beyond and node < len(tours.demand):
        chain.stops[count], count, node = node, count + 1, signed(step[node])
    return count


@inline
def _relink(search: Search, chain: Chain, routes: Records[NewRoute]) -> None:
    begin = 0
    for route in routes:
        anchor = node = len(search.tours.demand) + route.vehicle
        for stop in chain.stops[begin : route.stop]:
            link(search.tours, node, stop)
            node = stop
        link(search.tours, node, anchor)
        index_route(search, route.vehicle)
        begin = route.stop
