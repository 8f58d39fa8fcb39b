"""Making the state of a search from a problem and its settings."""

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Bools, Floats, Ints
from fdpbench.model.straight import StraightNetwork

from ...common.compiled import new_rng
from ...common.records import Records, new_records
from ...common.rules import POINT, new_rules
from ...common.scales import most_travel, typical_order, typical_stop
from ..neighbours import nearest
from ..settings import TripSettings
from .records import Kind, Place, Route, StepSettings, Stop, Totals
from .state import NOBODY, State

LARGEST, TIGHTEST = 4, 11
"""Rows of `State.orderings`: the largest order first, and the shortest window first."""
_LATE_SURCHARGE = 0.02
"""In the minutes of a typical stop."""
_MOST_DISPLACED = 31
"""A station outweighs this many of the next lower priority, which is more than a step removes."""


def new_state(problem: Problem, settings: TripSettings, leg: float, seed: int) -> State:
    """With no routes yet. `leg` is the cost of a short leg."""
    rules, n, fleet = new_rules(problem), problem.stations, problem.vehicles
    groups = problem.vehicle_kinds()
    kinds = new_records(Kind, len(groups))
    members = np.zeros((len(groups), max(map(len, groups))), np.int64)
    for number, group in enumerate(groups):
        kinds[number].example, kinds[number].idle = group[0], len(group)
        members[number] = np.resize(group, members.shape[1])
    stops = new_records(Stop, n)
    stops["vehicle"] = stops["slot"] = NOBODY
    stops["round_trip"] = _round_trips(problem)
    near, totals = nearest(problem)[0], new_records(Totals)
    servable = _walk(near, np.asarray(rules.allowed.any(axis=0)))
    totals[0].servable, totals[0].most_used = len(servable), fleet
    width = 2 * _longest_route(problem) + 4
    return State(
        rules=rules,
        stops=stops,
        routes=new_records(Route, fleet),
        points=np.zeros((3, fleet, width), POINT),
        trial=np.zeros((2, width + 2), POINT),
        worth=problem.worth,
        weights=_weights(problem),
        near=near,
        orderings=_orderings(problem),
        kinds=kinds,
        members=members,
        servable=servable,
        touched=np.zeros(fleet, np.uint32),
        removed=np.zeros(n, np.uint32),
        unassigned=np.zeros(n, np.uint32),
        stale=np.zeros(fleet, np.uint32),
        trip_ends=np.zeros(n + 1, np.uint32),
        candidates=np.zeros(n + 1, np.uint32),
        place=new_records(Place),
        totals=totals,
        settings=_step_settings(problem, settings, leg),
        rng=new_rng(seed),
    )


def lone_route_costs(problem: Problem) -> Floats:
    """About what each station costs on a route of its own."""
    n = problem.stations
    there = problem.legs[np.unique(problem.start), :n].min(axis=0)
    back = problem.legs[:n, np.unique(problem.end)].min(axis=1)
    travel = np.nan_to_num(there + back, posinf=0) * problem.cost_factor.max()
    return np.asarray(travel + problem.fixed_cost.max() + problem.service)


def _step_settings(problem: Problem, given: TripSettings, leg: float) -> Records[StepSettings]:
    records = new_records(StepSettings)
    own = records[0]
    own.string, own.strings, own.removed = given.string, given.strings, given.removed
    own.split, own.depth = given.split, given.depth
    own.places, own.blink, own.spare_vehicles = given.places, given.blink, given.spare_vehicles
    own.chains, own.swaps, own.fresh = given.chains, given.swaps, given.fresh
    own.feasible, own.punctual = given.feasible, given.punctual
    own.draws, own.by_priority = 1, 0.0
    if "priorities" in problem.rules:
        own.draws, own.by_priority = given.draws, given.by_priority
    own.longest = _longest_route(problem)
    own.reloads = "reloads" in problem.rules
    own.larger = len(np.unique(problem.capacity)) > 1
    straight = isinstance(problem.instance.network, StraightNetwork)
    own.detours_only_add = straight or problem.instance.legs == "shortest"
    own.most_unassigned_penalty = 4 * (most_travel(problem) + problem.service.sum()) + leg
    dearest_station = float(own.most_unassigned_penalty * _weights(problem).max())
    unit = np.gcd.reduce(np.r_[problem.demand, problem.capacity])
    own.least_overload_penalty = 1e-3 * leg / typical_order(problem.demand)
    own.most_overload_penalty = 4 * dearest_station / unit
    own.late_surcharge = _LATE_SURCHARGE * stop_minutes(problem)
    own.most_lateness_penalty = 4 * dearest_station / float(own.late_surcharge)
    own.least_lateness_penalty = own.most_lateness_penalty
    return records


def _weights(problem: Problem) -> Floats:
    """As `Problem.worth`, but small enough that a cost is not lost beside them in a sum."""
    low, normal, _ = np.minimum(np.bincount(problem.priority, minlength=3), _MOST_DISPLACED)
    return np.array([1.0, low + 1, (low + 1) * (normal + 1)])[problem.priority]


def stop_minutes(problem: Problem) -> float:
    return typical_stop(problem) if "times" in problem.rules else 1.0


def _walk(near: Ints, wanted: Bools) -> Ints:
    """The wanted stations, depth first along the lists of near stations."""
    left, order = wanted.tolist(), []
    stack = np.flatnonzero(wanted).tolist()
    while stack:
        if left[station := stack.pop()]:
            left[station] = False
            order.append(station)
            stack += near[station, ::-1].tolist()
    return np.array(order, np.uint32)


def _round_trips(problem: Problem) -> Floats:
    terminals = sorted({point for points in problem.reload_at for point in points})
    if not terminals:
        return np.zeros(problem.stations)
    way = np.nan_to_num(problem.legs[terminals, : problem.stations].min(axis=0), posinf=0)
    return np.asarray(problem.cost_factor.min() * way)


def _orderings(problem: Problem) -> Floats:
    """Rows of sort keys, each as often as it should be drawn. A row of zeros is a random order."""
    n = problem.stations
    far = problem.legs[np.unique(problem.start), :n].min(axis=0)
    opens, closes = np.minimum(problem.window, 1e12).T
    rows = [*[np.zeros(n)] * 4, *[-problem.demand] * 4, -far, -far, far, closes - opens]
    if "times" in problem.rules:
        rows += [closes - opens, opens, -closes]
    return np.array(rows, float)


def _longest_route(problem: Problem) -> int:
    """In points, with room for some overload. An exchange may join two such routes."""
    smallest = np.cumsum(np.sort(problem.demand), dtype=float)
    most = (problem.capacity * problem.max_trips.astype(float)).max()
    stops = min(problem.stations, 2 + int(np.searchsorted(smallest, 1.5 * most, side="right")))
    return stops + min(stops, int(problem.max_trips.max())) + 2
