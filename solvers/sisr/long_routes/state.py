"""The state of the search: the current routes with their index, and the best plan so far."""

from typing import Any, NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats, Ints

from ...common.compiled import Rng, copy_into, inline, kernel
from ...common.reference import by_reference
from ...common.tours import NONE, Tours, leg, link
from ..neighbours import nearest

TALLY = np.dtype(
    [
        ("travel", float),
        ("service", float),
        ("overload", int),
        ("price", float),
        ("served", int),
        ("target", int),
        ("removed", int),
        ("touched", int),
        ("steps", int),
        ("feasible_steps", int),
        ("feasible_share", float),
        ("period", int),
        ("surcharge", int),
        ("best_served", int),
        ("best_cost", float),
        ("best_step", int),
    ]
)


class Search(NamedTuple):
    tours: Tours
    near: Ints
    """For each station, the nearest others in either direction."""
    near_legs: Floats
    service: Floats
    capacity: Ints
    servable: Ints
    position: Ints
    """The place of each node in its route, and 0 for an anchor. Out of date during a step."""
    carried: Ints
    """What a route has delivered up to and including each node. Out of date during a step."""
    size: Ints
    travel: Floats
    tally: Any
    """One record of type TALLY. `price` is that of a millilitre of overload."""
    best: Ints
    """`tours.after` of the best plan."""
    rng: Rng


def new_search(problem: Problem, tours: Tours, rng: Rng) -> Search:
    nodes, vehicles = len(tours.after), problem.vehicles
    servable = np.flatnonzero(problem.servable())
    service = problem.service * (tours.owner == NONE).any()  # else it is a constant
    search = Search(
        tours,
        *nearest(problem),
        service,
        problem.capacity,
        servable,
        np.zeros(nodes, np.int64),
        np.zeros(nodes, np.int64),
        np.zeros(vehicles, np.int64),
        np.zeros(vehicles),
        np.zeros(1, TALLY),
        tours.after.copy(),
        rng,
    )
    search.tally["best_served"] = -1
    return_to_best(search := by_reference(search))
    return search


@inline
def overload_of(search: Search, room: int) -> int:
    """In millilitres, with a surcharge for being overloaded at all."""
    return int(search.tally[0].surcharge - room) if room < 0 else 0


@inline
def objective(search: Search) -> float:
    tally = search.tally[0]
    return float(tally.travel + tally.service + tally.price * tally.overload)


@kernel
def index_route(search: Search, vehicle: int) -> None:
    """Work out all that follows from the order of a route's nodes."""
    tours = search.tours
    anchor = len(tours.demand) + vehicle
    node, size, load = tours.after[anchor], 0, 0
    travel = leg(tours, anchor, node)
    while node != anchor:
        size, load = size + 1, load + tours.demand[node]
        search.position[node], search.carried[node], tours.owner[node] = size, load, vehicle
        travel += leg(tours, node, tours.after[node])
        node = tours.after[node]
    search.size[vehicle], search.travel[vehicle] = size, travel
    tours.room[vehicle] = search.capacity[vehicle] - load


@kernel
def recount(search: Search) -> None:
    """Add up the tally afresh, so that rounding errors do not build up."""
    tally, tours = search.tally[0], search.tours
    tally.travel, tally.service, tally.overload, tally.served = 0.0, 0.0, 0, 0
    for vehicle in range(len(tours.room)):
        tally.travel += search.travel[vehicle]
        tally.overload += overload_of(search, tours.room[vehicle])
        tally.served += search.size[vehicle]
    for station in search.servable:
        if tours.owner[station] != NONE:
            tally.service += search.service[station]


@inline
def keep_if_best(search: Search) -> None:
    tally = search.tally[0]
    if tally.overload or tally.served < tally.best_served:
        return
    cost = tally.travel + tally.service
    if tally.served > tally.best_served or cost < tally.best_cost * (1 - 1e-12):
        tally.best_served, tally.best_cost, tally.best_step = tally.served, cost, tally.steps
        tally.target = max(tally.target, tally.served)
        copy_into(search.best, search.tours.after)


@kernel
def return_to_best(search: Search) -> None:
    tours = search.tours
    n = len(tours.demand)
    tours.owner[:n] = NONE
    for vehicle in range(len(tours.room)):
        node = n + vehicle
        while True:
            link(tours, node, search.best[node])
            node = search.best[node]
            if node == n + vehicle:
                break
        index_route(search, vehicle)
    recount(search)
    keep_if_best(search)
