"""Where a station can go back in: into a trip, on a new trip, or on another vehicle."""

import numpy as np

from fdpbench.model.arrays import Ints

from ...common.compiled import inline, kernel, random_below, unsigned
from ...common.holds import loads
from ...common.rules import NO_TERMINAL, Tanker, best_terminal
from .offers import offer_in_route, offer_larger, offer_own_route, way_out
from .records import Place, Stop
from .state import CURRENT, NOBODY, State, after, before, lateness, onward, penalties, through
from .timing import WarpSegment, at_loading, at_station, join, minutes_late


@kernel
def try_beside(state: State, station: int, others: Ints, most: int, best: Place) -> None:
    """Before and after each of the first `most` of `others` that are served."""
    rules, site, totals = state.rules, state.rules.sites[station], state.totals[0]
    for other in state.candidates[: _gather(state, station, others, most)]:
        stop = state.stops[other]
        tanker = rules.tankers[unsigned(stop.vehicle)]
        excess = max(0, min(site.demand, stop.load + site.demand - tanker.capacity))
        overload = totals.overload_penalty * excess
        least = overload + least_delay_cost(state, stop.vehicle, site.takes)
        if least < best.cost and rules.allowed[unsigned(tanker.kind), unsigned(station)]:
            _try_gaps(state, station, other, overload, best)


@inline
def _gather(state: State, station: int, others: Ints, most: int) -> int:
    """Note those whose trips may have room, and count them. A branch on that would be slow."""
    site, count = state.rules.sites[station], 0
    blink = random_below(state.rng, state.settings[0].blink)
    for rank in range(len(others)):
        stop = state.stops[others[rank]]
        served = (stop.vehicle != NOBODY) & (rank != blink)
        state.candidates[unsigned(count)] = others[rank]
        count += served & (stop.room >= site.demand) & (stop.free_orders >= site.orders)
        most -= served
        if not most:
            break
    return count


@inline
def least_delay_cost(state: State, vehicle: int, minutes: float) -> float:
    """The route's penalty rises by at least this if it gets `minutes` more work."""
    route = state.routes[unsigned(vehicle)]
    return state.totals[0].lateness_penalty * max(0.0, minutes - route.spare - route.lateness)


@inline
def _delay_cost(state: State, vehicle: int, changed: WarpSegment) -> float:
    """By how much the route's penalty rises if its times become `changed`."""
    late = lateness(state, state.rules.tankers[unsigned(vehicle)], changed)
    return state.totals[0].lateness_penalty * (late - state.routes[unsigned(vehicle)].lateness)


@inline
def _try_gaps(state: State, station: int, other: int, overload: float, best: Place) -> None:
    rules, stop, new = state.rules, state.stops[other], unsigned(station)
    tanker, legs = rules.tankers[unsigned(stop.vehicle)], rules.legs
    for side in range(2):
        tail = unsigned(other) if side else unsigned(stop.prev)
        head = unsigned(stop.next) if side else unsigned(other)
        cost = overload + tanker.factor * (legs[tail, new] + legs[new, head] - legs[tail, head])
        if cost < best.cost and rules.timed:
            cost += _delay_cost(
                state, stop.vehicle, _with_station(state, new, stop, side, tail, head)
            )
        if cost < best.cost:
            trip = state.points[CURRENT, stop.vehicle, stop.first : stop.last + 1]
            if not loads(rules.holds, tanker.hold, stop.key + rules.sites[new].key, trip, station):
                return
            insertion = station, stop.place + side, NO_TERMINAL, NO_TERMINAL
            offer_in_route(state, rules.further, stop.vehicle, insertion, cost, overload, best)


@inline
def _with_station(
    state: State, station: int, stop: Stop, side: int, tail: int, head: int
) -> WarpSegment:
    """The times of the stop's route, with the station between the points `tail` and `head`."""
    times, site = state.rules.times, state.rules.sites[station]
    so_far = join(_so_far(state, stop, side, site.ready), times[tail, station], at_station(site))
    return join(so_far, times[station, head], after(stop) if side else onward(stop))


@inline
def _so_far(state: State, stop: Stop, side: int, ready: float) -> WarpSegment:
    """The segment before the stop or through it, if its trip may not load before `ready`."""
    if ready > stop.ready:
        return _loaded_at(state, stop, side, ready)
    return through(stop) if side else before(stop)


@kernel
def _loaded_at(state: State, stop: Stop, side: int, ready: float) -> WarpSegment:
    rules, points = state.rules, state.points[CURRENT, stop.vehicle]
    here = unsigned(state.stops[points[stop.first]].prev)
    so_far = at_loading(rules.tankers[stop.vehicle], ready)
    if stop.first:
        earlier = points[stop.first - 2]
        so_far = join(through(state.stops[earlier]), rules.times[earlier, here], so_far)
    for place in range(stop.first, stop.place + side):
        point = unsigned(points[unsigned(place)])
        so_far = join(so_far, rules.times[here, point], at_station(rules.sites[point]))
        here = point
    return so_far


@kernel
def try_reloads(state: State, station: int, other: int, side: int, best: Place) -> None:
    """In the gap before or after `other`, with a reload before the station or after it."""
    rules, stop, n = state.rules, state.stops[other], len(state.stops)
    tanker, legs, new = rules.tankers[stop.vehicle], rules.legs, unsigned(station)
    tail = unsigned(other) if side else unsigned(stop.prev)
    head = unsigned(stop.next) if side else unsigned(other)
    penalty = state.totals[0].reload_penalty
    if tail < n:
        terminal, way = best_terminal(rules, tanker, tail, new)
        cost = penalty + tanker.factor * (way + legs[new, head] - legs[tail, head])
        if cost < best.cost:
            _try_opening(state, station, other, side, terminal, cost, best)
    if head < n:
        terminal, way = best_terminal(rules, tanker, new, head)
        cost = penalty + tanker.factor * (legs[tail, new] + way - legs[tail, head])
        if cost < best.cost:
            _try_closing(state, station, other, side, terminal, cost, best)


@inline
def _try_opening(
    state: State, station: int, other: int, side: int, terminal: int, cost: float, best: Place
) -> None:
    """A new trip takes the station, and then the rest of the old one."""
    rules, stop, site = state.rules, state.stops[other], state.rules.sites[station]
    tanker, times = rules.tankers[stop.vehicle], rules.times
    tail, head = (other, stop.next) if side else (stop.prev, other)
    load, key = _first_part(state, other, side)
    if stop.load - load + site.demand > tanker.capacity:
        return
    if rules.timed:
        ready = max(site.ready, stop.ready) if head < len(state.stops) else site.ready
        so_far = through(stop) if side else before(stop)
        so_far = join(so_far, times[tail, terminal], at_loading(tanker, ready))
        so_far = join(so_far, times[terminal, station], at_station(site))
        so_far = join(so_far, times[station, head], after(stop) if side else onward(stop))
        cost += _delay_cost(state, stop.vehicle, so_far)
    rest = state.points[CURRENT, stop.vehicle, stop.place + side : stop.last + 1]
    if cost < best.cost and loads(
        rules.holds, tanker.hold, stop.key - key + site.key, rest, station
    ):
        insertion = station, stop.place + side, terminal, NO_TERMINAL
        penalty = state.totals[0].reload_penalty
        offer_in_route(state, rules.further, stop.vehicle, insertion, cost, penalty, best)


@inline
def _try_closing(
    state: State, station: int, other: int, side: int, terminal: int, cost: float, best: Place
) -> None:
    """The old trip ends with the station, and a new one takes its rest."""
    rules, stop, site = state.rules, state.stops[other], state.rules.sites[station]
    tanker, times = rules.tankers[stop.vehicle], rules.times
    tail, head = (other, stop.next) if side else (stop.prev, other)
    load, key = _first_part(state, other, side)
    if load + site.demand > tanker.capacity:
        return
    if rules.timed:
        if stop.place + side == 0:
            so_far = at_loading(tanker, site.ready)
        else:
            so_far = _so_far(state, stop, side, site.ready)
        so_far = join(so_far, times[tail, station], at_station(site))
        so_far = join(so_far, times[station, terminal], at_loading(tanker, stop.ready))
        so_far = join(so_far, times[terminal, head], after(stop) if side else onward(stop))
        cost += _delay_cost(state, stop.vehicle, so_far)
    start = state.points[CURRENT, stop.vehicle, stop.first : stop.place + side]
    if cost < best.cost and loads(rules.holds, tanker.hold, key + site.key, start, station):
        insertion = station, stop.place + side, NO_TERMINAL, terminal
        penalty = state.totals[0].reload_penalty
        offer_in_route(state, rules.further, stop.vehicle, insertion, cost, penalty, best)


@inline
def _first_part(state: State, other: int, side: int) -> tuple[int, int]:
    """The load and the key of the trip's stops before the gap."""
    stop, site = state.stops[other], state.rules.sites[other]
    return stop.carried - site.demand * (1 - side), stop.carried_key - site.key * (1 - side)


@kernel
def try_idle(state: State, station: int, discount: float, best: Place) -> None:
    """On a route of its own, whose cost counts times `discount`."""
    rules, site = state.rules, state.rules.sites[station]
    offset = random_below(state.rng, len(state.kinds))
    for turn in range(len(state.kinds)):
        kind = turn + offset
        if kind >= len(state.kinds):
            kind -= len(state.kinds)
        if not (state.kinds[kind].idle and rules.allowed[kind, station]):
            continue
        tanker = rules.tankers[state.kinds[kind].example]
        way = way_out(rules, rules.further, tanker, station) + rules.legs[station, tanker.end]
        cost = discount * (tanker.fixed + tanker.factor * way)
        nothing = state.points[CURRENT, 0, :0]
        if cost < best.cost and loads(rules.holds, tanker.hold, site.key, nothing, station):
            offer_own_route(state, rules.further, kind, station, cost, discount, best)


@kernel
def try_larger(state: State, station: int, other: int, best: Place) -> None:
    """Beside `other`, with its whole route moved to an idle vehicle that has the room.

    Only the load and the cost are looked at. A step that breaks another rule is undone.
    """
    rules, stop, legs = state.rules, state.stops[other], state.rules.legs
    route, own = state.routes[stop.vehicle], rules.tankers[stop.vehicle]
    load = stop.load + rules.sites[station].demand
    ahead = legs[stop.prev, station] + legs[station, other] - legs[stop.prev, other]
    behind = legs[other, station] + legs[station, stop.next] - legs[other, stop.next]
    if rules.timed:
        if minutes_late(own, _with_station(state, station, stop, 0, stop.prev, other)):
            ahead = np.inf
        if minutes_late(own, _with_station(state, station, stop, 1, other, stop.next)):
            behind = np.inf
    now = own.fixed + own.factor * route.length + penalties(state, route)
    for kind in range(len(state.kinds)):
        tanker = rules.tankers[state.kinds[kind].example]
        cost = tanker.fixed + tanker.factor * (route.length + min(ahead, behind)) - now
        if (
            cost < best.cost
            and load <= tanker.capacity
            and state.kinds[kind].idle
            and _alike(own, tanker)
        ):
            insertion = station, stop.place + (behind < ahead), NO_TERMINAL, NO_TERMINAL
            offer_larger(state, rules.further, kind, stop.vehicle, insertion, cost, now, best)


@inline
def _alike(one: Tanker, other: Tanker) -> bool:
    same_ends = one.start == other.start and one.end == other.end
    return bool(same_ends and one.starts == other.starts and one.ends == other.ends)
