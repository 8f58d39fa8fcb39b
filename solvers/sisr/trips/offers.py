"""Keeping the cheapest place for a station.

A place comes with its cost by the time segments, which is below the best so far. That cost is exact
unless the rules have `further`. Then the route is first tried as a whole.
"""

from typing import TypeAlias

from ...common.compiled import copy_into, inline, signed
from ...common.rules import NO_TERMINAL, Further, Rules, Tanker, best_terminal
from .records import Place
from .state import NOBODY, State
from .timing import at_end, at_loading, at_station, join, minutes_late
from .whole_routes import CHOSEN, TRIED, try_insertion

Insertion: TypeAlias = tuple[int, int, int, int]
"""The station, its place, and the terminal of a new reload before it and after it."""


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
        travel, late = try_insertion(state, further, tanker, vehicle, _signed(insertion))
        delay = state.totals[0].lateness_penalty * (late - route.lateness)
        cost = penalty + travel - (route.cost - route.service) + delay
    _keep_if_best(state, further, NOBODY, vehicle, insertion, cost, best)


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
        travel, late = try_insertion(state, further, tanker, NOBODY, _signed(insertion))
        cost = discount * travel
    else:
        so_far = at_loading(tanker, site.ready)
        so_far = join(so_far, rules.times[tanker.start, station], at_station(site))
        late = minutes_late(tanker, join(so_far, rules.times[station, tanker.end], at_end(tanker)))
    if not late:
        _keep_if_best(state, further, kind, NOBODY, insertion, cost, best)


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
        travel, late = try_insertion(state, further, tanker, vehicle, _signed(insertion))
        cost = travel + state.totals[0].lateness_penalty * late - now
    _keep_if_best(state, further, kind, vehicle, insertion, cost, best)


@inline
def _signed(insertion: Insertion) -> Insertion:
    """With one type of integer, so that one version of a kernel serves every caller."""
    station, place, before, after = insertion
    return signed(station), signed(place), signed(before), signed(after)


@inline
def _keep_if_best(
    state: State,
    further: Further | None,
    kind: int,
    vehicle: int,
    insertion: Insertion,
    cost: float,
    best: Place,
) -> None:
    if cost < best.cost:
        best.cost, best.vehicle, best.kind = cost, vehicle, kind
        _, best.place, best.reload_before, best.reload_after = insertion
        if further is not None:
            size = 0 if vehicle == NOBODY else state.routes[vehicle].count
            copy_into(state.trial[CHOSEN], state.trial[TRIED, : size + 2])


@inline
def way_out(rules: Rules, further: Further | None, tanker: Tanker, station: int) -> float:
    """The least that the drive from the start to a first stop costs."""
    if further is not None and tanker.starts_empty:
        return best_terminal(rules, tanker, tanker.start, station)[1]
    return float(rules.legs[tanker.start, station])
