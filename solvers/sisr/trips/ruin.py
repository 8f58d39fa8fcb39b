"""Taking stations out: strings of stops from nearby trips, and some of those that wait."""

from fdpbench.model.arrays import Floats

from ...common.compiled import inline, kernel, random_below, random_share, shuffle, swap
from .indexing import tidy
from .state import CURRENT, NOBODY, REMOVED, SERVABLE, TOUCHED, WAITING, Day, points_of, touch

HOLE = -1
_MOST_FROM_THE_POOL = 4


@inline
def pick_seed(day: Day) -> int:
    """Any station; or, half of the time that some wait, one of those."""
    tally, rng = day.tally[0], day.rng
    if tally.waiting and random_below(rng, 2):
        return int(day.lists[WAITING, random_below(rng, tally.waiting)])
    return int(day.lists[SERVABLE, random_below(rng, day.settings[0].servable)])


@kernel
def ruin(day: Day, seed: int) -> None:
    tally, settings, rng = day.tally[0], day.settings[0], day.rng
    _take_from_pool(day, seed)
    longest = min(settings.string, settings.mean_trip)
    trips = int(1 + random_share(rng) * (4 * settings.removed / (1 + longest) - 1))
    trips = 1 + random_below(rng, settings.strings) if settings.strings else trips
    if day.stops[seed].vehicle == NOBODY and random_below(rng, 4) == 0:
        seed = day.lists[SERVABLE, random_below(rng, settings.servable)]
    for rank in range(day.near.shape[1] + 1):
        station = day.near[seed, rank - 1] if rank else seed
        if day.stops[station].vehicle != NOBODY and _is_whole(day, station):
            _remove_string(day, station, longest)
            trips -= 1
            if trips <= 0:
                break
    for place in range(tally.touched):
        vehicle = day.lists[TOUCHED, place]
        tidy(day, vehicle, day.routes[vehicle].size, random_below(rng, 4) > 0)


@inline
def remove_route(day: Day, vehicle: int) -> None:
    touch(day, vehicle)
    for point in points_of(day, vehicle):
        if point < len(day.stops):
            _note(day, point)
    tidy(day, vehicle, 0, False)


@inline
def _take_from_pool(day: Day, seed: int) -> None:
    """The seed if it waits, and others that follow it among the waiting."""
    tally, first = day.tally[0], day.stops[seed].waiting
    if tally.waiting:
        first = random_below(day.rng, tally.waiting) if first == NOBODY else first
        for offset in range(min(tally.waiting, _MOST_FROM_THE_POOL)):
            station = day.lists[WAITING, (first + offset) % tally.waiting]
            tally.absence -= day.stops[station].price
            _note(day, station)


@inline
def _note(day: Day, station: int) -> None:
    tally = day.tally[0]
    day.lists[REMOVED, tally.removed], day.stops[station].vehicle = station, NOBODY
    tally.removed += 1


@inline
def _is_whole(day: Day, station: int) -> bool:
    """Whether its trip has lost no string yet."""
    stop = day.stops[station]
    whole = True
    if day.routes[stop.vehicle].touched:
        for place in range(stop.first, stop.last + 1):
            whole &= day.points[CURRENT, stop.vehicle, place] != HOLE
    return whole


@inline
def _remove_string(day: Day, station: int, longest: float) -> None:
    """A split string keeps some stops in its middle."""
    stop, rng, settings = day.stops[station], day.rng, day.settings[0]
    vehicle, size, kept = stop.vehicle, stop.last - stop.first + 1, 0
    length = min(size, int(1 + random_share(rng) * min(size, longest)))
    if 1 < length < size and random_share(rng) < settings.split:
        kept = 1
        while length + kept < size and random_share(rng) > settings.depth:
            kept += 1
    lowest = max(stop.first, stop.place - length - kept + 1)
    first = lowest + random_below(rng, min(stop.place, stop.last - length - kept + 1) - lowest + 1)
    gap = first + 1 + random_below(rng, max(1, length - 1))
    touch(day, vehicle)
    points = day.points[CURRENT, vehicle]
    for place in range(first, first + length + kept):
        if not gap <= place < gap + kept:
            _note(day, points[place])
            points[place] = HOLE


@kernel
def order_removed(day: Day, keys: Floats) -> None:
    """At random, or by one of the rows of `keys`. Those that wait often come first."""
    stations, row = day.lists[REMOVED, : day.tally[0].removed], random_below(day.rng, len(keys))
    shuffle(day.rng, stations)
    for placed in range(1, len(stations)):
        while placed and keys[row, stations[placed - 1]] > keys[row, stations[placed]]:
            swap(stations, placed - 1, placed)
            placed -= 1
    front = 0
    for place in range(len(stations) if day.tally[0].waiting and random_below(day.rng, 2) else 0):
        if day.stops[stations[place]].waiting != NOBODY:
            swap(stations, front, place)
            front += 1
