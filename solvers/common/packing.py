"""A first plan that gets the orders into the tankers, for solvers that need a feasible start.

With 0.2% of slack that is a bin-packing problem, which routing libraries do not solve by
themselves. Stations go in by falling demand at their cheapest place; what does not fit overloads
a vehicle, and exchanges between vehicles then work the overload off. On a large instance, where
insertion is slow and scatters the routes, vehicles first drive from nearest to nearest station.
"""

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Routes
from fdpbench.model.arrays import Ints

from .compiled import Rng, inline, kernel, new_rng, random_below
from .tours import (
    NONE,
    Tours,
    cheapest_place,
    empty_tours,
    insert,
    leg,
    remove,
    routes_in,
    tours_of,
)

# The repair gives up after looking at about this many exchanges.
_REPAIR_EFFORT = 1_000_000
_STEPS_PER_KICK = 30
_MOST_STATIONS_INSERTED = 500


def packed_routes(problem: Problem, seed: int, start: Routes | None = None) -> list[list[int]]:
    return routes_in(packed_tours(problem, new_rng(seed), start).after, problem.stations)


def repacked_routes(problem: Problem, routes: list[list[int]], seed: int) -> list[list[int]]:
    """Routes that may be overloaded, made feasible by a few exchanges."""
    tours = empty_tours(problem)
    for vehicle, route in enumerate(routes):
        for station in reversed(route):
            insert(tours, station, problem.stations + vehicle)
    return routes_in(_fill(problem, tours, new_rng(seed)).after, problem.stations)


def packed_tours(problem: Problem, rng: Rng, start: Routes | None = None) -> Tours:
    """Feasible routes that serve as many stations as this heuristic can fit, from any `start`."""
    tours = tours_of(problem, start or [])
    # A small problem makes the call with no stations, so that warming up compiles it.
    count = problem.most_served() if problem.stations > _MOST_STATIONS_INSERTED and not start else 0
    wanted = np.sort(_smallest_first(problem)[:count])
    spare = (problem.capacity.sum() - problem.demand[wanted].sum()) // problem.vehicles
    _drive_to_nearest(tours, wanted, spare)
    return _fill(problem, tours, rng)


def _smallest_first(problem: Problem) -> Ints:
    servable = np.flatnonzero(problem.servable())
    return servable[np.argsort(problem.demand[servable], kind="stable")]


def _fill(problem: Problem, tours: Tours, rng: Rng) -> Tours:
    smallest_first = _smallest_first(problem)
    wanted = smallest_first[: problem.most_served()][::-1].copy()
    _insert_all(tours, wanted, True)
    ordering = wanted[(problem.demand[wanted] > 0) & (tours.owner[wanted] != NONE)]
    _work_off_overload(tours, ordering, rng)
    _shed_overload(tours, wanted)
    _insert_all(tours, smallest_first, False)
    return tours


@kernel
def _drive_to_nearest(tours: Tours, stations: Ints, spare: int) -> None:
    """Once the nearest order does not fit, top up with others until at most `spare` is left."""
    for vehicle in range(len(tours.room)):
        last, topping_up = len(tours.demand) + vehicle, False
        while not (topping_up and tours.room[vehicle] <= spare):
            limits = (1, tours.room[vehicle]) if topping_up else (0, 2**62)
            station = _nearest_waiting(tours, stations, last, limits)
            if station == NONE:
                break
            if tours.demand[station] > tours.room[vehicle]:
                topping_up = True
            else:
                insert(tours, station, last)
                last = station


@inline
def _nearest_waiting(tours: Tours, stations: Ints, last: int, limits: tuple[int, int]) -> int:
    nearest, least = NONE, np.inf
    for station in stations:
        if leg(tours, last, station) < least and tours.owner[station] == NONE:
            fits = limits[0] <= tours.demand[station] <= limits[1]
            if fits and leg(tours, station, tours.after[last]) < np.inf:
                nearest, least = station, leg(tours, last, station)
    return nearest


@kernel
def _insert_all(tours: Tours, stations: Ints, may_overload: bool) -> None:
    for station in stations:
        if tours.owner[station] != NONE:
            continue
        best, least = NONE, (2**62 if may_overload else 0, np.inf)
        for vehicle in range(len(tours.room)):
            overload = max(0, tours.demand[station] - tours.room[vehicle])
            if overload <= least[0]:
                place, extra = cheapest_place(tours, station, vehicle)
                if place != NONE and (overload, extra) < least:
                    best, least = place, (overload, extra)
        if best != NONE:
            insert(tours, station, best)


@kernel
def _work_off_overload(tours: Tours, stations: Ints, rng: Rng) -> None:
    """Take the best exchange for a random station of an overloaded vehicle; now and then, any."""
    for _ in range(max(_REPAIR_EFFORT // (len(stations) + 50), 4 * len(stations))):
        station = _in_overloaded_vehicle(tours, stations, rng)
        if station == NONE:
            return
        if random_below(rng, _STEPS_PER_KICK) == 0:
            partner = stations[random_below(rng, len(stations))]
        else:
            partner = _best_partner(tours, station, stations, rng)
        if partner != NONE and tours.owner[partner] != tours.owner[station]:
            _exchange(tours, station, partner)


@inline
def _in_overloaded_vehicle(tours: Tours, stations: Ints, rng: Rng) -> int:
    chosen, seen = NONE, 0
    for station in stations:
        if tours.room[tours.owner[station]] < 0:
            seen += 1
            chosen = station if random_below(rng, seen) == 0 else chosen
    return chosen


@inline
def _best_partner(tours: Tours, station: int, stations: Ints, rng: Rng) -> int:
    """The station to swap with, or the anchor of the vehicle to move to, that helps most."""
    n, own = len(tours.demand), tours.owner[station]
    best, least, ties = NONE, 0, 0
    for index in range(len(stations) + len(tours.room)):
        partner = stations[index] if index < len(stations) else n + index - len(stations)
        if tours.owner[partner] == own:
            continue
        moved = tours.demand[station] - (tours.demand[partner] if partner < n else 0)
        here, there = tours.room[own], tours.room[tours.owner[partner]]
        change = min(here, 0) + min(there, 0) - min(here + moved, 0) - min(there - moved, 0)
        if change <= least:
            least, ties = change, ties + 1 if change == least else 1
            best = partner if random_below(rng, ties) == 0 else best
    return best


@kernel
def _exchange(tours: Tours, station: int, partner: int) -> None:
    """Swap the two between their vehicles, if both can be driven to. An anchor stays."""
    own, other, swaps = tours.owner[station], tours.owner[partner], partner < len(tours.demand)
    if cheapest_place(tours, station, other)[0] == NONE:
        return
    if swaps and cheapest_place(tours, partner, own)[0] == NONE:
        return
    remove(tours, station)
    if swaps:
        remove(tours, partner)
        insert(tours, partner, cheapest_place(tours, partner, own)[0])
    insert(tours, station, cheapest_place(tours, station, other)[0])


@kernel
def _shed_overload(tours: Tours, largest_first: Ints) -> None:
    for station in largest_first:
        if tours.owner[station] != NONE and tours.room[tours.owner[station]] < 0:
            remove(tours, station)
