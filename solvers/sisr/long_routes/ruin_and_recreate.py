"""One step of SISR: remove strings of stops from nearby routes, and put the stations back."""

from typing import NamedTuple

import numpy as np

from fdpbench.model.arrays import Ints

from ...common.compiled import (
    inline,
    kernel,
    random_below,
    random_share,
    shuffle,
    signed,
    swap,
    unsigned,
)
from ...common.tours import NONE, cheapest_place, detour, insert, remove
from .state import Search, index_route, objective, overload_of

_MOST_UNASSIGNED = 6
_FLEET_TRIED_IN_FULL = 8
_SAME_ROUTE = 0.3
"""The chance that a route which has lost a string loses another."""


class Ruin(NamedTuple):
    """The settings of a step, and its notes for undoing it."""

    longest_string: int
    most_strings: int
    places: int
    """A station is tried next to this many of its nearest others."""
    detours_only_add: bool
    """True where legs obey the triangle inequality, so that a step may give up early."""
    stations: Ints
    """Those taken out, in the order in which they go back."""
    taken: Ints
    """The same stations, in the order in which they were taken out."""
    followed: Ints
    """The node that each of `taken` came after."""
    vehicles: Ints
    """Those whose routes the step has changed."""


def new_ruin(longest_string: int, most_strings: int, places: int, metric: bool) -> Ruin:
    most = longest_string * most_strings + _MOST_UNASSIGNED
    stations, taken, followed = np.empty((3, most), np.int64)
    vehicles = np.empty(2 * most, np.int64)
    return Ruin(longest_string, most_strings, places, metric, stations, taken, followed, vehicles)


@kernel
def ruin_and_recreate(search: Search, ruin: Ruin, allowance: float) -> bool:
    """Keep the result if it serves more, or costs at most `allowance` more. Else undo it."""
    totals, tours = search.totals[0], search.tours
    travel, service, overload, served = (
        totals.travel,
        totals.service,
        totals.overload,
        totals.served,
    )
    ceiling = objective(search) + allowance if totals.served == totals.target else np.inf
    totals.removed = totals.touched = 0
    seed = search.servable[random_below(search.rng, len(search.servable))]
    unassigned = _take_unassigned(search, ruin, seed)
    _remove_strings(search, ruin, seed)
    _order(search, ruin, unassigned)
    _recreate(search, ruin, ceiling)
    if totals.served > served or (totals.served == served and objective(search) < ceiling):
        for vehicle in ruin.vehicles[: totals.touched]:
            index_route(search, vehicle)
        return True
    for station in ruin.stations[: totals.removed]:
        if tours.owner[station] != NONE:
            remove(tours, station)
    for row in range(totals.removed - 1, unassigned - 1, -1):
        insert(tours, ruin.taken[row], ruin.followed[row])
    totals.travel, totals.service, totals.overload, totals.served = (
        travel,
        service,
        overload,
        served,
    )
    return False


@inline
def _take_unassigned(search: Search, ruin: Ruin, seed: int) -> int:
    """An unassigned seed competes for a place, together with some of its unassigned neighbours."""
    totals, owner = search.totals[0], search.tours.owner
    if owner[seed] == NONE:
        ruin.stations[0], totals.removed = seed, 1
        most = 1 + random_below(search.rng, _MOST_UNASSIGNED)
        for other in search.near[seed]:
            if owner[other] == NONE and totals.removed < most:
                ruin.stations[totals.removed] = other
                totals.removed += 1
    return int(totals.removed)


@inline
def _remove_strings(search: Search, ruin: Ruin, seed: int) -> None:
    """Strings around the stations nearest to the seed, or anywhere for an unassigned one."""
    owner, rng = search.tours.owner, search.rng
    strings = 1 + random_below(rng, ruin.most_strings)
    anywhere = owner[seed] == NONE and random_below(rng, 2) == 0
    for rank in range(search.near.shape[1] + 1):
        station = search.near[seed, rank - 1] if rank else seed
        if anywhere:
            station = search.servable[random_below(rng, len(search.servable))]
        if owner[station] != NONE and (
            _touch(search, ruin, owner[station]) or random_share(rng) < _SAME_ROUTE
        ):
            _remove_string(search, ruin, station)
            strings -= 1
            if strings == 0:
                return


@inline
def _touch(search: Search, ruin: Ruin, vehicle: int) -> bool:
    """Note that the vehicle's route changes. False if that was known."""
    totals = search.totals[0]
    for touched in ruin.vehicles[: totals.touched]:
        if touched == vehicle:
            return False
    ruin.vehicles[totals.touched] = vehicle
    totals.touched += 1
    return True


@inline
def _remove_string(search: Search, ruin: Ruin, station: int) -> None:
    totals, tours, n = search.totals[0], search.tours, len(search.tours.demand)
    vehicle = tours.owner[station]
    length = 1 + random_below(search.rng, min(ruin.longest_string, search.size[vehicle]))
    for _ in range(random_below(search.rng, length)):
        if tours.before[station] < n:
            station = tours.before[station]
    totals.overload -= overload_of(search, tours.room[vehicle])
    while length and station < n:
        behind = tours.before[station]
        remove(tours, station)
        totals.travel -= detour(tours, station, behind)
        totals.service -= search.service[station]
        ruin.stations[totals.removed] = ruin.taken[totals.removed] = station
        ruin.followed[totals.removed] = behind
        totals.removed, totals.served = totals.removed + 1, totals.served - 1
        station, length = tours.after[behind], length - 1
    totals.overload += overload_of(search, tours.room[vehicle])


@inline
def _order(search: Search, ruin: Ruin, unassigned: int) -> None:
    """At random or, half of the time, the largest order first."""
    stations, demand = ruin.stations[: search.totals[0].removed], search.tours.demand
    shuffle(search.rng, stations)
    if not unassigned and random_below(search.rng, 2):
        for placed in range(1, len(stations)):
            while placed and demand[stations[placed - 1]] < demand[stations[placed]]:
                swap(stations, placed - 1, placed)
                placed -= 1


@inline
def _recreate(search: Search, ruin: Ruin, ceiling: float) -> None:
    """Up to the target, overload is allowed. Beyond it, only while the whole plan is feasible."""
    totals, tours = search.totals[0], search.tours
    hopeless = ruin.detours_only_add and totals.target == len(search.servable)
    for station in ruin.stations[: totals.removed]:
        behind = _best_place(search, ruin, station)
        if behind == NONE:
            continue
        room = tours.room[tours.owner[behind]]
        overload = (
            totals.overload
            + overload_of(search, room - tours.demand[station])
            - overload_of(search, room)
        )
        if overload and totals.served >= totals.target:
            continue
        totals.travel += detour(tours, station, behind)
        totals.service += search.service[station]
        totals.overload, totals.served = overload, totals.served + 1
        insert(tours, station, behind)
        _touch(search, ruin, tours.owner[behind])
        if hopeless and objective(search) > ceiling:
            return


@inline
def _best_place(search: Search, ruin: Ruin, station: int) -> int:
    """Beside a near station or at an end of a route; failing that, anywhere."""
    tours, n, fleet = search.tours, len(search.tours.demand), len(search.tours.room)
    best = NONE, np.inf
    blink = random_below(search.rng, 100)
    for rank in range(min(ruin.places, search.near.shape[1])):
        other = search.near[station, rank]
        if tours.owner[other] != NONE and rank != blink:
            best = _better_beside(search, station, other, best)
    if fleet <= _FLEET_TRIED_IN_FULL:
        for vehicle in range(fleet):
            best = _better_beside(search, station, n + vehicle, best)
    else:
        for vehicle in ruin.vehicles[: search.totals[0].touched]:
            best = _better_beside(search, station, n + vehicle, best)
        best = _better_beside(search, station, n + random_below(search.rng, fleet), best)
    if best[0] == NONE:
        for vehicle in range(fleet):
            place = cheapest_place(tours, station, vehicle)[0]
            if place != NONE:
                best = _better_beside(search, station, place, best)
    return best[0]


@inline
def _better_beside(
    search: Search, station: int, node: int, best: tuple[int, float]
) -> tuple[int, float]:
    """`best`, or the place just before or after `node` if that costs less."""
    tours, (place, least) = search.tours, best
    room = tours.room[unsigned(tours.owner[node])]
    penalty = search.totals[0].overload_penalty * (
        overload_of(search, room - tours.demand[station]) - overload_of(search, room)
    )
    for behind in (unsigned(node), tours.before[node]):
        cost = penalty + detour(tours, station, behind)
        place = signed(behind) if cost < least else place
        least = cost if cost < least else least
    return place, least
