"""Taking stations out: strings of stops from nearby trips, and some unassigned ones."""

from fdpbench.model.arrays import Floats, Ints

from ...common.compiled import inline, kernel, random_below, random_share, shuffle, swap
from .indexing import tidy
from .state import CURRENT, NOBODY, State, points_of, random_station, touch

HOLE = -1
_MOST_UNASSIGNED = 4
_STEPS_PER_STATION, _SWEEP_WIDTH = 4, 24


@inline
def pick_seed(state: State) -> int:
    """Half of the time that some stations are unassigned, one of those.

    Else the seeds sweep over the map, so that a step finds its legs and stops in the cache.
    """
    totals, rng = state.totals[0], state.rng
    if totals.unassigned and random_below(rng, 2):
        seed = state.unassigned[random_below(rng, totals.unassigned)]
        for _ in range(state.settings[0].draws - 1):
            other = state.unassigned[random_below(rng, totals.unassigned)]
            seed = other if state.worth[other] > state.worth[seed] else seed
        return int(seed)
    totals.sweep += 1
    place = totals.sweep // _STEPS_PER_STATION + random_below(rng, _SWEEP_WIDTH)
    return int(state.servable[place % totals.servable])


@kernel
def ruin(state: State, seed: int) -> None:
    totals, settings, rng = state.totals[0], state.settings[0], state.rng
    take_unassigned(state, seed)
    longest = min(settings.string, totals.mean_trip)
    trips = int(1 + random_share(rng) * (4 * settings.removed / (1 + longest) - 1))
    trips = 1 + random_below(rng, settings.strings) if settings.strings else trips
    if state.stops[seed].vehicle == NOBODY and random_below(rng, 4) == 0:
        seed = random_station(state)
    for rank in range(state.near.shape[1] + 1):
        station = state.near[seed, rank - 1] if rank else seed
        if state.stops[station].vehicle != NOBODY and _is_whole(state, station):
            _remove_string(state, station, longest)
            trips -= 1
            if trips <= 0:
                break
    for place in range(totals.touched):
        vehicle = state.touched[place]
        tidy(state, vehicle, state.routes[vehicle].count, random_below(rng, 4) > 0)


@inline
def remove_route(state: State, vehicle: int) -> None:
    touch(state, vehicle)
    for point in points_of(state, vehicle):
        if point < len(state.stops):
            _note(state, point)
    tidy(state, vehicle, 0, False)


@inline
def take_unassigned(state: State, seed: int) -> None:
    """The seed if it is unassigned, and others that follow it in that list."""
    totals, first = state.totals[0], state.stops[seed].slot
    if totals.unassigned:
        first = random_below(state.rng, totals.unassigned) if first == NOBODY else first
        for offset in range(min(totals.unassigned, _MOST_UNASSIGNED)):
            station = state.unassigned[(first + offset) % totals.unassigned]
            totals.unassigned_penalty -= state.stops[station].penalty
            _note(state, station)


@inline
def _note(state: State, station: int) -> None:
    totals = state.totals[0]
    state.removed[totals.removed], state.stops[station].vehicle = station, NOBODY
    totals.removed += 1


@inline
def _is_whole(state: State, station: int) -> bool:
    """Whether its trip has lost no string yet."""
    stop = state.stops[station]
    whole = True
    if state.routes[stop.vehicle].touched:
        for place in range(stop.first, stop.last + 1):
            whole &= state.points[CURRENT, stop.vehicle, place] != HOLE
    return whole


@inline
def _remove_string(state: State, station: int, longest: float) -> None:
    """A split string keeps some stops in its middle."""
    stop, rng, settings = state.stops[station], state.rng, state.settings[0]
    vehicle, size, kept = stop.vehicle, stop.last - stop.first + 1, 0
    length = min(size, int(1 + random_share(rng) * min(size, longest)))
    if 1 < length < size and random_share(rng) < settings.split:
        kept = 1
        while length + kept < size and random_share(rng) > settings.depth:
            kept += 1
    lowest = max(stop.first, stop.place - length - kept + 1)
    first = lowest + random_below(rng, min(stop.place, stop.last - length - kept + 1) - lowest + 1)
    gap = first + 1 + random_below(rng, max(1, length - 1))
    touch(state, vehicle)
    points = state.points[CURRENT, vehicle]
    for place in range(first, first + length + kept):
        if not gap <= place < gap + kept:
            _note(state, points[place])
            points[place] = HOLE


@kernel
def order_removed(state: State) -> None:
    """At random, or by one of the rows of `orderings`. Unassigned stations often come first."""
    keys = state.orderings
    stations, row = state.removed[: state.totals[0].removed], random_below(state.rng, len(keys))
    shuffle(state.rng, stations)
    _sort(stations, keys[row], 1.0)
    if state.totals[0].unassigned and random_below(state.rng, 2):
        front = 0
        for place in range(len(stations)):
            if state.stops[stations[place]].slot != NOBODY:
                swap(stations, front, place)
                front += 1
    share = state.settings[0].by_priority
    if share and random_share(state.rng) < share:
        _sort(stations, state.weights, -1.0)


@inline
def _sort(stations: Ints, keys: Floats, sign: float) -> None:
    """Stations with equal keys keep their order."""
    for placed in range(1, len(stations)):
        while placed and sign * keys[stations[placed - 1]] > sign * keys[stations[placed]]:
            swap(stations, placed - 1, placed)
            placed -= 1
