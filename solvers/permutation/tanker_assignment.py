"""The assignment scheme under the tanker rules.

Its steps are the paper's. A vehicle suits a station if it can append it under every rule and still
end in time: to the trip in hand or, failing that, to a new trip from the cheapest terminal.

Times are judged in constant time, with each station's windows taken as one. Under several windows,
terminals or breaks that only rules a way out, and a way that passes is judged on the whole route.
"""

import numpy as np

from fdpbench.model.arrays import Ints

from ..common.clock import BUSY, NEVER, TimeSegment, duration, join
from ..common.compiled import Rng, inline, kernel, random_below, signed
from ..common.holds import loads
from ..common.rules import Further, Rules, Tanker, at_end, at_loading, at_station
from ..common.timetable import minutes_late
from .draft import (
    NOBODY,
    Draft,
    Scheme,
    searched,
    searched_far,
    serves_neighbour,
)
from .neighbourhood import FAR, HOP_SHIFT

UNSUITED, SAME_TRIP = -2, -1
"""The ways to append a station. Any other is the point at which a new trip loads."""


@inline
def assign(scheme: Scheme, rules: Rules, draft: Draft, order: Ints, rng: Rng) -> None:
    for station in order:
        vehicle = _roomiest(scheme, rules, draft, station)
        if vehicle == NOBODY:
            vehicle = _by_search(scheme, rules, draft, station, rng)
        if vehicle != NOBODY:
            _append(rules, draft, vehicle, station, _way(rules, draft, vehicle, station))


@inline
def _roomiest(scheme: Scheme, rules: Rules, draft: Draft, station: int) -> int:
    """Room is that of the trip in hand. One that needs a new trip for the station has none."""
    best, most = NOBODY, -2
    for vehicle in range(len(draft.fleet)):
        room = draft.fleet[vehicle].room
        if room > most and serves_neighbour(scheme, draft, vehicle, station):
            way = _way(rules, draft, vehicle, station)
            room = room if way == SAME_TRIP else -1
            if way != UNSUITED and room > most:
                best, most = vehicle, room
    return best


@inline
def _by_search(scheme: Scheme, rules: Rules, draft: Draft, station: int, rng: Rng) -> int:
    nearest, least, closeness = NOBODY, FAR, scheme.closeness[station]
    for vehicle in range(len(draft.fleet)):
        own = FAR
        for stop in draft.stops[vehicle, : draft.fleet[vehicle].length]:
            own = min(own, closeness[stop]) if stop < len(closeness) else own
        if own < least and _way(rules, draft, vehicle, station) != UNSUITED:
            nearest, least = vehicle, own
    if scheme.near_radius and searched(draft, least >> HOP_SHIFT <= scheme.near_radius):
        return nearest
    idle, seen = NOBODY, 0
    for vehicle in range(len(draft.fleet)):
        if not draft.fleet[vehicle].length and _way(rules, draft, vehicle, station) != UNSUITED:
            seen += 1
            idle = vehicle if random_below(rng, seen) == 0 else idle
    if idle != NOBODY:
        return idle
    return nearest if searched_far(draft, least >> HOP_SHIFT <= scheme.far_radius) else NOBODY


@kernel
def _way(rules: Rules, draft: Draft, vehicle: int, station: int) -> int:
    tanker, site, own = rules.tankers[vehicle], rules.sites[station], draft.progress[vehicle]
    size, last = draft.fleet[vehicle].length, draft.fleet[vehicle].last
    if not rules.allowed[tanker.kind, station]:
        return UNSUITED
    first = own.first if size else 0
    trip = draft.stops[vehicle, first:size]
    if (
        size
        and site.demand <= draft.fleet[vehicle].room
        and _in_time(rules, draft, vehicle, station, SAME_TRIP)
        and loads(rules.holds, tanker.hold, own.key + site.key, trip, station)
        and _keeps_further(rules, rules.further, draft, vehicle, station, SAME_TRIP)
    ):
        return SAME_TRIP
    best, least = UNSUITED, np.inf
    reloads = tanker.terminals if not size or own.trips < tanker.trips else 0
    at_start = not size and not _starts_empty(rules.further, tanker)
    for place in range(1 if at_start else reloads):
        terminal = last if at_start else rules.terminals[tanker.kind, place]
        cost = rules.legs[last, terminal] + rules.legs[terminal, station]
        if (
            cost < least
            and _in_time(rules, draft, vehicle, station, terminal)
            and _keeps_further(rules, rules.further, draft, vehicle, station, terminal)
        ):
            best, least = terminal, cost
    fits = best != UNSUITED and loads(rules.holds, tanker.hold, site.key, trip[:0], station)
    return best if fits else UNSUITED


@inline
def _starts_empty(further: Further | None, tanker: Tanker) -> bool:
    return further is not None and tanker.starts_empty


@inline
def _keeps_further(
    rules: Rules, further: Further | None, draft: Draft, vehicle: int, station: int, way: int
) -> bool:
    """Windows, terminals and the break. The longer route is tried out in the row of its stops."""
    if further is not None:
        tanker, stops = rules.tankers[vehicle], draft.stops[vehicle]
        size, terminal = draft.fleet[vehicle].length, signed(way)
        if way == SAME_TRIP:
            first = draft.progress[vehicle].first
            terminal = signed(stops[first - 1]) if first else tanker.start
        elif size or tanker.starts_empty:
            stops[size] = terminal
            size += 1
        if not further.supplies[terminal - len(rules.sites), station]:
            return False
        stops[size] = station
        loads_first = signed(stops[0]) if tanker.starts_empty else tanker.start
        route = stops[(1 if tanker.starts_empty else 0) : size + 1]
        return minutes_late(rules, further, tanker, loads_first, route) == 0
    return True


@inline
def _in_time(rules: Rules, draft: Draft, vehicle: int, station: int, way: int) -> bool:
    tanker, tail = rules.tankers[vehicle], draft.fleet[vehicle].last if way == SAME_TRIP else way
    so_far = _until_leaving(rules, draft, vehicle, rules.sites[station].ready, way)
    so_far = join(so_far, rules.times[tail, station], at_station(rules.sites[station]))
    so_far = join(so_far, rules.times[station, tanker.end], at_end(tanker))
    return bool(duration(so_far) <= tanker.max_duration)


@inline
def _until_leaving(rules: Rules, draft: Draft, vehicle: int, ready: float, way: int) -> TimeSegment:
    """From the start until the vehicle leaves for a station that is `ready` then."""
    tanker, own = rules.tankers[vehicle], draft.progress[vehicle]
    if not draft.fleet[vehicle].length:
        return at_loading(tanker, ready)
    if way != SAME_TRIP:
        drive = rules.times[draft.fleet[vehicle].last, way]
        return join((own.busy, own.done, own.latest), drive, at_loading(tanker, ready))
    done = max(own.done, ready + own.since) if ready <= own.load_latest else np.inf
    return own.busy, done, own.latest


@inline
def _append(rules: Rules, draft: Draft, vehicle: int, station: int, way: int) -> None:
    tanker, site, own = rules.tankers[vehicle], rules.sites[station], draft.progress[vehicle]
    route, so_far = draft.fleet[vehicle], _until_leaving(rules, draft, vehicle, site.ready, way)
    if way != SAME_TRIP:
        _open_trip(rules, draft, vehicle, way)
    drive = rules.times[route.last, station]
    own.busy, own.done, own.latest = join(so_far, drive, at_station(site))
    own.load_latest = min(own.load_latest, site.closes - own.since - drive)
    own.since += own.busy - so_far[BUSY]
    own.key += site.key
    own.served += 1
    own.service += site.service
    route.room -= site.demand
    draft.members[vehicle, station >> 6] |= 1 << (station & 63)
    _drive_to(rules, draft, vehicle, tanker, station)


@inline
def _open_trip(rules: Rules, draft: Draft, vehicle: int, terminal: int) -> None:
    tanker, own, route = rules.tankers[vehicle], draft.progress[vehicle], draft.fleet[vehicle]
    if route.length:
        _drive_to(rules, draft, vehicle, tanker, terminal)
    else:
        own.served, own.trips, own.service = 0, 0, 0.0
        draft.travel[0] += tanker.fixed
        if _starts_empty(rules.further, tanker):
            _drive_to(rules, draft, vehicle, tanker, terminal)
    own.trips, own.first, own.key, route.room = own.trips + 1, route.length, 0, tanker.capacity
    own.since, own.load_latest = tanker.load_time, NEVER


@inline
def _drive_to(rules: Rules, draft: Draft, vehicle: int, tanker: Tanker, point: int) -> None:
    route = draft.fleet[vehicle]
    draft.travel[0] += tanker.factor * rules.legs[route.last, point]
    draft.stops[vehicle, route.length], route.last = point, point
    route.length += 1


@inline
def served_and_cost(rules: Rules, draft: Draft) -> tuple[int, float]:
    served, cost = 0, draft.travel[0]
    for vehicle in range(len(draft.fleet)):
        if draft.fleet[vehicle].length:
            tanker, own = rules.tankers[vehicle], draft.progress[vehicle]
            served += own.served
            cost += own.service + tanker.factor * rules.legs[draft.fleet[vehicle].last, tanker.end]
    return served, cost
