"""Where a station can go back in: into a trip, on a new trip, or on another vehicle."""

from typing import Any

import numpy as np

from ...common.clock import BUSY, DONE, LATEST, Stretch, duration, join
from ...common.compiled import inline, kernel, random_below, unsigned
from ...common.holds import OPEN_HOLD, loads
from ...common.rules import NO_TERMINAL, at_end, at_loading, at_station, record
from .state import CURRENT, IDLE, NOBODY, Day, after, before, onward, through

PLACE = record("vehicle place reload_before reload_after kind", "cost")
"""A reload may come before or after the station. With a `kind`, the route takes such a vehicle."""


@inline
def _choose(
    best: Any, cost: float, vehicle: int, place: int, reloads: tuple[int, int] = (-1, -1)
) -> None:
    best.cost, best.vehicle, best.place, best.kind = cost, vehicle, place, NOBODY
    best.reload_before, best.reload_after = reloads


@kernel
def try_beside(day: Day, station: int, others: Any, most: int, best: Any) -> None:
    """Before and after each of the first `most` of `others` that are served."""
    rules, site, price = day.rules, day.rules.sites[station], day.tally[0].price
    blink = random_below(day.rng, day.settings[0].blink)
    for rank in range(len(others)):
        other = unsigned(others[rank])
        stop = day.stops[other]
        if stop.vehicle == NOBODY or rank == blink:
            continue
        tanker = rules.tankers[unsigned(stop.vehicle)]
        if not rules.allowed[unsigned(tanker.kind), unsigned(station)]:
            continue
        excess = min(site.demand, stop.load + site.demand - tanker.capacity)
        fine = 0.0 if excess <= 0 else price * excess if tanker.hold == OPEN_HOLD else np.inf
        if fine < best.cost:
            _try_gaps(day, station, other, fine, best)
        most -= 1
        if not most:
            return


@inline
def _try_gaps(day: Day, station: int, other: int, fine: float, best: Any) -> None:
    rules, stop, new = day.rules, day.stops[other], unsigned(station)
    tanker, legs = rules.tankers[unsigned(stop.vehicle)], rules.legs
    for side in range(2):
        tail = unsigned(other) if side else unsigned(stop.prev)
        head = unsigned(stop.next) if side else unsigned(other)
        cost = fine + tanker.factor * (legs[tail, new] + legs[new, head] - legs[tail, head])
        if cost < best.cost and (not rules.timed or _in_time(day, station, stop, side, tail, head)):
            trip = day.points[CURRENT, stop.vehicle, stop.first : stop.last + 1]
            if not loads(rules.holds, tanker.hold, stop.key + rules.sites[new].key, trip, station):
                return
            _choose(best, cost, stop.vehicle, stop.place + side)


@inline
def _in_time(day: Day, station: int, stop: Any, side: int, tail: int, head: int) -> bool:
    rules, site = day.rules, day.rules.sites[unsigned(station)]
    so_far = _so_far(day, stop, side, site.ready)
    so_far = join(so_far, rules.times[tail, unsigned(station)], at_station(site))
    so_far = join(
        so_far, rules.times[unsigned(station), head], after(stop) if side else onward(stop)
    )
    return bool(duration(so_far) <= rules.tankers[unsigned(stop.vehicle)].max_duration)


@inline
def _so_far(day: Day, stop: Any, side: int, ready: float) -> Stretch:
    """The stretch before the stop or through it, if its trip may not load before `ready`."""
    so_far = through(stop) if side else before(stop)
    if ready <= stop.ready:
        return so_far
    done = max(so_far[DONE], ready + (stop.since if side else stop.since_before))
    opener = day.stops[day.points[CURRENT, stop.vehicle, stop.first]]
    return so_far[BUSY], done if ready <= opener.load_latest else np.inf, so_far[LATEST]


@kernel
def try_reloads(day: Day, station: int, other: int, side: int, best: Any) -> None:
    """In the gap before or after `other`, with a reload before the station or after it."""
    rules, stop, n = day.rules, day.stops[other], len(day.stops)
    tanker, legs = rules.tankers[stop.vehicle], rules.legs
    tail, head = (other, stop.next) if side else (stop.prev, other)
    for place in range(tanker.terminals):
        terminal = rules.terminals[tanker.kind, place]
        if tail < n:
            way = legs[tail, terminal] + legs[terminal, station] + legs[station, head]
            cost = tanker.factor * (way - legs[tail, head])
            if cost < best.cost and _opens_trip(day, station, other, side, terminal):
                _choose(best, cost, stop.vehicle, stop.place + side, (terminal, NO_TERMINAL))
        if head < n:
            way = legs[tail, station] + legs[station, terminal] + legs[terminal, head]
            cost = tanker.factor * (way - legs[tail, head])
            if cost < best.cost and _closes_trip(day, station, other, side, terminal):
                _choose(best, cost, stop.vehicle, stop.place + side, (NO_TERMINAL, terminal))


@inline
def _opens_trip(day: Day, station: int, other: int, side: int, terminal: int) -> bool:
    """Whether a new trip can take the station, and then the rest of the old one."""
    rules, stop, site = day.rules, day.stops[other], day.rules.sites[station]
    tanker, times = rules.tankers[stop.vehicle], rules.times
    tail, head = (other, stop.next) if side else (stop.prev, other)
    load, key = _first_part(day, other, side)
    if stop.load - load + site.demand > tanker.capacity:
        return False
    if rules.timed:
        loading = at_loading(tanker, max(site.ready, stop.ready if head < len(day.stops) else 0.0))
        so_far = join(through(stop) if side else before(stop), times[tail, terminal], loading)
        so_far = join(so_far, times[terminal, station], at_station(site))
        so_far = join(so_far, times[station, head], after(stop) if side else onward(stop))
        if duration(so_far) > tanker.max_duration:
            return False
    rest = day.points[CURRENT, stop.vehicle, stop.place + side : stop.last + 1]
    return loads(rules.holds, tanker.hold, stop.key - key + site.key, rest, station)


@inline
def _closes_trip(day: Day, station: int, other: int, side: int, terminal: int) -> bool:
    """Whether the old trip can end with the station, and a new one take its rest."""
    rules, stop, site = day.rules, day.stops[other], day.rules.sites[station]
    tanker, times = rules.tankers[stop.vehicle], rules.times
    tail, head = (other, stop.next) if side else (stop.prev, other)
    load, key = _first_part(day, other, side)
    if load + site.demand > tanker.capacity:
        return False
    if rules.timed:
        so_far = _so_far(day, stop, side, site.ready)
        if stop.place + side == 0:
            so_far = at_loading(tanker, site.ready)
        so_far = join(so_far, times[tail, station], at_station(site))
        so_far = join(so_far, times[station, terminal], at_loading(tanker, stop.ready))
        so_far = join(so_far, times[terminal, head], after(stop) if side else onward(stop))
        if duration(so_far) > tanker.max_duration:
            return False
    start = day.points[CURRENT, stop.vehicle, stop.first : stop.place + side]
    return loads(rules.holds, tanker.hold, key + site.key, start, station)


@inline
def _first_part(day: Day, other: int, side: int) -> tuple[int, int]:
    """The load and the key of the trip's stops before the gap."""
    stop, site = day.stops[other], day.rules.sites[other]
    return stop.carried - site.demand * (1 - side), stop.carried_key - site.key * (1 - side)


@kernel
def try_idle(day: Day, station: int, discount: float, best: Any) -> None:
    """On a route of its own, whose cost counts times `discount`."""
    rules, site = day.rules, day.rules.sites[station]
    offset = random_below(day.rng, len(day.fleet))
    for turn in range(len(day.fleet)):
        kind = turn + offset - len(day.fleet) * (turn + offset >= len(day.fleet))
        if not (day.fleet[kind, IDLE] and rules.allowed[kind, station]):
            continue
        tanker = rules.tankers[day.fleet[kind, -1]]
        way = rules.legs[tanker.start, station] + rules.legs[station, tanker.end]
        cost = discount * (tanker.fixed + tanker.factor * way)
        if cost < best.cost:
            so_far = at_loading(tanker, site.ready)
            so_far = join(so_far, rules.times[tanker.start, station], at_station(site))
            so_far = join(so_far, rules.times[station, tanker.end], at_end(tanker))
            nothing = day.points[CURRENT, 0, :0]
            if duration(so_far) <= tanker.max_duration and loads(
                rules.holds, tanker.hold, site.key, nothing, station
            ):
                _choose(best, cost, NOBODY, 0)
                best.kind = kind


@kernel
def try_larger(day: Day, station: int, other: int, best: Any) -> None:
    """Beside `other`, with its whole route moved to an idle vehicle that has the room.

    Only the load and the cost are looked at. A step that breaks another rule is undone.
    """
    rules, stop, legs = day.rules, day.stops[other], day.rules.legs
    route, own = day.routes[stop.vehicle], rules.tankers[stop.vehicle]
    load = stop.load + rules.sites[station].demand
    ahead = legs[stop.prev, station] + legs[station, other] - legs[stop.prev, other]
    behind = legs[other, station] + legs[station, stop.next] - legs[other, stop.next]
    if rules.timed:
        ahead = ahead if _in_time(day, station, stop, 0, stop.prev, other) else np.inf
        behind = behind if _in_time(day, station, stop, 1, other, stop.next) else np.inf
    now = own.fixed + own.factor * route.length + day.tally[0].price * route.overload
    for kind in range(len(day.fleet)):
        tanker = rules.tankers[day.fleet[kind, -1]]
        cost = tanker.fixed + tanker.factor * (route.length + min(ahead, behind)) - now
        if (
            cost < best.cost
            and load <= tanker.capacity
            and day.fleet[kind, IDLE]
            and _alike(own, tanker)
        ):
            _choose(best, cost, stop.vehicle, stop.place + (behind < ahead))
            best.kind = kind


@inline
def _alike(one: Any, other: Any) -> bool:
    same_ends = one.start == other.start and one.end == other.end
    return bool(same_ends and one.starts == other.starts and one.ends == other.ends)
