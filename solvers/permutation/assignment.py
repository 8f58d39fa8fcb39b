"""The paper's assignment scheme, which turns a permutation of the stations into routes."""

import math
from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats, Ints

from ..common.compiled import Rng, copy_into, inline, kernel, random_below, unsigned
from .neighbourhood import FAR, HOP_SHIFT, closeness_keys, neighbours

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


class Draft(NamedTuple):
    """Routes under construction."""

    fleet: Ints
    """A row for each vehicle: ROOM, LAST, SIZE, then its stations as a bitset from MEMBERS on."""
    stops: Ints
    """A row for each vehicle, of which the first SIZE entries count."""
    travel: Floats
    """One value: the legs so far, without those to the vehicles' ends."""
    searches: Ints
    """How often a search was made, and how often it found a vehicle."""


ROOM, LAST, SIZE, MEMBERS = range(4)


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
    )


def new_draft(scheme: Scheme, sharing: Draft | None = None) -> Draft:
    """An empty draft. One that only marks a prefix of another shares that one's stops."""
    (n, words), vehicles = scheme.neighbours.shape, len(scheme.capacity)
    fleet = np.zeros((vehicles, MEMBERS + words), np.int64)
    if sharing is not None:
        return Draft(fleet, sharing.stops, np.zeros(1), sharing.searches)
    return Draft(fleet, np.zeros((vehicles, n), np.uint16), np.zeros(1), np.zeros(2, np.int64))


def routes_of(draft: Draft) -> list[list[int]]:
    sizes = draft.fleet[:, SIZE]
    return [stops[:size].tolist() for stops, size in zip(draft.stops, sizes, strict=True)]


@inline
def clear(scheme: Scheme, draft: Draft) -> None:
    draft.travel[0] = 0.0
    for vehicle in range(len(draft.fleet)):
        for column in range(SIZE, draft.fleet.shape[1]):
            draft.fleet[vehicle, column] = 0
        draft.fleet[vehicle, ROOM] = scheme.capacity[vehicle]
        draft.fleet[vehicle, LAST] = scheme.start[vehicle]


@inline
def resume(draft: Draft, prefix: Draft) -> None:
    """Put `draft` back to `prefix`, whose stops it shares."""
    draft.travel[0] = prefix.travel[0]
    for vehicle in range(len(draft.fleet)):
        copy_into(draft.fleet[vehicle], prefix.fleet[vehicle])


@kernel
def assign(scheme: Scheme, draft: Draft, order: Ints, rng: Rng) -> None:
    """Append the stations of `order`, one by one, to the routes of `draft`."""
    position = 0
    while position < len(order):
        vehicle = _choose_vehicle(scheme, draft, order[position], rng)
        if vehicle == NOBODY:
            position += 1
        else:
            position += _append_while_chosen(scheme, draft, vehicle, order[position:])


@inline
def _choose_vehicle(scheme: Scheme, draft: Draft, station: int, rng: Rng) -> int:
    roomiest, most_room, busy, only = NOBODY, -1, 0, NOBODY
    for vehicle in range(len(draft.fleet)):
        if draft.fleet[vehicle, SIZE] and _suits(scheme, draft, vehicle, station):
            busy, only = busy + 1, vehicle
            room = draft.fleet[vehicle, ROOM]
            if room > most_room and _serves_neighbour(scheme, draft, vehicle, station):
                roomiest, most_room = vehicle, room
    if roomiest != NOBODY:
        return roomiest
    if busy == 1 and _ended_near(scheme, draft, only, station) and _searched(draft, True):
        return only
    nearest, hops = _nearest(scheme, draft, station) if busy else (NOBODY, 1 << 30)
    if scheme.near_radius and _searched(draft, hops <= scheme.near_radius):
        return nearest
    idle = _random_idle(scheme, draft, station, rng)
    if idle != NOBODY:
        return idle
    return nearest if _searched(draft, hops <= scheme.far_radius) else NOBODY


@inline
def _append_while_chosen(scheme: Scheme, draft: Draft, chosen: int, order: Ints) -> int:
    """Give `order[0]` to the vehicle, and the next stations while step 1 is sure to choose it.

    That is so while it has more room than any other busy vehicle. Most stations go this way, with
    the vehicle's state in registers. Returns how many it took.
    """
    vehicle = unsigned(chosen)
    rival_room = _most_room_of_others(draft, chosen)
    row, stops, end = draft.fleet[vehicle], draft.stops[vehicle], scheme.end[vehicle]
    room, size, travel = row[ROOM], row[SIZE], draft.travel[0]
    station = order[0]
    leg = scheme.legs[row[LAST], station]
    taken = 0
    while True:
        room -= scheme.demand[station]
        travel += leg
        stops[unsigned(size + taken)] = station
        row[MEMBERS + (station >> 6)] |= 1 << (station & 63)
        taken += 1
        if taken == len(order) or room <= rival_room:
            break
        following = order[unsigned(taken)]
        leg = scheme.legs[station, following]
        if scheme.demand[following] > room or leg + scheme.legs[following, end] == np.inf:
            break
        if not _serves_neighbour(scheme, draft, chosen, following):
            break
        station = following
    row[ROOM], row[LAST], row[SIZE], draft.travel[0] = room, station, size + taken, travel
    return taken


@inline
def _most_room_of_others(draft: Draft, chosen: int) -> int:
    most = -1
    for vehicle in range(len(draft.fleet)):
        if vehicle != chosen and draft.fleet[vehicle, SIZE]:
            most = max(most, draft.fleet[vehicle, ROOM])
    return most


@inline
def _suits(scheme: Scheme, draft: Draft, vehicle: int, station: int) -> bool:
    if draft.fleet[vehicle, ROOM] < scheme.demand[station]:
        return False
    there = scheme.legs[draft.fleet[vehicle, LAST], station]
    return bool(there + scheme.legs[station, scheme.end[vehicle]] < np.inf)


@inline
def _serves_neighbour(scheme: Scheme, draft: Draft, vehicle: int, station: int) -> bool:
    row = unsigned(vehicle)
    for word in range(scheme.neighbours.shape[1]):
        if scheme.neighbours[station, word] & draft.fleet[row, MEMBERS + word]:
            return True
    return False


@inline
def _ended_near(scheme: Scheme, draft: Draft, vehicle: int, station: int) -> bool:
    """Whether the last stop is within the near radius. If so, a lone vehicle needs no search."""
    hops = scheme.closeness[station, draft.fleet[vehicle, LAST]] >> HOP_SHIFT
    return bool(hops <= scheme.near_radius)


@inline
def _nearest(scheme: Scheme, draft: Draft, station: int) -> tuple[int, int]:
    """The suitable vehicle that serves the station fewest hops away, and those hops."""
    nearest, least, closeness = NOBODY, FAR, scheme.closeness[station]
    for vehicle in range(len(draft.fleet)):
        if _suits(scheme, draft, vehicle, station):
            before = least
            for stop in draft.stops[vehicle, : draft.fleet[vehicle, SIZE]]:
                least = min(least, closeness[stop])
            nearest = vehicle if least < before else nearest
    return nearest, least >> HOP_SHIFT


@inline
def _random_idle(scheme: Scheme, draft: Draft, station: int, rng: Rng) -> int:
    chosen, seen = NOBODY, 0
    for vehicle in range(len(draft.fleet)):
        if draft.fleet[vehicle, SIZE] == 0 and _suits(scheme, draft, vehicle, station):
            seen += 1
            chosen = vehicle if random_below(rng, seen) == 0 else chosen
    return chosen


@inline
def _searched(draft: Draft, found: bool) -> bool:
    draft.searches[0] += 1
    draft.searches[1] += found
    return found


@inline
def served_and_cost(scheme: Scheme, draft: Draft) -> tuple[int, float]:
    served, delivered, travel = 0, 0, draft.travel[0]
    for vehicle in range(len(draft.fleet)):
        served += draft.fleet[vehicle, SIZE]
        delivered += scheme.capacity[vehicle] - draft.fleet[vehicle, ROOM]
        travel += scheme.legs[draft.fleet[vehicle, LAST], scheme.end[vehicle]]
    return served, travel + delivered * scheme.cost_per_millilitre
