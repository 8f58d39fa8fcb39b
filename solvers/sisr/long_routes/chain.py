"""A chain of leg exchanges in the manner of Lin and Kernighan, within and between routes.

A leg is named by the node that it leaves. A cut leg has two loose ends, its TAIL and its HEAD. The
chain cuts a leg, joins one loose end to a near station, cuts a leg there, and so on while it has
saved more than it has spent. Joining the last loose end to the first closes it.
"""

from ...common.compiled import inline, kernel, random_below, signed
from .reconnect import HEAD, TAIL, Chain, reconnect
from .state import Search

BREADTH = 5, 5, 3, 2
"""How many near stations are tried at each depth."""
_MOST_EXTENSIONS = 100
_DEPOT_OPTIONS, _DEPOT_DEPTH = 3, 2


@inline
def exchange_legs(search: Search, chain: Chain, allowance: float) -> bool:
    """From a random station."""
    station = search.servable[random_below(search.rng, len(search.servable))]
    if search.tours.owner[station] < 0:
        return False
    side = random_below(search.rng, 2) if chain.reversible else TAIL
    return exchange_at(search, chain, station, side, allowance) > 0


@kernel
def exchange_at(search: Search, chain: Chain, station: int, side: int, allowance: float) -> int:
    """Make the first closed chain found that costs at most `allowance` more. Returns its cuts."""
    tours, cuts, loose = search.tours, chain.cuts, chain.loose
    saved, tried, loose[0] = chain.saved, chain.tried, side
    cuts[0] = station if loose[0] == TAIL else tours.before[station]
    saved[0], tried[0] = _length(search, cuts[0]), 0
    first_end, depth, effort = _point(search, cuts[0], 1 - loose[0]), 0, _MOST_EXTENSIONS
    while depth >= 0 and effort:
        if not _extend(search, chain, depth, allowance):
            depth -= 1
            continue
        depth, effort = depth + 1, effort - 1
        end = _point(search, cuts[depth], loose[depth])
        extra = tours.legs[end, first_end] - saved[depth]
        if extra < allowance and reconnect(search, chain, depth + 1, extra, allowance):
            return depth + 1
        tried[depth] = 0
        if depth + 1 == len(cuts) or end >= len(tours.demand):
            depth -= 1
    return 0


@inline
def _extend(search: Search, chain: Chain, depth: int, allowance: float) -> bool:
    """Cut the next untried leg beside a station or depot near the loose end. False if none is."""
    tours, n = search.tours, len(search.tours.demand)
    station = _point(search, chain.cuts[depth], chain.loose[depth])
    breadth = min(BREADTH[depth], search.near.shape[1])
    while chain.tried[depth] < 2 * breadth + _DEPOT_OPTIONS:
        option = chain.tried[depth]
        chain.tried[depth] += 1
        if option < 2 * breadth:
            if search.near_legs[station, option >> 1] >= chain.saved[depth] + allowance:
                chain.tried[depth] = 2 * breadth
                continue
            node, side = signed(search.near[station, option >> 1]), (option ^ chain.cuts[0]) & 1
        elif depth > _DEPOT_DEPTH:
            return False
        elif option < 2 * breadth + 2:
            node, side = n + tours.owner[station], option & 1
        else:
            node, side = n + random_below(search.rng, len(tours.room)), random_below(search.rng, 2)
        if tours.owner[node] < 0 or not (chain.reversible or side == HEAD):
            continue
        cut = node if side == TAIL else signed(tours.before[node])
        left = chain.saved[depth] - tours.legs[station, _point(search, cut, side)]
        if left + allowance > 0 and _is_new(search, chain, depth, cut, node):
            chain.cuts[depth + 1], chain.loose[depth + 1] = cut, 1 - side
            chain.saved[depth + 1] = left + _length(search, cut)
            return True
    return False


@inline
def _is_new(search: Search, chain: Chain, depth: int, cut: int, node: int) -> bool:
    """The leg is not cut yet, and joining `node` does not just repeat a leg of the route."""
    last, tours = chain.cuts[depth], search.tours
    here = last if chain.loose[depth] == TAIL else signed(tours.after[last])
    if node < len(tours.demand) and (tours.after[here] == node or tours.before[here] == node):
        return False
    for earlier in range(depth + 1):  # noqa: SIM110 (numba has no generators here)
        if chain.cuts[earlier] == cut:
            return False
    return True


@inline
def _point(search: Search, cut: int, side: int) -> int:
    tours = search.tours
    return int(tours.leaves[cut] if side == TAIL else tours.arrives[tours.after[cut]])


@inline
def _length(search: Search, cut: int) -> float:
    return float(search.tours.legs[_point(search, cut, TAIL), _point(search, cut, HEAD)])
