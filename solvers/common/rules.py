"""The tanker rules as records that kernels can read, and a route's cost under them."""

from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Bools, Floats, Ints

from .clock import GRACE, NEVER, TimeSegment, duration, join, stay
from .compiled import inline, kernel
from .holds import Holds, loads, new_holds, random_keys
from .records import Record, Records, new_records

POINT = np.int32
"""The type of the entries of a route: a station, or a terminal for a reload."""
NO_TERMINAL = -1
NO_LIMIT = 2**62


class Site(Record):
    """A station. Times are in minutes, and each upper limit includes `GRACE`."""

    demand: int
    """Millilitres of all products together."""
    orders: int
    """How many products it orders."""
    key: int
    """A random number. The sum of such keys stands for a set of stations."""
    opens: float
    """The earliest start of unloading."""
    closes: float
    """The latest start of unloading."""
    takes: float
    """How long unloading lasts."""
    ready: float
    """The earliest start of loading for its trip."""
    service: float
    """The station's own cost, which a plan pays if it serves the station."""


class Tanker(Record):
    """A vehicle. Times are in minutes, and each upper limit includes `GRACE`."""

    kind: int
    """Vehicles of one kind are interchangeable."""
    capacity: int
    """Millilitres on one trip."""
    start: int
    """The point where it begins, and loads for its first trip."""
    end: int
    """The point where it finishes."""
    trips: int
    """The most trips that it may make."""
    hold: int
    """Its row of `Holds.kinds`, or `OPEN_HOLD`."""
    most_orders: int
    """The most orders on a trip: without a meter, each needs a compartment of its own."""
    terminals: int
    """At how many terminals it may reload."""
    load_time: float
    """How long each loading lasts."""
    starts: float
    """The start of its shift."""
    ends: float
    """The end of its shift."""
    max_duration: float
    """The longest time from its first loading to its finish."""
    fixed: float
    """The cost of using it at all."""
    factor: float
    """What its legs' costs are multiplied by."""


class Rules(NamedTuple):
    legs: Floats
    """`[tail, head]`: the cost from point to point."""
    times: Floats
    """`[tail, head]`: the minutes from point to point."""
    sites: Records[Site]
    tankers: Records[Tanker]
    allowed: Bools
    """`[kind, station]`"""
    terminals: Ints
    """A row for each kind, of which a tanker's first `terminals` entries count."""
    holds: Holds
    timed: bool
    """Whether any window, shift or duration limits a route."""


def new_rules(problem: Problem) -> Rules:
    kinds, timed = problem.vehicle_kinds(), "times" in problem.rules
    holds, numbers = new_holds(problem)
    sites, tankers = new_records(Site, problem.stations), new_records(Tanker, problem.vehicles)
    sites["demand"], sites["key"] = problem.demand, random_keys(problem.stations)
    sites["opens"], sites["closes"] = problem.window[:, 0], _limit(problem.window[:, 1])
    sites["takes"], sites["ready"] = problem.service_time, problem.ready
    sites["service"], sites["orders"] = problem.service, np.count_nonzero(problem.orders, axis=1)
    for name in ("capacity", "start", "end", "load_time"):
        tankers[name] = getattr(problem, name)
    tankers["trips"], tankers["hold"] = problem.max_trips, numbers
    compartments = np.count_nonzero(problem.compartments, axis=1)
    tankers["most_orders"] = np.where(problem.metered | (compartments == 0), NO_LIMIT, compartments)
    tankers["starts"], tankers["ends"] = problem.shift[:, 0], _limit(problem.shift[:, 1])
    tankers["max_duration"] = _limit(problem.max_duration)
    tankers["fixed"], tankers["factor"] = problem.fixed_cost, problem.cost_factor
    tankers["terminals"] = [len(points) for points in problem.reload_at]
    terminals = np.zeros((len(kinds), tankers["terminals"].max() + 1), np.int64)
    for number, kind in enumerate(kinds):
        tankers["kind"][kind] = number
        points = problem.reload_at[kind[0]]
        terminals[number, : len(points)] = points
    allowed = np.array([problem.suits(kind[0]) for kind in kinds])
    times = problem.times if timed else problem.legs
    return Rules(problem.legs, times, sites, tankers, allowed, terminals, holds, timed)


def _limit(minutes: Floats) -> Floats:
    return np.asarray(np.minimum(minutes + GRACE, NEVER))


@inline
def at_station(site: Site) -> TimeSegment:
    return stay(site.opens, site.closes, site.takes)


@inline
def at_loading(tanker: Tanker, ready: float) -> TimeSegment:
    return stay(max(tanker.starts, ready), NEVER, tanker.load_time)


@inline
def at_end(tanker: Tanker) -> TimeSegment:
    return stay(0.0, tanker.ends, 0.0)


@inline
def best_terminal(rules: Rules, tanker: Tanker, tail: int, head: int) -> tuple[int, float]:
    """The terminal with the cheapest way from `tail` over it to `head`, and that cost."""
    best, least = NO_TERMINAL, np.inf
    for place in range(tanker.terminals):
        terminal = rules.terminals[tanker.kind, place]
        cost = rules.legs[tail, terminal] + rules.legs[terminal, head]
        if cost < least:
            best, least = terminal, cost
    return best, least


@inline
def may_reload_at(rules: Rules, tanker: Tanker, point: int) -> bool:
    found = False
    for place in range(tanker.terminals):
        found |= rules.terminals[tanker.kind, place] == point
    return found


@kernel
def route_cost(rules: Rules, vehicle: int, route: Ints) -> float:
    """What the route adds to the travel; infinite if it breaks a rule."""
    if not len(route):
        return 0.0
    tanker, n = rules.tankers[vehicle], len(rules.sites)
    length, here, first, trips = 0.0, tanker.start, 0, 0
    so_far = stay(0.0, NEVER, 0.0)
    while first <= len(route):
        stop, load, key, ready = first, 0, 0, 0.0
        while stop < len(route) and route[stop] < n:
            if not rules.allowed[tanker.kind, route[stop]]:
                return np.inf
            site = rules.sites[route[stop]]
            stop += 1
            load += site.demand
            key += site.key
            ready = max(ready, site.ready)
        if stop == first or load > tanker.capacity or trips == tanker.trips:
            return np.inf
        if not loads(rules.holds, tanker.hold, key, route[first:stop], -1):
            return np.inf
        terminal = route[first - 1] if trips else here
        if trips and not may_reload_at(rules, tanker, terminal):
            return np.inf
        length += rules.legs[here, terminal]
        so_far = join(so_far, rules.times[here, terminal], at_loading(tanker, ready))
        here, trips = terminal, trips + 1
        for station in route[first:stop]:
            so_far = join(so_far, rules.times[here, station], at_station(rules.sites[station]))
            length, here = length + rules.legs[here, station], station
        first = stop + 1
    so_far = join(so_far, rules.times[here, tanker.end], at_end(tanker))
    length += rules.legs[here, tanker.end]
    if length == np.inf or duration(so_far) > tanker.max_duration:
        return np.inf
    return float(tanker.fixed + tanker.factor * length)
