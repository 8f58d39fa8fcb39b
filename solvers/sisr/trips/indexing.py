"""Working out all that follows from the order of a route's points."""

import numpy as np

from ...common.clock import BUSY, LATEST, duration, join
from ...common.compiled import inline, kernel, unsigned
from ...common.holds import OPEN_HOLD, loads
from ...common.rules import at_end, at_loading, at_station, best_terminal, may_reload_at
from .state import CURRENT, State, points_of, resize


@kernel
def index_route(state: State, vehicle: int) -> None:
    """The route must have no empty trip."""
    route, tanker, totals = state.routes[vehicle], state.rules.tankers[vehicle], state.totals[0]
    totals.cost, totals.overload = totals.cost - route.cost, totals.overload - route.overload
    route.trips, route.overload, route.broken = 0, 0, False
    route.length = route.cost = route.service = 0.0
    if route.count:
        _add_up(state, vehicle)
        _spread_trip_totals(state, vehicle)
        if state.rules.timed:
            _time_forwards(state, vehicle)
            _time_backwards(state, vehicle)
        route.broken |= route.trips > tanker.trips or route.length == np.inf
        route.broken |= route.count > state.settings[0].longest
        route.length = 0.0 if route.length == np.inf else route.length
        route.cost = tanker.fixed + tanker.factor * route.length + route.service
    totals.cost, totals.overload = totals.cost + route.cost, totals.overload + route.overload


@inline
def _add_up(state: State, vehicle: int) -> None:
    rules, route, tanker = state.rules, state.routes[vehicle], state.rules.tankers[vehicle]
    points, here = points_of(state, vehicle), unsigned(tanker.start)
    length, service, first, load, key, ready, allowed = 0.0, 0.0, 0, 0, 0, 0.0, True
    for place in range(len(points)):
        point = unsigned(points[place])
        length += rules.legs[here, point]
        if point < len(rules.sites):
            site, stop = rules.sites[point], state.stops[point]
            load, key, ready = load + site.demand, key + site.key, max(ready, site.ready)
            stop.vehicle, stop.place, stop.prev, stop.first = vehicle, place, here, first
            stop.carried, stop.carried_key, stop.ready = load, key, ready
            service += site.service
            allowed &= rules.allowed[unsigned(tanker.kind), point]
        else:
            first, load, key, ready = place + 1, 0, 0, 0.0
            allowed &= may_reload_at(rules, tanker, point)
        here = point
    route.length, route.service = length + rules.legs[here, tanker.end], service
    route.broken = not allowed


@inline
def _spread_trip_totals(state: State, vehicle: int) -> None:
    """A trip's totals are known at its last stop. Only an open hold may be overloaded."""
    route, tanker = state.routes[vehicle], state.rules.tankers[vehicle]
    points, following = points_of(state, vehicle), tanker.end
    last = len(points) - 1
    while last >= 0:
        final = state.stops[unsigned(points[last])]
        first, load, key, ready = final.first, final.carried, final.carried_key, final.ready
        for place in range(last, first - 1, -1):
            stop = state.stops[unsigned(points[unsigned(place)])]
            stop.next = following
            stop.last = last
            stop.load = load
            stop.key = key
            stop.ready = ready
            following = points[unsigned(place)]
        route.trips += 1
        route.overload += max(0, load - tanker.capacity)
        if tanker.hold != OPEN_HOLD:
            trip = points[first : last + 1]
            route.broken |= load > tanker.capacity or not loads(
                state.rules.holds, tanker.hold, key, trip, -1
            )
        following, last = points[max(0, first - 1)], first - 2


@inline
def _time_forwards(state: State, vehicle: int) -> None:
    rules, route, tanker = state.rules, state.routes[vehicle], state.rules.tankers[vehicle]
    points, here = points_of(state, vehicle), unsigned(tanker.start)
    so_far, loading_began = at_loading(tanker, state.stops[points[0]].ready), 0.0
    for place in range(len(points)):
        point = unsigned(points[place])
        if point < len(rules.sites):
            stop = state.stops[point]
            stop.before_busy, stop.before_done, stop.before_latest = so_far
            stop.since_before = so_far[BUSY] - loading_began
            so_far = join(so_far, rules.times[here, point], at_station(rules.sites[point]))
            stop.through_busy, stop.through_done, stop.through_latest = so_far
            stop.since = so_far[BUSY] - loading_began
        else:
            loading = at_loading(tanker, state.stops[points[place + 1]].ready)
            so_far = join(so_far, rules.times[here, point], loading)
            loading_began = so_far[BUSY] - tanker.load_time
        here = point
    so_far = join(so_far, rules.times[here, tanker.end], at_end(tanker))
    route.broken |= duration(so_far) > tanker.max_duration


@inline
def _time_backwards(state: State, vehicle: int) -> None:
    """Only the first stop of a trip gets `load_latest`, the last minute to begin its loading."""
    rules, tanker, points = state.rules, state.rules.tankers[vehicle], points_of(state, vehicle)
    rest = at_end(tanker)
    for place in range(len(points) - 1, -1, -1):
        point = unsigned(points[unsigned(place)])
        if point < len(rules.sites):
            stop = state.stops[point]
            stop.after_busy, stop.after_done, stop.after_latest = rest
            rest = join(
                at_station(rules.sites[point]), rules.times[point, unsigned(stop.next)], rest
            )
            stop.onward_busy, stop.onward_done, stop.onward_latest = rest
            if place == stop.first:
                rest = join(at_loading(tanker, stop.ready), rules.times[stop.prev, point], rest)
                stop.load_latest = rest[LATEST]


@kernel
def tidy(state: State, vehicle: int, size: int, choose_terminals: bool) -> None:
    """Take the route's first `size` points without holes and empty trips, and index it."""
    rules, tanker, n = state.rules, state.rules.tankers[vehicle], len(state.rules.sites)
    points, kept = state.points[CURRENT, vehicle], 0
    for place in range(size):
        point = points[place]
        if 0 <= point < n or (point >= n and kept and points[kept - 1] < n):
            points[kept], kept = point, kept + 1
    if kept and points[kept - 1] >= n:
        kept -= 1
    for place in range(1, kept if choose_terminals and tanker.terminals else 0):
        if points[place] >= n:
            terminal = best_terminal(rules, tanker, points[place - 1], points[place + 1])[0]
            points[place] = terminal if terminal >= 0 else points[place]
    resize(state, vehicle, kept)
    index_route(state, vehicle)
