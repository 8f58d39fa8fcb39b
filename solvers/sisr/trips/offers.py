"""Keeping the cheapest place for a station.

A place comes with its cost by the time segments, which is below the best so far. That cost is exact
unless the rules have `further`. Then the route is first tried as a whole.
"""

import numpy as np

from ...common.compiled import inline, signed
from ...common.rules import NO_TERMINAL, Further, Rules, Tanker, best_terminal
from .records import Place
from .state import NOBODY, State
from .timing import at_end, at_loading, at_station, join, minutes_late
from .whole_routes import Insertion, try_insertion


@inline
def offer_in_route(
    state: State,
    further: Further | None,
    vehicle: int,
    insertion: Insertion,
    cost: float,
    penalty: float,
    best: Place,
) -> None:
    """`penalty` is the part of `cost` for overload or for a reload."""
    if further is not None:
        route, tanker = state.routes[vehicle], state.rules.tankers[vehicle]
        delay = state.totals[0].lateness_penalty * route.lateness
        now = route.cost - route.service + delay - penalty
        cost = _tried(state, further, tanker, vehicle, insertion, best.cost + now, best) - now
    _keep(best, cost, NOBODY, vehicle, insertion)


@inline
def offer_own_route(
    state: State,
    further: Further | None,
    kind: int,
    station: int,
    cost: float,
    discount: float,
    best: Place,
) -> None:
    """On an idle vehicle of the kind, unless that is late."""
    rules, insertion = state.rules, (signed(station), 0, NO_TERMINAL, NO_TERMINAL)
    tanker, site = rules.tankers[state.kinds[kind].example], rules.sites[station]
    if further is not None:
        most = best.cost / discount
        cost = discount * _tried(state, further, tanker, NOBODY, insertion, most, best)
    else:
        so_far = at_loading(tanker, site.ready)
        so_far = join(so_far, rules.times[tanker.start, station], at_station(site))
        if minutes_late(tanker, join(so_far, rules.times[station, tanker.end], at_end(tanker))):
            return
    _keep(best, cost, kind, NOBODY, insertion)


@inline
def offer_larger(
    state: State,
    further: Further | None,
    kind: int,
    vehicle: int,
    insertion: Insertion,
    cost: float,
    now: float,
    best: Place,
) -> None:
    """With the vehicle's route, which costs `now`, moved to an idle vehicle of the kind."""
    if further is not None:
        tanker = state.rules.tankers[state.kinds[kind].example]
        cost = _tried(state, further, tanker, vehicle, insertion, best.cost + now, best) - now
    _keep(best, cost, kind, vehicle, insertion)


@inline
def _tried(
    state: State,
    further: Further,
    tanker: Tanker,
    vehicle: int,
    insertion: Insertion,
    most: float,
    best: Place,
) -> float:
    """With one type of integer, so that one version of the kernel serves every caller."""
    station, place, before, after = insertion
    alike = signed(station), signed(place), signed(before), signed(after)
    return try_insertion(state, further, tanker, vehicle, alike, most, best)


@inline
def _keep(best: Place, cost: float, kind: int, vehicle: int, insertion: Insertion) -> None:
    """A trial that found no better place has an infinite cost."""
    if cost < np.inf:
        best.cost, best.vehicle, best.kind = cost, vehicle, kind
        _, best.place, best.reload_before, best.reload_after = insertion


@inline
def way_out(rules: Rules, further: Further | None, tanker: Tanker, station: int) -> float:
    """The least that the drive from the start to a first stop costs."""
    if further is not None and tanker.starts_empty:
        return best_terminal(rules, tanker, tanker.start, station)[1]
    return float(rules.legs[tanker.start, station])
