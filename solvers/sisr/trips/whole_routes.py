"""Judging a route as a whole, where several windows, terminals or a break leave choices.

The time segments of the stops then know only each station's first opening and last closing. They
rule out most places for a station, and each place that is left is tried here on a copy of its
route. The moves know nothing of this: they ask what a route costs, and how late it is.

A route's points do not hold the terminal of its first trip. It follows from the other points.
"""

from typing import TypeAlias

import numpy as np

from fdpbench.model.arrays import Ints

from ...common.compiled import copy_into, inline, kernel, random_below, signed, unsigned
from ...common.route_cost import cost_from
from ...common.rules import CLOSES, NO_TERMINAL, OPENS, Further, Rules, Tanker, supplies
from ...common.timetable import minutes_late, minutes_late_up_to
from .records import Place
from .state import NOBODY, State, points_of, surcharged

Insertion: TypeAlias = tuple[int, int, int, int]
"""The station, its place, and the terminal of a new reload before it and after it."""
TRIED, CHOSEN = range(2)
"""The rows of `State.trial`."""
_AT_RANDOM = 8
"""In one step of this many, a station's trip tries a random terminal if its own makes it late."""


@kernel
def _settle_terminals(
    rules: Rules, further: Further, tanker: Tanker, points: Ints, choose: bool
) -> int:
    """Give each trip a terminal that has its orders, and return that of the first.

    Unless it should `choose`, a later trip keeps such a terminal. NO_TERMINAL if a trip has none.
    """
    first, here, now, first_terminal = 0, tanker.start, tanker.starts, NO_TERMINAL
    while first < len(points):
        trip = points[first : _end_of_trip(rules, points, first)]
        terminal = points[first - 1] if first else tanker.start
        if not (first or tanker.starts_empty):
            if not supplies(rules, further, terminal, trip):
                return NO_TERMINAL
        elif choose or not first or not supplies(rules, further, terminal, trip):
            terminal = _cheapest_terminal(rules, further, tanker, trip, here, now)
            if terminal == NO_TERMINAL:
                return NO_TERMINAL
        if first:
            points[first - 1] = terminal
        else:
            first_terminal = terminal
        if choose:
            now += rules.times[here, terminal]
            now = _after_trip(rules, further, tanker, trip, terminal, now)
        here, first = trip[-1], first + len(trip) + 1
    return first_terminal


@inline
def _end_of_trip(rules: Rules, points: Ints, place: int) -> int:
    while place < len(points) and points[unsigned(place)] < len(rules.sites):
        place += 1
    return place


@inline
def _cheapest_terminal(
    rules: Rules, further: Further, tanker: Tanker, trip: Ints, tail: int, now: float
) -> int:
    """Of those that have the trip's orders. One that is still open comes before one that is not."""
    best, least, best_is_open = NO_TERMINAL, np.inf, False
    rest = tanker.break_minutes if now > tanker.break_opens else 0.0
    tail, head = unsigned(tail), unsigned(trip[0])
    for place in range(tanker.terminals):
        terminal = unsigned(rules.terminals[unsigned(tanker.kind), place])
        is_open = now + rest + rules.times[tail, terminal] <= further.windows[terminal, 0, CLOSES]
        cost = rules.legs[tail, terminal] + rules.legs[terminal, head]
        better = cost < least if is_open == best_is_open else is_open and cost < np.inf
        if better and supplies(rules, further, terminal, trip):
            best, least, best_is_open = signed(terminal), cost, is_open
    return best


@inline
def _after_trip(
    rules: Rules, further: Further, tanker: Tanker, trip: Ints, here: int, now: float
) -> float:
    """About the soonest that the vehicle leaves the trip's last stop, without its break."""
    now = max(now, further.windows[here, 0, OPENS]) + tanker.load_time
    for station in trip:
        site, drive = rules.sites[unsigned(station)], rules.times[unsigned(here), unsigned(station)]
        now, here = max(now + drive, site.opens) + site.takes, station
    return now


@kernel
def judge(
    state: State, further: Further, tanker: Tanker, points: Ints, choose: bool
) -> tuple[int, float]:
    """The terminal of the first trip, and the route's lateness.

    That is the terminal at which the route is least late, and of those the cheapest. Later trips
    get other terminals where they must, or wherever that is cheaper if it should `choose`.
    """
    rules = state.rules
    best = _settle_terminals(rules, further, tanker, points, choose)
    if best == NO_TERMINAL or not rules.timed:
        return best, 0.0
    least = minutes_late(rules, further, tanker, best, points)
    if least and tanker.starts_empty:
        tried, trip = best, points[: _end_of_trip(rules, points, 0)]
        for terminal in rules.terminals[tanker.kind, : tanker.terminals]:
            if terminal != tried and supplies(rules, further, terminal, trip):
                late = minutes_late_up_to(rules, further, tanker, terminal, points, least)
                way = _way_out(rules, tanker, terminal, points)
                if late < least or (late == least and way < _way_out(rules, tanker, best, points)):
                    best, least = terminal, late
    return best, surcharged(state, least)


@inline
def _way_out(rules: Rules, tanker: Tanker, terminal: int, points: Ints) -> float:
    return float(rules.legs[tanker.start, terminal] + rules.legs[terminal, points[0]])


@kernel
def try_insertion(
    state: State,
    further: Further,
    tanker: Tanker,
    vehicle: int,
    insertion: Insertion,
    most: float,
    best: Place,
) -> float:
    """The cost and penalty for lateness of the vehicle's route with one more station, on `tanker`.

    If that is below `most`, the route is left in the row CHOSEN, and its figures in `best`. Else
    the result is infinite. A route of its own, for which `vehicle` is NOBODY, may not be late.
    """
    rules, penalty = state.rules, state.totals[0].lateness_penalty
    points = state.trial[TRIED, : _copy_with(state, vehicle, insertion)]
    first = _settle_after(state, further, tanker, vehicle, insertion, points)
    cost = _cost(rules, tanker, first, points)
    if cost >= most:
        return np.inf
    late, enough = 0.0, 0.0 if vehicle == NOBODY else (most - cost) / penalty
    if rules.timed:
        late = surcharged(state, minutes_late_up_to(rules, further, tanker, first, points, enough))
    if late and (vehicle == NOBODY or state.totals[0].steps % _AT_RANDOM == 0):
        _load_at_random(state, tanker, points, insertion[1] + (insertion[3] != NO_TERMINAL))
        first, late = judge(state, further, tanker, points, False)
        cost = _cost(rules, tanker, first, points)
    if cost + penalty * late >= most or (late and vehicle == NOBODY):
        return np.inf
    copy_into(state.trial[CHOSEN], points)
    best.first_terminal, best.lateness = first, late
    return cost + penalty * late


@inline
def _settle_after(
    state: State, further: Further, tanker: Tanker, vehicle: int, insertion: Insertion, points: Ints
) -> int:
    """A station that joins a trip whose terminal has its order changes no terminal."""
    rules, (station, place, before, after) = state.rules, insertion
    new_trip = before != NO_TERMINAL or after != NO_TERMINAL
    if place and not new_trip and rules.tankers[vehicle].kind == tanker.kind:
        first, reload = state.routes[vehicle].first_terminal, _reload_before(state, points, place)
        terminal = points[reload] if reload >= 0 else first
        if further.supplies[terminal - len(rules.sites), station]:
            return first
    return _settle_terminals(rules, further, tanker, points, new_trip)


@inline
def _cost(rules: Rules, tanker: Tanker, first: int, points: Ints) -> float:
    if first == NO_TERMINAL:
        return np.inf
    length = _way_out(rules, tanker, first, points) + rules.legs[points[-1], tanker.end]
    for tail in range(len(points) - 1):
        length += rules.legs[unsigned(points[tail]), unsigned(points[tail + 1])]
    return float(tanker.fixed + tanker.factor * length if length < np.inf else np.inf)


@inline
def _copy_with(state: State, vehicle: int, insertion: Insertion) -> int:
    """It returns the number of points."""
    station, place, before, after = insertion
    target, size = state.trial[TRIED], 0
    old = target[:0] if vehicle == NOBODY else points_of(state, vehicle)
    copy_into(target, old[:place])
    for point in (before, station, after):
        if point != NO_TERMINAL:
            target[place + size], size = point, size + 1
    copy_into(target[place + size :], old[place:])
    return len(old) + size


@inline
def _reload_before(state: State, points: Ints, place: int) -> int:
    """The place of the last reload at or before `place`, or -1."""
    while place >= 0 and points[unsigned(place)] < len(state.stops):
        place -= 1
    return place


@inline
def _load_at_random(state: State, tanker: Tanker, points: Ints, place: int) -> None:
    reload = _reload_before(state, points, place)
    if reload >= 0 and tanker.terminals:
        choice = random_below(state.rng, tanker.terminals)
        points[reload] = state.rules.terminals[tanker.kind, choice]


@kernel
def cost_on(state: State, further: Further, tanker: Tanker, points: Ints) -> float:
    """What the route would cost if `tanker` drove it; infinite if it would break a rule."""
    copy = state.trial[TRIED, : len(points)]
    copy_into(copy, points)
    first, late = judge(state, further, tanker, copy, False)
    if late or first == NO_TERMINAL:
        return np.inf
    return cost_from(state.rules, further, tanker, first, copy)
