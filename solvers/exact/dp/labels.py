"""The kernels of `dp` under the tanker rules: every route that no other beats in cost and time.

A label is a part of a route. Labels with the same stations and ends share a bucket, which keeps
those that no other dominates, by being as good in every respect.
"""

from typing import NamedTuple

import numpy as np

from fdpbench.model.arrays import Bools, Ints

from ...common.clock import NEVER, TimeSegment, duration, join, stay
from ...common.compiled import inline, kernel, signed
from ...common.holds import loads
from ...common.records import Record, Records
from ...common.rules import Rules, at_end, at_loading, at_station

NO_LABEL = -1


class Label(Record):
    """A path, a whole trip, or a route of whole trips."""

    following: int
    """The next label in its bucket, or NO_LABEL."""
    earlier: int
    """The label that it extends, or NO_LABEL."""
    trip: int
    """The label of the trip that it adds to that one; NO_LABEL if it adds a leg."""
    point: int
    """Where it ends."""
    trips: int
    """How many trips a route has; 0 for a path or a single trip."""
    cost: float
    """The sum of its legs."""
    busy: float
    """BUSY of its time-window segment."""
    done: float
    """DONE of that segment."""
    latest: float
    """LATEST of that segment."""


class Tally(Record):
    labels: int
    """How many labels are in use."""
    overflow: bool
    """Whether a label was lost for lack of room."""
    vehicle: int
    """The vehicle whose routes these are."""


class Tables(NamedTuple):
    """The depots of a vehicle are its terminals, and last its start or its end."""

    rules: Rules
    labels: Records[Label]
    """The pool that all buckets draw on."""
    tally: Records[Tally]
    """One record."""
    loadable: Bools
    """For each set, whether it can be one trip's load."""
    paths: Ints
    """Buckets by depot, set and last stop: from the beginning of a loading through that stop."""
    trips: Ints
    """Buckets by depot, set and next depot: a whole trip."""
    routes: Ints
    """Buckets by set and depot: whole trips from the start."""
    members: Ints
    """Scratch: the stations of a set."""


@inline
def _segment(label: Label) -> TimeSegment:
    return label.busy, label.done, label.latest


@kernel
def _offer(
    tables: Tables,
    bucket: Ints,
    cost: float,
    segment: TimeSegment,
    origin: tuple[int, int, int, int],
) -> None:
    """`bucket[0]` is its first label. `origin` is the new one's earlier, trip, point, trips."""
    labels, tally, (busy, done, latest) = tables.labels, tables.tally[0], segment
    longest = tables.rules.tankers[tally.vehicle].max_duration
    trips = origin[3]
    if cost == np.inf or duration(segment) > longest:
        return
    if not tables.rules.timed:
        busy, done, latest = 0.0, 0.0, NEVER
    elif trips and longest == NEVER:  # a route without a limit may as well begin at once
        busy, latest = 0.0, NEVER
    place, before = bucket[0], NO_LABEL
    while place != NO_LABEL:
        old = labels[place]
        if (
            old.cost <= cost
            and old.busy <= busy
            and old.done <= done
            and old.latest >= latest
            and old.trips <= trips
        ):
            return
        if (
            cost <= old.cost
            and busy <= old.busy
            and done <= old.done
            and latest >= old.latest
            and trips <= old.trips
        ):
            if before == NO_LABEL:
                bucket[0] = old.following
            else:
                labels[before].following = old.following
        else:
            before = place
        place = old.following
    if tally.labels == len(labels):
        tally.overflow = True
        return
    new = labels[tally.labels]
    new.cost, new.busy, new.done, new.latest = cost, busy, done, latest
    new.earlier, new.trip, new.point, new.trips = origin
    new.following, bucket[0] = bucket[0], tally.labels
    tally.labels += 1


@inline
def _depot(tables: Tables, number: int, otherwise: int) -> int:
    tanker = tables.rules.tankers[tables.tally[0].vehicle]
    return (
        int(tables.rules.terminals[tanker.kind, number]) if number < tanker.terminals else otherwise
    )


@kernel
def make_trips(tables: Tables, begin: int, stop: int) -> None:
    """All trips through each set from `begin` to `stop`. Smaller sets must be done."""
    rules, tanker = tables.rules, tables.rules.tankers[tables.tally[0].vehicle]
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
                for last in members:
                    _extend_paths(tables, depot, subset, members, last)
                    _close_paths(tables, depot, subset, last, ready)


@inline
def _extend_paths(tables: Tables, depot: int, subset: int, members: Ints, last: int) -> None:
    rules, tanker = tables.rules, tables.rules.tankers[tables.tally[0].vehicle]
    bucket, visit = tables.paths[depot, subset, last:], at_station(rules.sites[last])
    if len(members) == 1:
        point = _depot(tables, depot, tanker.start)
        segment = join(at_loading(tanker, 0.0), rules.times[point, last], visit)
        _offer(
            tables,
            bucket,
            rules.legs[point, last],
            segment,
            (NO_LABEL, NO_LABEL, signed(last), 0),
        )
    for previous in members:
        place = tables.paths[depot, subset ^ (1 << last), previous]
        while place != NO_LABEL:
            old = tables.labels[place]
            segment = join(_segment(old), rules.times[previous, last], visit)
            cost = old.cost + rules.legs[previous, last]
            _offer(tables, bucket, cost, segment, (place, NO_LABEL, signed(last), 0))
            place = old.following


@inline
def _close_paths(tables: Tables, depot: int, subset: int, last: int, ready: float) -> None:
    rules, tanker = tables.rules, tables.rules.tankers[tables.tally[0].vehicle]
    place = tables.paths[depot, subset, last]
    while place != NO_LABEL:
        old = tables.labels[place]
        released = join(stay(max(ready, tanker.starts), NEVER, 0.0), 0.0, _segment(old))
        for goal in range(tanker.terminals + 1):
            point = _depot(tables, goal, tanker.end)
            segment = join(released, rules.times[last, point], at_end(tanker))
            cost = old.cost + rules.legs[last, point]
            _offer(
                tables,
                tables.trips[depot, subset, goal:],
                cost,
                segment,
                (place, NO_LABEL, point, 0),
            )
        place = old.following


@kernel
def make_routes(tables: Tables, begin: int, stop: int) -> None:
    """All routes through each set: one trip, or a route to a terminal and then a trip."""
    tanker = tables.rules.tankers[tables.tally[0].vehicle]
    for subset in range(max(1, begin), stop):
        _add_trip(tables, NO_LABEL, tanker.terminals, subset, subset)
        part = (subset - 1) & subset if tanker.terminals else 0
        while part:
            for depot in range(tanker.terminals if tables.loadable[part] else 0):
                place = tables.routes[subset ^ part, depot]
                while place != NO_LABEL:
                    _add_trip(tables, place, depot, part, subset)
                    place = tables.labels[place].following
            part = (part - 1) & subset


@kernel
def _add_trip(tables: Tables, earlier: int, depot: int, part: int, subset: int) -> None:
    tanker = tables.rules.tankers[tables.tally[0].vehicle]
    cost, so_far, trips = 0.0, stay(0.0, NEVER, 0.0), 1
    if earlier != NO_LABEL:
        route = tables.labels[earlier]
        cost, so_far, trips = route.cost, _segment(route), route.trips + 1
    for goal in range(tanker.terminals if trips == tanker.trips else 0, tanker.terminals + 1):
        place = tables.trips[depot, part, goal]
        while place != NO_LABEL:
            trip = tables.labels[place]
            segment, origin = join(so_far, 0.0, _segment(trip)), (earlier, place, trip.point, trips)
            _offer(tables, tables.routes[subset, goal:], cost + trip.cost, segment, origin)
            place = trip.following


@kernel
def cheapest_routes(tables: Tables, best: Ints) -> None:
    """The label of the cheapest whole route through each set."""
    for subset in range(len(best)):
        best[subset], place = NO_LABEL, tables.routes[subset, -1]
        while place != NO_LABEL:
            if (
                best[subset] == NO_LABEL
                or tables.labels[place].cost < tables.labels[best[subset]].cost
            ):
                best[subset] = place
            place = tables.labels[place].following
