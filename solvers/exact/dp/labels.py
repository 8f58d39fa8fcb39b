"""The labels of `dp` under the tanker rules, and which of them are worth keeping.

A label is a part of a route. Labels with the same stations and ends share a bucket, which keeps
those that no other dominates, by being as good in every respect. Each choice of windows, and of
the leg with the break, is a label of its own.
"""

from typing import NamedTuple, TypeAlias

import numpy as np

from fdpbench.model.arrays import Bools, Ints

from ...common.clock import NEVER, TimeSegment, duration
from ...common.compiled import inline, kernel
from ...common.records import Index, Record, Records
from ...common.rules import Further, Rules, Tanker

NO_LABEL = -1

Origin: TypeAlias = tuple[int, int, int, int]
"""The `earlier`, `trip`, `point` and `trips` of a new label."""


class Label(Record):
    """A path, a whole trip, a route of whole trips, or an empty vehicle's first drive."""

    following: int
    """The next label in its bucket, or NO_LABEL."""
    earlier: int
    """The label that it extends, or NO_LABEL."""
    trip: int
    """The label of the trip that it adds to that one; NO_LABEL if it adds a leg."""
    point: int
    """Where it ends."""
    trips: Index
    """How many trips a route has; 0 for a path or a single trip."""
    rested: bool
    """Whether the driver's break lies on one of its legs."""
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
    """How much of the pool has been drawn on."""
    spare: int
    """The first in a list of dominated labels, whose room is used again, or NO_LABEL."""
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
def tanker_of(tables: Tables) -> Tanker:
    return tables.rules.tankers[tables.tally[0].vehicle]


@inline
def segment_of(label: Label) -> TimeSegment:
    return label.busy, label.done, label.latest


@kernel
def offer(
    tables: Tables, bucket: Ints, cost: float, segment: TimeSegment, rested: bool, origin: Origin
) -> None:
    """`bucket[0]` is its first label. None of its labels may have been extended yet."""
    labels, tally, tanker = tables.labels, tables.tally[0], tanker_of(tables)
    trips = origin[3]
    if cost == np.inf or duration(segment) > tanker.max_duration:
        return
    if not tables.rules.timed:
        segment = 0.0, 0.0, NEVER
    elif trips and tanker.max_duration == NEVER:
        segment = _without_a_limit(tables.rules.further, tanker, segment, rested)
    busy, done, latest = segment
    place, before = bucket[0], NO_LABEL
    while place != NO_LABEL:
        old = labels[place]
        following = old.following
        if (
            old.cost <= cost
            and old.busy <= busy
            and old.done <= done
            and old.latest >= latest
            and old.trips <= trips
            and old.rested == rested
        ):
            return
        if (
            cost <= old.cost
            and busy <= old.busy
            and done <= old.done
            and latest >= old.latest
            and trips <= old.trips
            and rested == old.rested
        ):
            if before == NO_LABEL:
                bucket[0] = following
            else:
                labels[before].following = following
            old.following, tally.spare = tally.spare, place
        else:
            before = place
        place = following
    place = _room_for_one(tables)
    if place != NO_LABEL:
        new = labels[place]
        new.cost, new.busy, new.done, new.latest, new.rested = cost, busy, done, latest, rested
        new.earlier, new.trip, new.point, new.trips = origin
        new.following, bucket[0] = bucket[0], place


@inline
def _without_a_limit(
    further: Further | None, tanker: Tanker, route: TimeSegment, rested: bool
) -> TimeSegment:
    """A route without a `max_duration` may as well begin at once, so only its end matters.

    But its duration counts while it may yet do without its break. Once it is too long for that,
    it only has to stay so.
    """
    _, done, _ = route
    if further is not None and tanker.break_minutes and not rested:
        too_long = duration(route) > tanker.break_above
        return (tanker.break_above + 1, done, NEVER) if too_long else route
    return 0.0, done, NEVER


@inline
def _room_for_one(tables: Tables) -> int:
    tally = tables.tally[0]
    place = tally.spare
    if place != NO_LABEL:
        tally.spare = tables.labels[place].following
    elif tally.labels < len(tables.labels):
        place = tally.labels
        tally.labels += 1
    else:
        tally.overflow = True
    return place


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
