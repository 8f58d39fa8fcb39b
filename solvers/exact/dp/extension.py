"""The kernels that extend labels: stops into paths, paths into trips, and trips into routes."""

from typing import TypeAlias

from fdpbench.model.arrays import Ints

from ...common.clock import DONE, NEVER, TimeSegment, duration, join, stay
from ...common.compiled import inline, kernel, signed
from ...common.holds import loads
from ...common.rules import (
    CLOSES,
    OPENS,
    Further,
    Tanker,
    at_end,
    at_loading,
    at_station,
    supplies,
)
from .labels import NO_LABEL, Origin, Tables, offer, segment_of, tanker_of

Way: TypeAlias = tuple[TimeSegment, bool, float]
"""The times up to a leg, whether they include the break, and the minutes of that leg."""


@inline
def _depot(tables: Tables, number: int, otherwise: int) -> int:
    tanker = tanker_of(tables)
    return (
        int(tables.rules.terminals[tanker.kind, number]) if number < tanker.terminals else otherwise
    )


@kernel
def make_trips(tables: Tables, begin: int, stop: int) -> None:
    """All trips through each set from `begin` to `stop`. Smaller sets must be done."""
    rules, tanker = tables.rules, tanker_of(tables)
    for subset in range(max(1, begin), stop):
        count, load, key, ready, allowed = 0, 0, 0, 0.0, True
        for station in range(len(rules.sites)):
            if subset >> station & 1:
                site, tables.members[count] = rules.sites[station], station
                count += 1
                load += site.demand
                key += site.key
                ready = max(ready, site.ready)
                allowed &= rules.allowed[tanker.kind, station]
        members = tables.members[:count]
        if (
            allowed
            and load <= tanker.capacity
            and loads(rules.holds, tanker.hold, key, members, -1)
        ):
            tables.loadable[subset] = True
            for depot in range(tanker.terminals + 1):
                if _may_load(tables, rules.further, depot, members):
                    for last in members:
                        _extend_paths(tables, depot, subset, members, last)
                        _close_paths(tables, depot, subset, last, ready)


@inline
def _may_load(tables: Tables, further: Further | None, depot: int, members: Ints) -> bool:
    if further is not None:
        tanker = tanker_of(tables)
        if tanker.starts_empty and depot == tanker.terminals:
            return False
        return supplies(tables.rules, further, _depot(tables, depot, tanker.start), members)
    return True


@inline
def _extend_paths(tables: Tables, depot: int, subset: int, members: Ints, last: int) -> None:
    rules, tanker = tables.rules, tanker_of(tables)
    bucket, station = tables.paths[depot, subset, last:], signed(last)
    if len(members) == 1:
        point = _depot(tables, depot, tanker.start)
        loading, leg = _loading(rules.further, tanker, point), rules.legs[point, last]
        drive, origin = rules.times[point, last], (NO_LABEL, NO_LABEL, station, 0)
        _unload(tables, rules.further, bucket, leg, (loading, False, drive), origin)
    for previous in members:
        place = tables.paths[depot, subset ^ (1 << last), previous]
        while place != NO_LABEL:
            old = tables.labels[place]
            cost = old.cost + rules.legs[previous, last]
            way = segment_of(old), old.rested, rules.times[previous, last]
            _unload(tables, rules.further, bucket, cost, way, (place, NO_LABEL, station, 0))
            place = old.following


@inline
def _loading(further: Further | None, tanker: Tanker, point: int) -> TimeSegment:
    """`_close_paths` finds out if the terminal closes before the shift, or before `ready`."""
    if further is not None:
        hours = further.windows[point, 0]
        return stay(max(tanker.starts, hours[OPENS]), hours[CLOSES], tanker.load_time)
    return at_loading(tanker, 0.0)


@inline
def _unload(
    tables: Tables, further: Further | None, bucket: Ints, cost: float, way: Way, origin: Origin
) -> None:
    """Offer the call at a station in each of its windows."""
    station = origin[2]
    site = tables.rules.sites[station]
    if further is not None:
        for window in range(further.last_window[station] + 1):
            hours = further.windows[station, window]
            call = stay(hours[OPENS], hours[CLOSES], site.takes)
            _arrive(tables, further, bucket, cost, way, call, origin)
    else:
        _arrive(tables, further, bucket, cost, way, at_station(site), origin)


@inline
def _arrive(
    tables: Tables,
    further: Further | None,
    bucket: Ints,
    cost: float,
    way: Way,
    call: TimeSegment,
    origin: Origin,
) -> None:
    """Offer the call after a plain leg, and after a leg with the break."""
    (so_far, rested, drive), tanker = way, tanker_of(tables)
    offer(tables, bucket, cost, join(so_far, drive, call), rested, origin)
    if further is not None and tanker.break_minutes and not rested:
        minutes = tanker.break_minutes
        leg = drive + minutes, tanker.break_opens + minutes, tanker.break_closes
        offer(tables, bucket, cost, join(join(so_far, 0.0, leg), 0.0, call), not rested, origin)


@inline
def _close_paths(tables: Tables, depot: int, subset: int, last: int, ready: float) -> None:
    rules, tanker = tables.rules, tanker_of(tables)
    place = tables.paths[depot, subset, last]
    while place != NO_LABEL:
        old = tables.labels[place]
        released = join(stay(max(ready, tanker.starts), NEVER, 0.0), 0.0, segment_of(old))
        for goal in range(_first_goal(tanker, 1), tanker.terminals + 1):
            point, bucket = _depot(tables, goal, tanker.end), tables.trips[depot, subset, goal:]
            cost, origin = old.cost + rules.legs[last, point], (place, NO_LABEL, point, 0)
            way = released, old.rested, rules.times[last, point]
            _arrive(tables, rules.further, bucket, cost, way, at_end(tanker), origin)
        place = old.following


@inline
def _first_goal(tanker: Tanker, trips: int) -> int:
    """The last trip that a vehicle may make leads to its end, and to no terminal."""
    return tanker.terminals if trips == tanker.trips else 0


@kernel
def make_first_drives(tables: Tables) -> None:
    """For a vehicle that starts empty: the routes through no station, to each terminal."""
    rules, tanker = tables.rules, tanker_of(tables)
    for depot in range(tanker.terminals if tanker.starts_empty else 0):
        point, bucket = _depot(tables, depot, tanker.start), tables.routes[0, depot:]
        way = stay(tanker.starts, NEVER, 0.0), False, rules.times[tanker.start, point]
        cost, origin = rules.legs[tanker.start, point], (NO_LABEL, NO_LABEL, point, 0)
        _arrive(tables, rules.further, bucket, cost, way, at_end(tanker), origin)


@kernel
def make_routes(tables: Tables, begin: int, stop: int) -> None:
    """All routes through each set: one trip, or a route to a terminal and then a trip."""
    tanker = tanker_of(tables)
    for subset in range(max(1, begin), stop):
        _add_trip(tables, NO_LABEL, tanker.terminals, subset, subset)
        part = subset
        while part:
            for depot in range(tanker.terminals if tables.loadable[part] else 0):
                place = tables.routes[subset ^ part, depot]
                while place != NO_LABEL:
                    _add_trip(tables, place, depot, part, subset)
                    place = tables.labels[place].following
            part = (part - 1) & subset if tanker.trips > 1 else 0


@kernel
def _add_trip(tables: Tables, earlier: int, depot: int, part: int, subset: int) -> None:
    tanker = tanker_of(tables)
    cost, so_far, trips, had_break = 0.0, stay(0.0, NEVER, 0.0), 1, False
    if earlier != NO_LABEL:
        route = tables.labels[earlier]
        cost, so_far, had_break = route.cost, segment_of(route), route.rested
        trips = signed(route.trips) + 1
    for goal in range(_first_goal(tanker, trips), tanker.terminals + 1):
        place, bucket = tables.trips[depot, part, goal], tables.routes[subset, goal:]
        while place != NO_LABEL:
            trip = tables.labels[place]
            segment, breaks = join(so_far, 0.0, segment_of(trip)), had_break + trip.rested
            if _keeps_the_break(tables.rules.further, tanker, segment, breaks, goal):
                origin = earlier, place, trip.point, trips
                offer(tables, bucket, cost + trip.cost, segment, breaks > 0, origin)
            place = trip.following


@inline
def _keeps_the_break(
    further: Further | None, tanker: Tanker, route: TimeSegment, breaks: int, goal: int
) -> bool:
    """Whether the route has its one break, needs none so far, or can still take it."""
    if further is not None:
        if breaks:
            return breaks == 1
        still_can = goal < tanker.terminals and route[DONE] <= tanker.break_closes
        return still_can or duration(route) <= tanker.break_above
    return True
