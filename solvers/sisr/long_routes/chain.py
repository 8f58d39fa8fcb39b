"""A chain of leg exchanges in the manner of Lin and Kernighan, within and between routes.

A leg is named by the node that it leaves. A cut leg has two loose ends, its TAIL and its HEAD. The
chain cuts a leg, joins one loose end to a near station, cuts a leg there, and so on while it has
saved more than it has spent. Joining the last loose end to the first closes it.

Annealing uses the tight scope. Its chains are short and keep to two routes, because among full
vehicles the loads of three hardly ever fit. One that is turned down gets a second chance in
`misfits.py`. The wide scope, without those limits, is for a local search that tries each leg once.
"""

from typing import NamedTuple

from ...common.compiled import inline, kernel, random_below, signed
from ...common.tours import NONE
from .misfits import MOST_CUTS, Misfits, new_misfits, pair_or_file
from .reconnect import HEAD, TAIL, Chain, reconnect
from .state import Search

BREADTH = 5, 5, 3, 2
"""How many near stations are tried at each depth."""
_MOST_EXTENSIONS = 100
_DEPOT_DEPTH = 2
_TIGHT_DRAWS = 3
"""A tight chain starts at the leg that is most too long, of this many random ones."""
_TIGHT_ALLOWANCE = 0.2
"""The share of the allowance that a tight chain may spend on the way, after its first new leg."""


class Scope(NamedTuple):
    """Which chains are tried."""

    tight: bool
    """Whether chains keep to two routes, and are paired."""
    most_cuts: int
    """The length of the longest chain."""
    margin: float
    """A chain that costs up to this much more than is allowed may still be half of a pair."""
    misfits: Misfits
    """The chains that wait for a second half."""


def wide_scope() -> Scope:
    return Scope(False, len(BREADTH) + 1, 0.0, new_misfits(1))


def tight_scope(margin: float, width: int) -> Scope:
    return Scope(True, MOST_CUTS, margin, new_misfits(width))


@inline
def exchange_legs(search: Search, chain: Chain, scope: Scope, allowance: float) -> bool:
    """From a random station."""
    station = search.servable[random_below(search.rng, len(search.servable))]
    if search.tours.owner[station] < 0:
        return False
    side = random_below(search.rng, 2) if chain.reversible else TAIL
    for _ in range(_TIGHT_DRAWS - 1 if scope.tight and search.near.shape[1] else 0):
        other = search.servable[random_below(search.rng, len(search.servable))]
        if search.tours.owner[other] != NONE and (
            _excess(search, other, side) > _excess(search, station, side)
        ):
            station = other
    return exchange_at(search, chain, scope, station, side, allowance) > 0


@inline
def _excess(search: Search, station: int, side: int) -> float:
    """How much longer the leg on this side is than the one to the station's nearest other."""
    cut = signed(station) if side == TAIL else signed(search.tours.before[station])
    return _length(search, cut) - float(search.near_legs[station, 0])


@kernel
def exchange_at(
    search: Search, chain: Chain, scope: Scope, station: int, side: int, allowance: float
) -> int:
    """Make the first closed chain found that costs at most `allowance` more. Returns its cuts."""
    tours, cuts, loose = search.tours, chain.cuts, chain.loose
    saved, tried, loose[0] = chain.saved, chain.tried, side
    cuts[0] = station if loose[0] == TAIL else tours.before[station]
    saved[0], tried[0] = _length(search, cuts[0]), 0
    first_end, depth, effort = _point(search, cuts[0], 1 - loose[0]), 0, _MOST_EXTENSIONS
    deeper = _TIGHT_ALLOWANCE * allowance if scope.tight else allowance
    while depth >= 0 and effort:
        if not _extend(search, chain, scope.tight, depth, deeper if depth else allowance):
            depth -= 1
            continue
        depth, effort = depth + 1, effort - 1
        end = _point(search, cuts[depth], loose[depth])
        extra = tours.legs[end, first_end] - saved[depth]
        if extra < allowance + scope.margin and _close(
            search, chain, scope, depth + 1, extra, allowance
        ):
            return depth + 1
        tried[depth] = 0
        if depth + 1 == scope.most_cuts or end >= len(tours.demand):
            depth -= 1
    return 0


@inline
def _close(
    search: Search, chain: Chain, scope: Scope, cuts: int, extra: float, allowance: float
) -> bool:
    """Make the chain, alone or as half of a pair, if that is allowed."""
    if reconnect(search, chain, cuts, 0, extra, allowance):
        return True
    if not scope.tight or search.totals[0].new_routes != 2:
        return False
    return pair_or_file(search, chain, scope.misfits, cuts, extra, allowance)


@inline
def _extend(search: Search, chain: Chain, tight: bool, depth: int, allowance: float) -> bool:
    """Cut the next untried leg beside a station or depot near the loose end. False if none is."""
    tours, n = search.tours, len(search.tours.demand)
    station = _point(search, chain.cuts[depth], chain.loose[depth])
    breadth = min(BREADTH[depth], search.near.shape[1])
    own, partner = tours.owner[chain.cuts[0]], chain.partner[depth]
    options = 2 * breadth + _depot_options(search, chain, tight, depth)
    while chain.tried[depth] < options:
        option = chain.tried[depth]
        chain.tried[depth] += 1
        if option < 2 * breadth:
            if search.near_legs[station, option >> 1] >= chain.saved[depth] + allowance:
                chain.tried[depth] = 2 * breadth
                continue
            node, side = signed(search.near[station, option >> 1]), (option ^ chain.cuts[0]) & 1
        elif option < 2 * breadth + 2:
            node, side = n + tours.owner[station], option & 1
        else:
            node, side = n + random_below(search.rng, len(tours.room)), random_below(search.rng, 2)
        vehicle = tours.owner[node]
        if vehicle == NONE or not (chain.reversible or side == HEAD):
            continue
        if tight and partner != NONE and vehicle != own and vehicle != partner:
            continue
        cut = node if side == TAIL else signed(tours.before[node])
        left = chain.saved[depth] - tours.legs[station, _point(search, cut, side)]
        if left + allowance > 0 and _is_new(search, chain, depth, cut, node):
            chain.cuts[depth + 1], chain.loose[depth + 1] = cut, 1 - side
            chain.saved[depth + 1] = left + _length(search, cut)
            chain.partner[depth + 1] = partner if vehicle == own else vehicle
            return True
    return False


@inline
def _depot_options(search: Search, chain: Chain, tight: bool, depth: int) -> int:
    """The two ends of the station's own route, and then an end of a random route.

    A tight chain has only the first two, and does not go back to a depot that it has just left.
    """
    if depth > _DEPOT_DEPTH:
        return 0
    if not tight:
        return 3
    left = _point(search, chain.cuts[depth], 1 - chain.loose[depth])
    return 2 if left < len(search.tours.demand) else 0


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
