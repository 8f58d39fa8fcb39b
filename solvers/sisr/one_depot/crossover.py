"""Selective route exchange (Nagata and Kobayashi, 2010): routes of one plan go into another."""

import math

import numpy as np
from numpy.typing import NDArray

from fdpbench.model.arrays import Bools, Floats, Ints

from ...common.compiled import inline, kernel
from ...common.records import Records
from .state import Node, Search, extra_penalty, insert, point_of, remove, set_route


def cross(search: Search, donor: Records[Node], rng: np.random.Generator) -> Ints:
    """Up to half of the donor's routes, near a random station, replace those that are most alike.

    Returns the stations of the routes that neither parent has, or else those that were given.
    """
    constants = search.constants[0]
    n, slots = constants.stations, constants.nowhere
    own, theirs = search.nodes["route"][:n].copy(), donor["route"][:n]
    far = _route_means(theirs, search.legs[rng.integers(n), :n], slots)
    routes = min(np.count_nonzero(search.routes["stops"]), np.count_nonzero(np.isfinite(far)))
    count = 1 + int(rng.integers(max(1, int(routes) // 2)))
    given_routes = np.argsort(far, kind="stable")[:count]
    given = _among(given_routes, theirs, slots)
    freed_routes = np.argsort(_route_means(own, ~given, slots), kind="stable")[:count]
    freed = _among(freed_routes, own, slots)
    missing = rng.permutation(np.flatnonzero(freed & ~given))
    _exchange_routes(search, donor, given | freed, given_routes, freed_routes, missing)
    now = search.nodes["route"][:n]
    changed = _among(np.concatenate([own[given & ~freed], now[missing]]), now, slots)
    return np.flatnonzero(changed if changed.any() else given)


def _route_means(route_of: Ints, values: NDArray[np.float32] | Bools, slots: int) -> Floats:
    """Infinite for a route without stops."""
    stops = np.bincount(route_of, minlength=slots)
    return np.where(stops, np.bincount(route_of, values, slots) / np.maximum(stops, 1), np.inf)


def _among(routes: Ints, route_of: Ints, slots: int) -> Bools:
    """For each station: is it on one of the routes?"""
    chosen = np.zeros(slots, bool)
    chosen[routes] = True
    return np.asarray(chosen[route_of])


@kernel
def _exchange_routes(
    search: Search, donor: Records[Node], taken_out: Bools, given: Ints, freed: Ints, missing: Ints
) -> None:
    for station in range(len(taken_out)):
        if taken_out[station]:
            remove(search, station)
    for place in range(len(given)):
        _copy_route(search, freed[place], donor, given[place])
    for station in missing:
        insert(search, station, _cheapest_anywhere(search, station))


@inline
def _copy_route(search: Search, number: int, donor: Records[Node], theirs: int) -> None:
    stations, count = search.constants[0].stations, 0
    node = donor[stations + theirs].next
    while node < stations:
        search.notes.stops[count] = node
        node, count = donor[node].next, count + 1
    set_route(search, number, search.notes.stops[:count])


@inline
def _cheapest_anywhere(search: Search, station: int) -> int:
    best, least, demand = 0, math.inf, search.nodes[station].demand
    for behind in range(len(search.nodes)):
        node = search.nodes[behind]
        cost = extra_penalty(search.constants[0], search.routes[node.route], demand) - node.leg_out
        cost += search.legs[station, point_of(search, behind)]
        cost += search.legs[station, node.next_point]
        if cost < least:
            best, least = behind, cost
    return best
