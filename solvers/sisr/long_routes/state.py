"""The state of the search: the current routes with their index, and the incumbent so far."""

from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats, Ints

from ...common.compiled import Rng, copy_into, inline, kernel
from ...common.records import Record, Records, new_records
from ...common.reference import by_reference
from ...common.tours import NONE, Tours, leg, link
from ..neighbours import nearest


class Totals(Record):
    """Sums over the current plan, the counts of a step, and the incumbent's figures."""

    travel: float
    """The sum of all legs."""
    service: float
    """The sum of the served stations' own costs."""
    overload: int
    """Millilitres above the capacities, with a surcharge for each overloaded route."""
    overload_penalty: float
    """The penalty for a millilitre of overload."""
    surcharge: int
    """The millilitres that a route is charged for being overloaded at all."""
    served: int
    """How many stations are on a route."""
    target: int
    """Up to this many stations are served even if that overloads a route."""
    removed: int
    """How many stations this step has taken out."""
    touched: int
    """How many routes this step has changed."""
    new_routes: int
    """How many routes the last closed chain would make; 0 if it would leave a loop."""
    steps: int
    """How many steps have been made."""
    period: int
    """The penalty changes after every so many steps."""
    feasible_steps: int
    """How many steps of this period have ended without overload."""
    feasible_share: float
    """The share of such steps that the penalty aims at."""
    best_served: int
    """How many stations the incumbent serves."""
    best_cost: float
    """The incumbent's travel and service."""
    best_step: int
    """The step that found the incumbent."""


class Search(NamedTuple):
    tours: Tours
    near: Ints
    """For each station, the nearest others in either direction."""
    near_legs: Floats
    """The cost to each of those."""
    service: Floats
    """Each station's own cost; zeros if every station is served."""
    capacity: Ints
    """The millilitres that each vehicle holds."""
    servable: Ints
    """The stations that some vehicle may serve."""
    position: Ints
    """The place of each node in its route, and 0 for an anchor. Out of date during a step."""
    carried: Ints
    """What a route has delivered up to and including each node. Out of date during a step."""
    size: Ints
    """The number of stops on each route."""
    travel: Floats
    """The sum of each route's legs."""
    totals: Records[Totals]
    """One record."""
    best: Ints
    """`tours.after` of the incumbent."""
    rng: Rng


def new_search(problem: Problem, tours: Tours, rng: Rng) -> Search:
    nodes, vehicles = len(tours.after), problem.vehicles
    servable = np.flatnonzero(problem.servable())
    all_served = (tours.owner != NONE).all()  # then the service is a constant
    service = np.zeros(problem.stations) if all_served else problem.service.copy()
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
        new_records(Totals),
        tours.after.copy(),
        rng,
    )
    search.totals[0].best_served = -1
    search = by_reference(search)
    return_to_incumbent(search)
    return search


@inline
def overload_of(search: Search, room: int) -> int:
    """In millilitres, with a surcharge for being overloaded at all."""
    return int(search.totals[0].surcharge - room) if room < 0 else 0


@inline
def objective(search: Search) -> float:
    totals = search.totals[0]
    return float(totals.travel + totals.service + totals.overload_penalty * totals.overload)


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
    """Add up the totals afresh, so that rounding errors do not build up."""
    totals, tours = search.totals[0], search.tours
    totals.travel, totals.service, totals.overload, totals.served = 0.0, 0.0, 0, 0
    for vehicle in range(len(tours.room)):
        totals.travel += search.travel[vehicle]
        totals.overload += overload_of(search, tours.room[vehicle])
        totals.served += search.size[vehicle]
    for station in search.servable:
        if tours.owner[station] != NONE:
            totals.service += search.service[station]


@inline
def keep_if_best(search: Search) -> None:
    totals = search.totals[0]
    if totals.overload or totals.served < totals.best_served:
        return
    cost = totals.travel + totals.service
    if totals.served > totals.best_served or cost < totals.best_cost * (1 - 1e-12):
        totals.best_served, totals.best_cost, totals.best_step = totals.served, cost, totals.steps
        totals.target = max(totals.target, totals.served)
        copy_into(search.best, search.tours.after)


@kernel
def return_to_incumbent(search: Search) -> None:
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
