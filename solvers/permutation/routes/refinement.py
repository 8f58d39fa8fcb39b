"""Mutating a cell's routes, and a local search that looks only where they have changed."""

from typing import NamedTuple

import numpy as np

from fdpbench.model.arrays import Bools, Ints

from ...common.compiled import copy_into, inline, kernel, random_below, signed
from ...common.tours import NONE, detour, insert, leg, link, remove
from ...sisr.long_routes.chain import Scope, exchange_at
from ...sisr.long_routes.reconnect import Chain
from ...sisr.long_routes.state import Search, index_route, keep_if_best, overload_of, recount

_PARTNERS = 12


class LocalSearch(NamedTuple):
    search: Search
    """The routes in hand, and the incumbent."""
    chain: Chain
    """Scratch for chains of exchanges."""
    scope: Scope
    """Which chains are tried."""
    served: Ints
    """The stations that every cell serves."""
    agenda: Ints
    """A stack of the stations to look at."""
    waiting: Ints
    """One value: how many stations are on the agenda."""
    on_agenda: Bools
    """For each station, whether it is."""
    least_gain: float
    """A move must save more than this, so that rounding cannot make the search circle."""


@kernel
def develop(local: LocalSearch, cell: Ints, swaps: int, reach: int, refine: bool) -> None:
    """Swap stations with one of their `reach` nearest, or with any if that is 0; then refine."""
    search, served = local.search, local.served
    _load(search, cell)
    for _ in range(swaps):
        one = served[random_below(search.rng, len(served))]
        other = served[random_below(search.rng, len(served))]
        if reach:
            other = search.near[one, random_below(search.rng, reach)]
        if search.tours.owner[other] != NONE and _swap_cost(search, one, other) < np.inf:
            _swap(local, one, other)
    for vehicle in range(len(search.tours.room)):
        index_route(search, vehicle)
    recount(search)
    while local.waiting[0]:
        local.waiting[0] -= 1
        station = local.agenda[local.waiting[0]]
        local.on_agenda[station] = False
        if refine:
            _improve_at(local, station)
    recount(search)
    search.totals[0].steps += 1
    keep_if_best(search)
    copy_into(cell, search.tours.after)


@inline
def _load(search: Search, cell: Ints) -> None:
    for node in range(len(cell)):
        link(search.tours, node, cell[node])
    for vehicle in range(len(search.tours.room)):
        index_route(search, vehicle)


@kernel
def _put_on_agenda(local: LocalSearch, node: int) -> None:
    """The node, and those beside it."""
    tours = local.search.tours
    for station in (signed(tours.before[node]), signed(tours.after[node]), node):
        if station < len(tours.demand) and not local.on_agenda[station]:
            local.on_agenda[station], local.agenda[local.waiting[0]] = True, station
            local.waiting[0] += 1


@inline
def _improve_at(local: LocalSearch, station: int) -> None:
    for side in range(1 + local.chain.reversible):
        cuts = exchange_at(local.search, local.chain, local.scope, station, side, -local.least_gain)
        if cuts:
            for cut in local.chain.cuts[:cuts]:
                _put_on_agenda(local, cut)
            _put_on_agenda(local, station)
            return
    _shift_load(local, station)


@inline
def _shift_load(local: LocalSearch, station: int) -> None:
    """A move or a swap to another vehicle, which may pay by ending an overload."""
    search, tours = local.search, local.search.tours
    own, order = tours.owner[station], tours.demand[station]
    if not order or tours.room[own] >= 0:
        return
    best, place, least = NONE, NONE, -local.least_gain
    saved = _saved_without(search, station)
    for other in search.near[station, :_PARTNERS]:
        if tours.owner[other] in (NONE, own):
            continue
        swapped = _penalty_change(search, own, tours.owner[other], order - tours.demand[other])
        cost = swapped + _swap_cost(search, station, other)
        if cost < least:
            best, place, least = signed(other), NONE, cost
        for behind in (signed(other), signed(tours.before[other])):
            cost = (
                _penalty_change(search, own, tours.owner[other], order)
                + detour(tours, station, behind)
                - saved
            )
            if cost < least:
                best, place, least = signed(other), signed(behind), cost
    if best != NONE:
        _carry_out(local, station, best, place)


@inline
def _carry_out(local: LocalSearch, station: int, other: int, behind: int) -> None:
    search, tours = local.search, local.search.tours
    vehicles = tours.owner[station], tours.owner[other]
    if behind == NONE:
        _swap(local, station, other)
    else:
        _put_on_agenda(local, station)
        remove(tours, station)
        insert(tours, station, behind)
        _put_on_agenda(local, station)
    for vehicle in vehicles:
        index_route(search, vehicle)


@inline
def _saved_without(search: Search, station: int) -> float:
    tours = search.tours
    behind, ahead = tours.before[station], tours.after[station]
    return leg(tours, behind, station) + leg(tours, station, ahead) - leg(tours, behind, ahead)


@inline
def _penalty_change(search: Search, giver: int, taker: int, load: int) -> float:
    """The change in the penalty for overload."""
    here, there = search.tours.room[giver], search.tours.room[taker]
    after = overload_of(search, here + load) + overload_of(search, there - load)
    return float(
        search.totals[0].overload_penalty
        * (after - overload_of(search, here) - overload_of(search, there))
    )


@kernel
def _swap_cost(search: Search, one: int, other: int) -> float:
    """The change in travel; infinite if the two are the same or side by side."""
    tours, change = search.tours, 0.0
    if one == other or tours.after[one] == other or tours.after[other] == one:
        return np.inf
    for old, new in ((one, other), (other, one)):
        behind, ahead = tours.before[old], tours.after[old]
        change += leg(tours, behind, new) + leg(tours, new, ahead)
        change -= leg(tours, behind, old) + leg(tours, old, ahead)
    return change


@kernel
def _swap(local: LocalSearch, one: int, other: int) -> None:
    tours = local.search.tours
    places = tours.before[one], tours.before[other]
    remove(tours, one)
    remove(tours, other)
    insert(tours, one, places[1])
    insert(tours, other, places[0])
    _put_on_agenda(local, one)
    _put_on_agenda(local, other)
