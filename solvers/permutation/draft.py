"""What the assignment scheme knows of a problem, and the routes that it is building."""

import math
from typing import Any, NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats, Ints

from ..common.compiled import inline, unsigned
from ..common.rules import Rules, new_rules, record
from ..common.warm_up import is_plain
from .neighbourhood import closeness_keys, neighbours

NOBODY = -1


class Scheme(NamedTuple):
    """What the scheme needs to know of a problem."""

    legs: Floats
    closeness: Ints
    neighbours: Ints
    """For each station, its neighbours as a bitset in 64-bit words."""
    demand: Ints
    capacity: Ints
    start: Ints
    end: Ints
    cost_per_millilitre: float
    near_radius: int
    """Hops searched before an idle vehicle is taken; 0 gives `random+dfs`."""
    far_radius: int
    rules: Rules | None
    """None where capacity is the only rule."""


class Draft(NamedTuple):
    """Routes under construction."""

    fleet: Ints
    """A row for each vehicle: ROOM, LAST, SIZE, then its stations as a bitset from MEMBERS on."""
    stops: Ints
    """A row for each vehicle, of which the first SIZE entries count."""
    travel: Floats
    """One value: the legs so far, without those to the vehicles' ends."""
    searches: Ints
    """How often a search was made, how often it found a vehicle, and how often it was long."""
    progress: Any
    """Under the tanker rules a record of type PROGRESS for each vehicle, and else None."""


ROOM, LAST, SIZE, MEMBERS = range(4)
PROGRESS = record("served trips first key", "busy done latest since load_latest service")
"""The trip in hand begins at the place `first`. It has been under way for `since` busy minutes,
and its loading must begin by `load_latest`."""


def new_scheme(problem: Problem, near_percent: float, far_percent: float) -> Scheme:
    n = problem.stations
    between = np.minimum(problem.legs[:n, :n], problem.legs[:n, :n].T, order="C")
    joined = neighbours(problem, between)
    bits = np.packbits(np.pad(joined, ((0, 0), (0, -n % 64))), axis=1, bitorder="little")
    return Scheme(
        problem.legs,
        closeness_keys(joined, between),
        bits.view("<i8"),
        problem.demand,
        problem.capacity,
        problem.start,
        problem.end.astype(np.uint16),
        problem.instance.service_rate / 1000,
        math.ceil(near_percent * n / 100),
        math.ceil(far_percent * n / 100),
        None if is_plain(problem.rules) else new_rules(problem),
    )


def new_draft(scheme: Scheme, sharing: Draft | None = None) -> Draft:
    """An empty draft. One that only marks a prefix of another shares that one's stops."""
    (n, words), vehicles = scheme.neighbours.shape, len(scheme.capacity)
    fleet = np.zeros((vehicles, MEMBERS + words), np.int64)
    progress = None if scheme.rules is None else np.zeros(vehicles, PROGRESS)
    if sharing is not None:
        return Draft(fleet, sharing.stops, np.zeros(1), sharing.searches, progress)
    stops = np.zeros((vehicles, n if progress is None else 2 * n), np.uint16)
    return Draft(fleet, stops, np.zeros(1), np.zeros(3, np.int64), progress)


def routes_of(draft: Draft) -> list[list[int]]:
    sizes = draft.fleet[:, SIZE]
    return [stops[:size].tolist() for stops, size in zip(draft.stops, sizes, strict=True)]


@inline
def serves_neighbour(scheme: Scheme, draft: Draft, vehicle: int, station: int) -> bool:
    row = unsigned(vehicle)
    for word in range(scheme.neighbours.shape[1]):
        if scheme.neighbours[station, word] & draft.fleet[row, MEMBERS + word]:
            return True
    return False


@inline
def searched(draft: Draft, found: bool) -> bool:
    draft.searches[0] += 1
    draft.searches[1] += found
    return found


@inline
def searched_far(draft: Draft, found: bool) -> bool:
    draft.searches[2] += 1
    return searched(draft, found)
