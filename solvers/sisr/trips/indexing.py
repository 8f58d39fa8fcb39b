"""Working out all that follows from the order of a route's points."""

import numpy as np

from ...common.compiled import inline, kernel, unsigned
from ...common.holds import OPEN_HOLD, loads
from ...common.rules import (
    NO_LIMIT,
    NO_TERMINAL,
    Further,
    best_terminal,
    may_reload_at,
)
from .records import Route, Totals
from .state import CURRENT, State, lateness, points_of, resize
from .timing import at_end, at_loading, at_start, at_station, join
from .whole_routes import judge


@inline
def index_route(state: State, vehicle: int) -> None:
    """The route must have no empty trip."""
    index_known_route(state, vehicle, NO_TERMINAL, 0.0)


@kernel
def index_known_route(state: State, vehicle: int, first_terminal: int, late: float) -> None:
    """A route that was judged as a whole need not be again. NO_TERMINAL says that it was not."""
    _index(state, state.rules.further, vehicle, first_terminal, late)


@inline
def _index(
    state: State, further: Further | None, vehicle: int, first_terminal: int, late: float
) -> None:
    route, tanker, totals = state.routes[vehicle], state.rules.tankers[vehicle], state.totals[0]
    _count(totals, route, -1)
    route.trips, route.overload, route.broken, route.first_terminal = 0, 0, False, tanker.start
    route.length = route.cost = route.service = route.lateness = 0.0
    route.spare = min(tanker.max_duration, tanker.ends - tanker.starts)
    if route.count:
        if further is not None:
            if first_terminal == NO_TERMINAL:
                points = points_of(state, vehicle)
                first_terminal, late = judge(state, further, tanker, points, False)
            route.broken = first_terminal == NO_TERMINAL
            route.first_terminal = tanker.start if route.broken else first_terminal
        _add_up(state, vehicle)
        _spread_trip_totals(state, vehicle)
        if state.rules.timed:
            _time_forwards(state, further, vehicle)
            _time_backwards(state, vehicle)
        if further is not None:
            route.lateness = late
        route.broken |= route.trips > tanker.trips or route.length == np.inf
        route.broken |= route.count > state.settings[0].longest
        if route.broken:  # its sums may be infinite, and must not spoil the totals
            route.length = route.lateness = 0.0
        route.cost = tanker.fixed + tanker.factor * route.length + route.service
    _count(totals, route, 1)


@inline
def _count(totals: Totals, route: Route, sign: int) -> None:
    totals.cost += sign * route.cost
    totals.reloads += sign * max(0, route.trips - 1)
    totals.overload += sign * route.overload
    totals.lateness += sign * route.lateness
    totals.late += sign if route.lateness else 0


@inline
def _add_up(state: State, vehicle: int) -> None:
    rules, route, tanker = state.rules, state.routes[vehicle], state.rules.tankers[vehicle]
    points, here = points_of(state, vehicle), unsigned(route.first_terminal)
    length, service, allowed = rules.legs[unsigned(tanker.start), here], 0.0, True
    first, load, orders, key, ready = 0, 0, 0, 0, 0.0
    for place in range(len(points)):
        point = unsigned(points[place])
        length += rules.legs[here, point]
        if point < len(rules.sites):
            site, stop = rules.sites[point], state.stops[point]
            load, key, ready = load + site.demand, key + site.key, max(ready, site.ready)
            stop.vehicle, stop.place, stop.prev, stop.first = vehicle, place, here, first
            stop.carried, stop.carried_key, stop.ready = load, key, ready
            orders += site.orders
            stop.carried_orders = orders
            service += site.service
            allowed &= rules.allowed[unsigned(tanker.kind), point]
        else:
            first, load, orders, key, ready = place + 1, 0, 0, 0, 0.0
            allowed &= may_reload_at(rules, tanker, point)
        here = point
    route.length, route.service = length + rules.legs[here, tanker.end], service
    route.broken |= not allowed


@inline
def _spread_trip_totals(state: State, vehicle: int) -> None:
    """A trip's totals are known at its last stop. Only an open hold may be overloaded."""
    route, tanker = state.routes[vehicle], state.rules.tankers[vehicle]
    points, following = points_of(state, vehicle), tanker.end
    last = len(points) - 1
    while last >= 0:
        final = state.stops[unsigned(points[last])]
        first, load, key, ready = final.first, final.carried, final.carried_key, final.ready
        room = NO_LIMIT if tanker.hold == OPEN_HOLD else tanker.capacity - load
        free_orders = tanker.most_orders - final.carried_orders
        for place in range(last, first - 1, -1):
            stop = state.stops[unsigned(points[unsigned(place)])]
            stop.next = following
            stop.last = last
            stop.load = load
            stop.room = room
            stop.free_orders = free_orders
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
def _time_forwards(state: State, further: Further | None, vehicle: int) -> None:
    rules, route, tanker = state.rules, state.routes[vehicle], state.rules.tankers[vehicle]
    points, here = points_of(state, vehicle), unsigned(route.first_terminal)
    so_far, busy = at_loading(tanker, state.stops[points[0]].ready), tanker.load_time
    if further is not None:
        drive = rules.times[tanker.start, here]
        so_far, busy = join(at_start(tanker), drive, so_far), drive + busy
    for place in range(len(points)):
        point = unsigned(points[place])
        drive = rules.times[here, point]
        if point < len(rules.sites):
            stop, site = state.stops[point], rules.sites[point]
            stop.before_span, stop.before_warp, stop.before_earliest, stop.before_latest = so_far
            so_far = join(so_far, drive, at_station(site))
            stop.through_span, stop.through_warp, stop.through_earliest, stop.through_latest = (
                so_far
            )
            busy += drive + site.takes
        else:
            so_far = join(so_far, drive, at_loading(tanker, state.stops[points[place + 1]].ready))
            busy += drive + tanker.load_time
        here = point
    drive = rules.times[here, tanker.end]
    route.lateness = lateness(state, tanker, join(so_far, drive, at_end(tanker)))
    route.spare -= busy + drive
    if further is not None and busy + drive > tanker.break_above:
        route.spare -= tanker.break_minutes
    route.broken |= busy + drive == np.inf


@inline
def _time_backwards(state: State, vehicle: int) -> None:
    rules, tanker, points = state.rules, state.rules.tankers[vehicle], points_of(state, vehicle)
    rest = at_end(tanker)
    for place in range(len(points) - 1, -1, -1):
        point = unsigned(points[unsigned(place)])
        if point < len(rules.sites):
            stop = state.stops[point]
            stop.after_span, stop.after_warp, stop.after_earliest, stop.after_latest = rest
            drive = rules.times[point, unsigned(stop.next)]
            rest = join(at_station(rules.sites[point]), drive, rest)
            stop.onward_span, stop.onward_warp, stop.onward_earliest, stop.onward_latest = rest
            if place == stop.first:
                rest = join(at_loading(tanker, stop.ready), rules.times[stop.prev, point], rest)


@kernel
def tidy(state: State, vehicle: int, size: int, choose_terminals: bool) -> None:
    """Take the route's first `size` points without holes and empty trips, and index it."""
    points, kept, n = state.points[CURRENT, vehicle], 0, len(state.rules.sites)
    for place in range(size):
        point = points[place]
        if 0 <= point < n or (point >= n and kept and points[kept - 1] < n):
            points[kept], kept = point, kept + 1
    if kept and points[kept - 1] >= n:
        kept -= 1
    resize(state, vehicle, kept)
    if choose_terminals and kept and state.rules.tankers[vehicle].terminals:
        _index_with_best_terminals(state, state.rules.further, vehicle)
    else:
        index_route(state, vehicle)


@inline
def _index_with_best_terminals(state: State, further: Further | None, vehicle: int) -> None:
    rules, tanker, points = state.rules, state.rules.tankers[vehicle], points_of(state, vehicle)
    if further is not None:
        first_terminal, late = judge(state, further, tanker, points, True)
        index_known_route(state, vehicle, first_terminal, late)
        return
    for place in range(1, len(points)):
        if points[place] >= len(rules.sites):
            terminal = best_terminal(rules, tanker, points[place - 1], points[place + 1])[0]
            points[place] = terminal if terminal >= 0 else points[place]
    index_route(state, vehicle)
