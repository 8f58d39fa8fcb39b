"""Where a station can go back in: into a trip, on a new trip, or on another vehicle."""

import numpy as np

from fdpbench.model.arrays import Ints

from ...common.clock import BUSY, DONE, LATEST, TimeSegment, duration, join
from ...common.compiled import inline, kernel, random_below, unsigned
from ...common.holds import OPEN_HOLD, loads
from ...common.rules import NO_TERMINAL, Tanker, at_end, at_loading, at_station
from .records import Place, Stop
from .state import CURRENT, NOBODY, State, after, before, onward, through


@inline
def _choose(
    best: Place, cost: float, vehicle: int, place: int, reloads: tuple[int, int] = (-1, -1)
) -> None:
    best.cost, best.vehicle, best.place, best.kind = cost, vehicle, place, NOBODY
    best.reload_before, best.reload_after = reloads


@kernel
def try_beside(state: State, station: int, others: Ints, most: int, best: Place) -> None:
    """Before and after each of the first `most` of `others` that are served."""
    rules, site, penalty = state.rules, state.rules.sites[station], state.totals[0].overload_penalty
    blink = random_below(state.rng, state.settings[0].blink)
    for rank in range(len(others)):
        other = unsigned(others[rank])
        stop = state.stops[other]
        if stop.vehicle == NOBODY or rank == blink:
            continue
        tanker = rules.tankers[unsigned(stop.vehicle)]
        if not rules.allowed[unsigned(tanker.kind), unsigned(station)]:
            continue
        excess = min(site.demand, stop.load + site.demand - tanker.capacity)
        surcharge = 0.0 if excess <= 0 else penalty * excess if tanker.hold == OPEN_HOLD else np.inf
        if surcharge < best.cost:
            _try_gaps(state, station, other, surcharge, best)
        most -= 1
        if not most:
            return


@inline
def _try_gaps(state: State, station: int, other: int, surcharge: float, best: Place) -> None:
    rules, stop, new = state.rules, state.stops[other], unsigned(station)
    tanker, legs = rules.tankers[unsigned(stop.vehicle)], rules.legs
    for side in range(2):
        tail = unsigned(other) if side else unsigned(stop.prev)
        head = unsigned(stop.next) if side else unsigned(other)
        cost = surcharge + tanker.factor * (legs[tail, new] + legs[new, head] - legs[tail, head])
        if cost < best.cost and (
            not rules.timed or _in_time(state, station, stop, side, tail, head)
        ):
            trip = state.points[CURRENT, stop.vehicle, stop.first : stop.last + 1]
            if not loads(rules.holds, tanker.hold, stop.key + rules.sites[new].key, trip, station):
                return
            _choose(best, cost, stop.vehicle, stop.place + side)


@inline
def _in_time(state: State, station: int, stop: Stop, side: int, tail: int, head: int) -> bool:
    rules, site = state.rules, state.rules.sites[unsigned(station)]
    so_far = _so_far(state, stop, side, site.ready)
    so_far = join(so_far, rules.times[tail, unsigned(station)], at_station(site))
    so_far = join(
        so_far, rules.times[unsigned(station), head], after(stop) if side else onward(stop)
    )
    return bool(duration(so_far) <= rules.tankers[unsigned(stop.vehicle)].max_duration)


@inline
def _so_far(state: State, stop: Stop, side: int, ready: float) -> TimeSegment:
    """The segment before the stop or through it, if its trip may not load before `ready`."""
    so_far = through(stop) if side else before(stop)
    if ready <= stop.ready:
        return so_far
    done = max(so_far[DONE], ready + (stop.since if side else stop.since_before))
    opener = state.stops[state.points[CURRENT, stop.vehicle, stop.first]]
    return so_far[BUSY], done if ready <= opener.load_latest else np.inf, so_far[LATEST]


@kernel
def try_reloads(state: State, station: int, other: int, side: int, best: Place) -> None:
    """In the gap before or after `other`, with a reload before the station or after it."""
    rules, stop, n = state.rules, state.stops[other], len(state.stops)
    tanker, legs = rules.tankers[stop.vehicle], rules.legs
    tail, head = (other, stop.next) if side else (stop.prev, other)
    for place in range(tanker.terminals):
        terminal = rules.terminals[tanker.kind, place]
        if tail < n:
            way = legs[tail, terminal] + legs[terminal, station] + legs[station, head]
            cost = tanker.factor * (way - legs[tail, head])
            if cost < best.cost and _opens_trip(state, station, other, side, terminal):
                _choose(best, cost, stop.vehicle, stop.place + side, (terminal, NO_TERMINAL))
        if head < n:
            way = legs[tail, station] + legs[station, terminal] + legs[terminal, head]
            cost = tanker.factor * (way - legs[tail, head])
            if cost < best.cost and _closes_trip(state, station, other, side, terminal):
                _choose(best, cost, stop.vehicle, stop.place + side, (NO_TERMINAL, terminal))


@inline
def _opens_trip(state: State, station: int, other: int, side: int, terminal: int) -> bool:
    """Whether a new trip can take the station, and then the rest of the old one."""
    rules, stop, site = state.rules, state.stops[other], state.rules.sites[station]
    tanker, times = rules.tankers[stop.vehicle], rules.times
    tail, head = (other, stop.next) if side else (stop.prev, other)
    load, key = _first_part(state, other, side)
    if stop.load - load + site.demand > tanker.capacity:
        return False
    if rules.timed:
        loading = at_loading(
            tanker, max(site.ready, stop.ready if head < len(state.stops) else 0.0)
        )
        so_far = join(through(stop) if side else before(stop), times[tail, terminal], loading)
        so_far = join(so_far, times[terminal, station], at_station(site))
        so_far = join(so_far, times[station, head], after(stop) if side else onward(stop))
        if duration(so_far) > tanker.max_duration:
            return False
    rest = state.points[CURRENT, stop.vehicle, stop.place + side : stop.last + 1]
    return loads(rules.holds, tanker.hold, stop.key - key + site.key, rest, station)


@inline
def _closes_trip(state: State, station: int, other: int, side: int, terminal: int) -> bool:
    """Whether the old trip can end with the station, and a new one take its rest."""
    rules, stop, site = state.rules, state.stops[other], state.rules.sites[station]
    tanker, times = rules.tankers[stop.vehicle], rules.times
    tail, head = (other, stop.next) if side else (stop.prev, other)
    load, key = _first_part(state, other, side)
    if load + site.demand > tanker.capacity:
        return False
    if rules.timed:
        so_far = _so_far(state, stop, side, site.ready)
        if stop.place + side == 0:
            so_far = at_loading(tanker, site.ready)
        so_far = join(so_far, times[tail, station], at_station(site))
        so_far = join(so_far, times[station, terminal], at_loading(tanker, stop.ready))
        so_far = join(so_far, times[terminal, head], after(stop) if side else onward(stop))
        if duration(so_far) > tanker.max_duration:
            return False
    start = state.points[CURRENT, stop.vehicle, stop.first : stop.place + side]
    return loads(rules.holds, tanker.hold, key + site.key, start, station)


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
        way = rules.legs[tanker.start, station] + rules.legs[station, tanker.end]
        cost = discount * (tanker.fixed + tanker.factor * way)
        if cost < best.cost:
            so_far = at_loading(tanker, site.ready)
            so_far = join(so_far, rules.times[tanker.start, station], at_station(site))
            so_far = join(so_far, rules.times[station, tanker.end], at_end(tanker))
            nothing = state.points[CURRENT, 0, :0]
            if duration(so_far) <= tanker.max_duration and loads(
                rules.holds, tanker.hold, site.key, nothing, station
            ):
                _choose(best, cost, NOBODY, 0)
                best.kind = kind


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
        ahead = ahead if _in_time(state, station, stop, 0, stop.prev, other) else np.inf
        behind = behind if _in_time(state, station, stop, 1, other, stop.next) else np.inf
    now = own.fixed + own.factor * route.length + state.totals[0].overload_penalty * route.overload
    for kind in range(len(state.kinds)):
        tanker = rules.tankers[state.kinds[kind].example]
        cost = tanker.fixed + tanker.factor * (route.length + min(ahead, behind)) - now
        if (
            cost < best.cost
            and load <= tanker.capacity
            and state.kinds[kind].idle
            and _alike(own, tanker)
        ):
            _choose(best, cost, stop.vehicle, stop.place + (behind < ahead))
            best.kind = kind


@inline
def _alike(one: Tanker, other: Tanker) -> bool:
    same_ends = one.start == other.start and one.end == other.end
    return bool(same_ends and one.starts == other.starts and one.ends == other.ends)
