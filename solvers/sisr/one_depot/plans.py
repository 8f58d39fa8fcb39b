"""Making the state of a search, and putting plans into it."""

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Routes
from fdpbench.model.arrays import Ints

from ...common.compiled import kernel, new_rng
from ...common.records import new_records
from ...common.reference import by_reference
from .layout import Layout
from .recreate import BLINK
from .state import Constants, Node, Notes, Removal, Route, Search, Totals, set_route


def new_search(layout: Layout, routes: int, seed: int) -> Search:
    """A search with room for this many routes, and as yet no plan."""
    n, near = len(layout.order), layout.near
    # A near station gives two places, two ends and two gaps. A removed one gives two places.
    places = max(BLINK, 6 * (near.shape[1] + 1) + 2 * n)
    notes = Notes(
        removals=new_records(Removal, n),
        queue=np.zeros(n, np.uint32),
        keys=np.zeros(n),
        gaps=np.zeros(places, np.uint32),
        ruined=np.zeros(places, np.uint32),
        costs=np.zeros(places),
        places=np.zeros(places, np.uint32),
        stops=np.zeros(n, np.uint32),
    )
    search = Search(
        legs=layout.legs,
        near=near,
        near_legs=np.take_along_axis(layout.legs[:n], near, axis=1).astype(float),
        depot_legs=layout.legs[n, :n].astype(float),
        nodes=new_records(Node, n + routes),
        routes=new_records(Route, routes + 1),
        seeds=np.arange(n, dtype=np.uint32),
        best=np.zeros(n + routes, np.uint32),
        totals=new_records(Totals),
        constants=new_records(Constants),
        notes=notes,
        rng=new_rng(seed),
    )
    constants = search.constants[0]
    constants.stations, constants.nowhere = n, routes
    constants.capacity, constants.seed_count = float(layout.capacity), n
    search.nodes["demand"][:n] = layout.demand
    search.nodes["route"][n:] = np.arange(routes)
    search.routes["room"] = constants.capacity
    search.routes[routes].penalty = -np.inf
    return by_reference(search)


def load_plan(search: Search, routes: list[Ints]) -> None:
    """The routes must serve every station."""
    for number in range(search.constants[0].nowhere):
        stops = routes[number] if number < len(routes) else np.zeros(0, np.uint32)
        set_route(search, number, stops)
    recount(search)


def return_to_incumbent(search: Search) -> None:
    _follow_incumbent(search)
    recount(search)


@kernel
def _follow_incumbent(search: Search) -> None:
    constants = search.constants[0]
    for number in range(constants.nowhere):
        node, count = search.best[constants.stations + number], 0
        while node < constants.stations:
            search.notes.stops[count] = node
            node, count = search.best[node], count + 1
        set_route(search, number, search.notes.stops[:count])


def recount(search: Search) -> None:
    """Add up the totals afresh, so that rounding errors do not build up."""
    totals = search.totals[0]
    totals.travel = float(search.nodes["leg_out"].sum())
    totals.overloaded = int(np.count_nonzero(search.routes["room"] < 0))


def completed(problem: Problem, start: Routes) -> list[list[int]] | None:
    """The routes with each missing station at its cheapest place. None if one finds no room."""
    routes, depot = [list(route) for route in start if len(route)], int(problem.start[0])
    room = [int(problem.capacity[0] - problem.demand[route].sum()) for route in routes]
    missing = set(range(problem.stations)).difference(*routes)
    for station in sorted(missing, key=lambda station: -problem.demand[station]):
        demand, legs = int(problem.demand[station]), problem.legs[station]
        if len(routes) < problem.vehicles and (not routes or routes[-1]):
            routes.append([])
            room.append(int(problem.capacity[0]))
        options = []
        for number in (number for number, left in enumerate(room) if left >= demand):
            tails, heads = [depot, *routes[number]], [*routes[number], depot]
            detours = legs[tails] + legs[heads] - problem.legs[tails, heads]
            options.append((detours.min(), number, int(detours.argmin())))
        if not options:
            return None
        _, number, place = min(options)
        routes[number].insert(place, station)
        room[number] -= demand
    return [route for route in routes if route]
