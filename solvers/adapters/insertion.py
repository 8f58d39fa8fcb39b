"""The adapters' first plan under the tanker rules: each station at its cheapest place."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Bools, Floats, Ints

from ..common.compiled import copy_into, inline, kernel
from ..common.reference import by_reference
from ..common.route_cost import route_cost
from ..common.rules import POINT, Rules
from .load_vectors import LoadVectors


class _Draft(NamedTuple):
    rules: Rules
    demand: Ints
    """`[station, dimension]`, as in `LoadVectors`."""
    capacity: Ints
    """`[vehicle, dimension]`"""
    allowed: Bools
    """`[vehicle, station]`"""
    points: Ints
    """A row for each vehicle: its stations and reloads."""
    sizes: Ints
    """How many entries of each row count."""
    costs: Floats
    """What each route adds to the travel."""
    trial: Ints
    """Scratch: the route that is being tried."""
    best: Ints
    """Scratch: the best route so far for the station in hand."""


def inserted_routes(
    problem: Problem,
    rules: Rules,
    loads: LoadVectors,
    by_priority: bool = False,
    start: Sequence[Sequence[int]] = (),
) -> list[list[int]]:
    """Stations with few vehicles go in first, then those with short windows and large orders.

    That order serves most. Where it leaves some out, the order `by_priority` may be worth more.
    The routes of a `start` are added to.
    """
    n, fleet = problem.stations, problem.vehicles
    hours = [min(sum(closes - opens for opens, closes in own), 1e12) for own in problem.windows]
    urgency = problem.priority * by_priority
    order = np.lexsort((-problem.demand, np.array(hours), loads.allowed.sum(axis=0), -urgency))
    draft = _Draft(
        rules=rules,
        demand=np.ascontiguousarray(loads.demand),
        capacity=np.ascontiguousarray(loads.capacity),
        allowed=loads.allowed,
        points=np.zeros((fleet, 2 * n + 2), POINT),
        sizes=np.zeros(fleet, np.int64),
        costs=np.zeros(fleet),
        trial=np.zeros(2 * n + 2, POINT),
        best=np.zeros(2 * n + 2, POINT),
    )
    for vehicle, route in enumerate(start):
        draft.points[vehicle, : len(route)], draft.sizes[vehicle] = route, len(route)
        cost = route_cost(by_reference(rules), vehicle, np.array(route, POINT))
        draft.costs[vehicle], order = cost, order[~np.isin(order, route)]
    _insert_all(by_reference(draft), order)
    return [row[:size].tolist() for row, size in zip(draft.points, draft.sizes, strict=True)]


@kernel
def _insert_all(draft: _Draft, order: Ints) -> None:
    rules = draft.rules
    for station in order:
        chosen, size, least = -1, 0, np.inf
        for vehicle in range(len(draft.sizes)):
            tanker = rules.tankers[vehicle]
            for place in range(draft.sizes[vehicle] + 1 if draft.allowed[vehicle, station] else 0):
                for way in range(1 + 2 * tanker.terminals):
                    length = _spell_out(draft, vehicle, station, place, way, least)
                    extra = route_cost(rules, vehicle, draft.trial[:length]) - draft.costs[vehicle]
                    if length and extra < least and _fits(draft, vehicle, length):
                        chosen, size, least = vehicle, length, extra
                        copy_into(draft.best, draft.trial[:length])
        if chosen >= 0:
            copy_into(draft.points[chosen], draft.best[:size])
            draft.sizes[chosen], draft.costs[chosen] = size, draft.costs[chosen] + least


@inline
def _spell_out(
    draft: _Draft, vehicle: int, station: int, place: int, way: int, least: float
) -> int:
    """The route with the station, and for a `way` above 0 a reload before or after it.

    Returns its length, or 0 if the detour to the station alone costs too much.
    """
    tanker, legs, size = draft.rules.tankers[vehicle], draft.rules.legs, draft.sizes[vehicle]
    points, trial, added = draft.points[vehicle], draft.trial, 1 + (way > 0)
    tail = points[place - 1] if place else tanker.start
    head = points[place] if place < size else tanker.end
    if tanker.factor * (legs[tail, station] + legs[station, head] - legs[tail, head]) >= least:
        return 0
    copy_into(trial, points[:place])
    copy_into(trial[place + added :], points[place:size])
    if way:
        trial[place + (way & 1)] = draft.rules.terminals[tanker.kind, (way - 1) // 2]
    trial[place + (way > 0 and way & 1 == 0)] = station
    return int(size + added)


@inline
def _fits(draft: _Draft, vehicle: int, length: int) -> bool:
    for dimension in range(draft.demand.shape[1]):
        load = 0
        for point in draft.trial[:length]:
            load = load + draft.demand[point, dimension] if point < len(draft.demand) else 0
            if load > draft.capacity[vehicle, dimension]:
                return False
    return True
