"""A route's cost under the tanker rules, worked out from nothing but its points."""

import numpy as np

from fdpbench.model.arrays import Ints

from .clock import NEVER, duration, join, stay
from .compiled import inline, kernel
from .holds import loads
from .rules import Further, Rules, Tanker, at_end, at_loading, at_station, may_reload_at, supplies
from .timetable import minutes_late


@kernel
def route_cost(rules: Rules, vehicle: int, route: Ints) -> float:
    """What the route adds to the travel; infinite if it breaks a rule."""
    if not len(route):
        return 0.0
    return _cost(rules, rules.further, rules.tankers[vehicle], route)


@inline
def _cost(rules: Rules, further: Further | None, tanker: Tanker, route: Ints) -> float:
    if further is None:
        return cost_from(rules, further, tanker, tanker.start, route)
    if not tanker.starts_empty:
        return cost_from(rules, further, tanker, tanker.start, route)
    if not may_reload_at(rules, tanker, route[0]):
        return np.inf
    return cost_from(rules, further, tanker, route[0], route[1:])


@kernel
def cost_from(
    rules: Rules, further: Further | None, tanker: Tanker, terminal: int, route: Ints
) -> float:
    """The same, where the first trip loads at the point `terminal`, which is not in `route`."""
    n, first_terminal = len(rules.sites), terminal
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
        terminal = route[first - 1] if trips else terminal
        if trips and not may_reload_at(rules, tanker, terminal):
            return np.inf
        if further is not None and not supplies(rules, further, terminal, route[first:stop]):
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
    if further is not None and minutes_late(rules, further, tanker, first_terminal, route):
        return np.inf
    return float(tanker.fixed + tanker.factor * length)
