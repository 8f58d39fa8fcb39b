"""Putting the removed stations back, each at its cheapest place, and undoing a step."""

from ...common.compiled import inline, kernel, random_below, random_share, signed, unsigned
from .ruin import ruin
from .state import Node, Search, extra_penalty, insert, point_of, remove

NO_PLACE = -1
BLINK = 100
"""One place in this many is overlooked."""
# The cumulated shares of the orders of insertion. The rest are at random.
_LARGEST_FIRST, _FARTHEST_FIRST, _NEAREST_FIRST = 0.36, 0.54, 0.63


@kernel
def ruin_and_recreate(search: Search, seed: int, allowance: float) -> None:
    """Keep the result if it costs less than `allowance` more. Else undo it."""
    totals, notes = search.totals[0], search.notes
    totals.change = 0.0
    removed, gaps, ruined = ruin(search, seed)
    _order(search, removed)
    inserted = 0
    while inserted < removed:
        station = notes.queue[inserted]
        count = _note_places(search, station, gaps, ruined, inserted)
        behind = _cheapest_place(search, station, count, allowance - totals.change)
        if behind == NO_PLACE:
            _undo(search, removed, inserted)
            return
        insert(search, station, behind)
        inserted += 1


@inline
def _undo(search: Search, removed: int, inserted: int) -> None:
    for place in range(inserted):
        remove(search, search.notes.queue[place])
    for place in range(removed - 1, -1, -1):
        removal = search.notes.removals[place]
        insert(search, removal.station, removal.behind)


@inline
def _order(search: Search, removed: int) -> None:
    """Fill the queue by an insertion sort, with ties at random."""
    queue, keys, draw = search.notes.queue, search.notes.keys, random_share(search.rng)
    for count in range(removed):
        other = random_below(search.rng, count + 1)
        queue[count] = queue[other]
        queue[other] = search.notes.removals[count].station
    if draw > _NEAREST_FIRST:
        return
    for count in range(removed):
        station, place = queue[count], count
        if draw < _LARGEST_FIRST:
            key = -search.nodes[station].demand
        elif draw < _FARTHEST_FIRST:
            key = -search.depot_legs[station]
        else:
            key = search.depot_legs[station]
        while place and keys[place - 1] > key:
            keys[place], queue[place] = keys[place - 1], queue[place - 1]
            place -= 1
        keys[place], queue[place] = key, station


@inline
def _note_places(search: Search, station: int, gaps: int, ruined: int, inserted: int) -> int:
    """Beside near stations and those that are back, at the ends of ruined routes, and in the gaps.

    Returns how many places there are.
    """
    constants, notes, count = search.constants[0], search.notes, 0
    for rank in range(constants.places):
        other = search.near[station, unsigned(rank)]
        _note_both_sides(search, station, other, search.near_legs[station, unsigned(rank)], count)
        count += 2
    for place in range(inserted):
        other = notes.queue[unsigned(place)]
        _note_both_sides(search, station, other, search.legs[station, other], count)
        count += 2
    for place in range(ruined):
        depot = unsigned(constants.stations + notes.ruined[unsigned(place)])
        _note_both_sides(search, station, depot, search.depot_legs[station], count)
        count += 2
    for place in range(gaps):
        behind = notes.gaps[unsigned(place)]
        node = search.nodes[behind]
        cost = _penalty(search, station, node) + search.legs[station, point_of(search, behind)]
        notes.costs[unsigned(count)] = cost + search.legs[station, node.next_point] - node.leg_out
        notes.places[unsigned(count)] = behind
        count += 1
    return count


@inline
def _cheapest_place(search: Search, station: int, count: int, limit: float) -> int:
    """The node behind which the station costs least, if under `limit`. It may open a route."""
    constants, notes = search.constants[0], search.notes
    notes.costs[unsigned(random_below(search.rng, BLINK))] = limit
    least = limit
    for place in range(count):
        cost = notes.costs[unsigned(place)]
        least = cost if cost < least else least
    if 2 * search.depot_legs[station] < least and _has_idle_route(search):
        return signed(constants.stations + search.totals[0].idle)
    if least == limit:
        return NO_PLACE
    place = 0
    while notes.costs[unsigned(place)] != least:
        place += 1
    return signed(notes.places[unsigned(place)])


@inline
def _note_both_sides(search: Search, station: int, other: int, leg: float, count: int) -> None:
    """`leg` is the cost between the two."""
    node, costs, places = search.nodes[other], search.notes.costs, search.notes.places
    cost = _penalty(search, station, node) + leg
    after, before = unsigned(count), unsigned(count + 1)
    costs[after] = cost + search.legs[station, node.next_point] - node.leg_out
    costs[before] = cost + search.legs[station, node.prev_point] - node.leg_in
    places[after], places[before] = other, node.prev


@inline
def _penalty(search: Search, station: int, beside: Node) -> float:
    route = search.routes[beside.route]
    return extra_penalty(search.constants[0], route, search.nodes[station].demand)


@inline
def _has_idle_route(search: Search) -> bool:
    totals = search.totals[0]
    if not search.routes[totals.idle].stops:
        return True
    for number in range(search.constants[0].nowhere):
        if not search.routes[number].stops:
            totals.idle = number
            return True
    return False
