"""What the assignment scheme knows of a problem, and the routes that it is building."""

import math
from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats, Ints

from ..common.compiled import inline, unsigned
from ..common.records import Record, Records, new_records
from ..common.rules import Rules, new_rules
from ..common.warm_up import is_plain
from .neighbourhood import closeness_keys, neighbours

NOBODY = -1


class Scheme(NamedTuple):
    """What the scheme needs to know of a problem."""

    legs: Floats
    """`[tail, head]`: the cost from point to point."""
    closeness: Ints
    """`[station, other]`: the hops above HOP_SHIFT, and the rank of the leg below it."""
    neighbours: Ints
    """For each station, its neighbours as a bitset in 64-bit words."""
    demand: Ints
    """Each station's millilitres."""
    capacity: Ints
    """Each vehicle's millilitres."""
    start: Ints
    """The point where each vehicle begins."""
    end: Ints
    """The point where each vehicle finishes."""
    cost_per_millilitre: float
    """The cost of service, for what is delivered."""
    near_radius: int
    """Hops searched before an idle vehicle is taken; 0 gives `random+dfs`."""
    far_radius: int
    """Hops searched when no idle vehicle is left."""
    rules: Rules | None
    """None where capacity is the only rule."""
    worth: Ints | None
    """`Problem.worth`, or None where there are no priorities."""


class Route(Record):
    """A vehicle's route so far."""

    room: int
    """The millilitres that are left on the trip in hand."""
    last: int
    """The point of its last stop, or of its start."""
    length: int
    """How many stops it has, reloads included."""


class Progress(Record):
    """What else is known of a route under the tanker rules. Times are in minutes."""

    served: int
    """How many stations it serves."""
    trips: int
    """How many trips it has begun."""
    first: int
    """The place in the route at which the trip in hand begins."""
    key: int
    """The sum of the keys of that trip's stations."""
    busy: float
    """BUSY of the route's time-window segment."""
    done: float
    """DONE of that segment."""
    latest: float
    """LATEST of that segment."""
    since: float
    """The busy minutes since the trip in hand began to load."""
    load_latest: float
    """The latest start of that loading."""
    service: float
    """The sum of its stations' own costs."""


class SearchCounts(Record):
    """How the scheme's searches for a nearby vehicle have gone."""

    searches: int
    """How many were made."""
    successes: int
    """How many found a vehicle."""
    long_searches: int
    """How many went to the far radius."""


class Draft(NamedTuple):
    """Routes under construction."""

    fleet: Records[Route]
    """One for each vehicle."""
    members: Ints
    """For each vehicle, its stations as a bitset in 64-bit words."""
    stops: Ints
    """A row for each vehicle, of which the first `length` entries count."""
    travel: Floats
    """One value: the legs so far, without those to the vehicles' ends."""
    counts: Records[SearchCounts]
    """One record."""
    progress: Records[Progress]
    """One for each vehicle under the tanker rules, and else none."""


def new_scheme(problem: Problem, near_percent: float, far_percent: float) -> Scheme:
    n = problem.stations
    between = np.minimum(problem.legs[:n, :n], problem.legs[:n, :n].T, order="C")
    joined = neighbours(problem, between)
    bits = np.packbits(np.pad(joined, ((0, 0), (0, -n % 64))), axis=1, bitorder="little")
    return Scheme(
        legs=problem.legs,
        closeness=closeness_keys(joined, between),
        neighbours=bits.view("<i8"),
        demand=problem.demand,
        capacity=problem.capacity,
        start=problem.start,
        end=problem.end.astype(np.uint16),
        cost_per_millilitre=problem.instance.service_rate / 1000,
        near_radius=math.ceil(near_percent * n / 100),
        far_radius=math.ceil(far_percent * n / 100),
        rules=None if is_plain(problem.rules) else new_rules(problem),
        worth=problem.worth if "priorities" in problem.rules else None,
    )


def new_draft(scheme: Scheme, sharing: Draft | None = None) -> Draft:
    """An empty draft. One that only marks a prefix of another shares that one's stops."""
    (n, words), vehicles = scheme.neighbours.shape, len(scheme.capacity)
    plain = scheme.rules is None
    most_stops = n if plain else 2 * n
    return Draft(
        fleet=new_records(Route, vehicles),
        members=np.zeros((vehicles, words), np.int64),
        stops=sharing.stops if sharing else np.zeros((vehicles, most_stops), np.uint16),
        travel=np.zeros(1),
        counts=sharing.counts if sharing else new_records(SearchCounts),
        progress=new_records(Progress, 0 if plain else vehicles),
    )


def routes_of(draft: Draft) -> list[list[int]]:
    sizes = draft.fleet["length"]
    return [stops[:size].tolist() for stops, size in zip(draft.stops, sizes, strict=True)]


@inline
def serves_neighbour(scheme: Scheme, draft: Draft, vehicle: int, station: int) -> bool:
    row = unsigned(vehicle)
    for word in range(scheme.neighbours.shape[1]):
        if scheme.neighbours[station, word] & draft.members[row, word]:
            return True
    return False


@inline
def searched(draft: Draft, found: bool) -> bool:
    draft.counts[0].searches += 1
    draft.counts[0].successes += found
    return found


@inline
def searched_far(draft: Draft, found: bool) -> bool:
    draft.counts[0].long_searches += 1
    return searched(draft, found)
