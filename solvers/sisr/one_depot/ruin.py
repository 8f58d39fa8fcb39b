"""Taking strings of stops out of the routes near a station."""

from ...common.compiled import inline, kernel, random_below, random_share, unsigned
from .state import Search, remove

_SPLIT = 0.5
"""The share of strings that keep some stops in their middle."""
_LAST_KEPT = 0.1
"""The chance that such a string keeps no further stop."""
_LONG_ROUTE, _SAME_ROUTE = 30, 0.2
"""A route of this many stops loses a further string with this chance."""


@kernel
def ruin(search: Search, seed: int) -> tuple[int, int, int]:
    """Returns how many removals, gaps and ruined routes it has noted."""
    constants, notes, step = search.constants[0], search.notes, search.totals[0].steps
    strings = int(1 + random_share(search.rng) * constants.most_strings)
    removed = gaps = ruined = 0
    for rank in range(search.near.shape[1] + 1):
        station = search.near[seed, rank - 1] if rank else unsigned(seed)
        number = search.nodes[station].route
        route = search.routes[number]
        if number == constants.nowhere:
            continue
        if route.ruined_at != step:
            route.ruined_at, notes.ruined[ruined] = step, number
            ruined += 1
        elif route.stops < _LONG_ROUTE or random_share(search.rng) > _SAME_ROUTE:
            continue
        removed, gaps = _remove_string(search, station, route.stops, removed, gaps)
        strings -= 1
        if not strings:
            break
    return removed, gaps, ruined


@inline
def _remove_string(
    search: Search, station: int, stops: int, removed: int, gaps: int
) -> tuple[int, int]:
    """A string through the station, on a route of `stops`. Returns the new counts."""
    nodes, notes, rng = search.nodes, search.notes, search.rng
    longest = min(stops, search.constants[0].longest_string)
    length, kept = min(stops, int(1 + random_share(rng) * longest)), 0
    if 1 < length < stops and random_share(rng) < _SPLIT:
        kept = 1
        while length + kept < stops and random_share(rng) > _LAST_KEPT:
            kept += 1
    node = _first_of_string(search, station, length + kept)
    split_at = 1 + random_below(rng, length - 1) if kept else length
    for place in range(length):
        if place == split_at:
            for _ in range(kept):
                node = nodes[node].next
        if place in (0, split_at):
            notes.gaps[gaps] = nodes[node].prev
            gaps += 1
        removal = notes.removals[removed]
        removal.station, removal.behind = node, nodes[node].prev
        removed += 1
        node = nodes[node].next
        remove(search, removal.station)
    return removed, gaps


@inline
def _first_of_string(search: Search, station: int, length: int) -> int:
    nodes, stations = search.nodes, search.constants[0].stations
    first = last = unsigned(station)
    ahead, count = random_below(search.rng, length), 1
    while count <= ahead and nodes[first].prev < stations:
        first, count = nodes[first].prev, count + 1
    while count < length and nodes[last].next < stations:
        last, count = nodes[last].next, count + 1
    for _ in range(length - count):
        first = nodes[first].prev
    return first
