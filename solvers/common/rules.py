"""The tanker rules as records that kernels can read."""

from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Bools, Floats, Ints

from .clock import GRACE, NEVER, TimeSegment, stay
from .compiled import inline, unsigned
from .holds import Holds, new_holds, random_keys
from .records import Index, Record, Records, new_records

POINT = np.int32
"""The type of the entries of a route: a station, or a terminal for a reload."""
NO_TERMINAL = -1
NO_LIMIT = 2**62
OPENS, CLOSES = range(2)


class Site(Record):
    """A station. Times are in minutes, and each upper limit includes `GRACE`."""

    demand: int
    """Millilitres of all products together."""
    orders: int
    """How many products it orders."""
    key: int
    """A random number. The sum of such keys stands for a set of stations."""
    opens: float
    """The earliest start of unloading, in its first window."""
    closes: float
    """The latest start of unloading, in its last window."""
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
    """The point where it begins, and loads for its first trip unless it `starts_empty`."""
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
    starts_empty: bool
    """Whether its first trip too loads at one of its terminals."""
    break_minutes: float
    """How long its driver's break lasts; 0 if there is none."""
    break_opens: float
    """The earliest start of the break."""
    break_closes: float
    """The latest start of the break."""
    break_above: float
    """A route that lasts at most this long without the break needs none."""


class Call(Record):
    """A loading, an unloading or the end of a route. Times are in minutes."""

    point: Index
    """Where it is."""
    drive: float
    """The time from the call before."""
    opens: float
    """Its earliest start."""
    closes: float
    """Its latest start within its first window."""
    takes: float
    """How long it lasts."""


class Further(NamedTuple):
    """What kernels need for several windows, terminals and breaks."""

    windows: Floats
    """`[point, window, OPENS or CLOSES]`: of a station's unloading, or of loading at a depot."""
    last_window: Ints
    """For each point, the number of its last window."""
    supplies: Bools
    """`[point - stations, station]`: whether its order may be loaded at that depot."""
    calls: Records[Call]
    """Scratch space for the calls of one route."""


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
    further: Further | None
    """None without those three rules. numba then compiles no code behind `further is not None`,
    provided that `further` is a parameter of the kernel that asks."""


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
    tankers["starts_empty"], tankers["break_minutes"] = problem.starts_empty, problem.break_minutes
    tankers["break_opens"] = problem.break_window[:, 0]
    tankers["break_closes"] = _limit(problem.break_window[:, 1])
    tankers["break_above"] = _limit(problem.break_needed_above)
    tankers["terminals"] = [len(points) for points in problem.reload_at]
    terminals = np.zeros((len(kinds), tankers["terminals"].max() + 1), np.int64)
    for number, kind in enumerate(kinds):
        tankers["kind"][kind] = number
        points = problem.reload_at[kind[0]]
        terminals[number, : len(points)] = points
    allowed = np.array([problem.suits(kind[0]) for kind in kinds])
    times = problem.times if timed else problem.legs
    further = _further(problem) if needs_further(problem.rules) else None
    return Rules(problem.legs, times, sites, tankers, allowed, terminals, holds, timed, further)


def needs_further(rules: tuple[str, ...]) -> bool:
    """Priorities only rank plans, so a route's kernels need not know of them."""
    return not {"windows", "terminals", "breaks"}.isdisjoint(rules)


def _further(problem: Problem) -> Further:
    hours = [*problem.windows, *([span] for span in problem.terminal_window.tolist())]
    windows = np.zeros((len(hours), max(map(len, hours)), 2))
    for point, spans in enumerate(hours):
        windows[point, : len(spans)] = spans
    windows[:, :, CLOSES] = _limit(windows[:, :, CLOSES])
    last_window = np.array([len(spans) - 1 for spans in hours], np.int64)
    calls = new_records(Call, 2 * problem.stations + 4)
    return Further(windows, last_window, np.array(problem.supplies, order="C"), calls)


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


@inline
def supplies(rules: Rules, further: Further, depot: int, stops: Ints) -> bool:
    """Whether the orders of all these stations may be loaded at the point `depot`."""
    row, all_of_them = unsigned(depot - len(rules.sites)), True
    for station in stops:
        all_of_them &= further.supplies[row, unsigned(station)]
    return all_of_them
