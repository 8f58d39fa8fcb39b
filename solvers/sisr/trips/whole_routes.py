"""Judging a route as a whole, where several windows, terminals or a break leave choices.

The time segments of the stops then know only each station's first opening and last closing. They
rule out most places for a station, and each place that is left is tried here on a copy of its
route. The moves know nothing of this: they ask what a route costs, and how late it is.

A route's points do not hold the terminal of its first trip. It follows from the other points.
"""

import numpy as np

from fdpbench.model.arrays import Ints

from ...common.compiled import copy_into, inline, kernel, random_below, unsigned
from ...common.route_cost import cost_from
from ...common.rules import CLOSES, NO_TERMINAL, OPENS, Further, Rules, Tanker, supplies
from ...common.timetable import minutes_late
from .state import NOBODY, State, points_of, surcharged

TRIED, CHOSEN = range(2)
"""The rows of `State.trial`."""
_AT_RANDOM = 8
"""In one step of this many, a station's trip tries a random terminal if its own makes it late."""


@kernel
def settle_terminals(
    rules: Rules, further: Further, tanker: Tanker, points: Ints, choose: bool
) -> int:
    """Give each trip a terminal that has its orders, and return that of the first.

    Unless it should `choose`, a later trip keeps such a terminal. NO_TERMINAL if a trip has none.
    """
    first, here, now, first_terminal = 0, tanker.start, tanker.starts, NO_TERMINAL
    while first < len(points):
        stop = _end_of_trip(rules, points, first)
        trip, terminal = points[first:stop], points[first - 1] if first else tanker.start
        fixed = not (first or tanker.starts_empty)
        if fixed or (first and not choose):
            terminal = terminal if supplies(rules, further, terminal, trip) else NO_TERMINAL
        else:
            terminal = NO_TERMINAL
        if terminal == NO_TERMINAL and not fixed:
            terminal = _cheapest_terminal(rules, further, tanker, trip, here, now)
        if terminal == NO_TERMINAL:
            return NO_TERMINAL
        if first:
            points[first - 1] = terminal
        else:
            first_terminal = terminal
        if choose:
            now = _after_trip(
                rules, further, tanker, trip, terminal, now + rules.times[here, terminal]
            )
        here, first = trip[-1], stop + 1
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
    best, least = NO_TERMINAL, (True, np.inf)
    rest = tanker.break_minutes if now > tanker.break_opens else 0.0
    for terminal in rules.terminals[tanker.kind, : tanker.terminals]:
        closed = now + rest + rules.times[tail, terminal] > further.windows[terminal, 0, CLOSES]
        rank = closed, rules.legs[tail, terminal] + rules.legs[terminal, trip[0]]
        if rank < least and supplies(rules, further, terminal, trip):
            best, least = terminal, rank
    return best


@inline
def _after_trip(
    rules: Rules, further: Further, tanker: Tanker, trip: Ints, here: int, now: float
) -> float:
    """About the soonest that the vehicle leaves the trip's last stop, without its break."""
    now = max(now, further.windows[here, 0, OPENS]) + tanker.load_time
    for station in trip:
        site = rules.sites[station]
        now, here = max(now + rules.times[here, station], site.opens) + site.takes, station
    return now


@kernel
def first_terminal_and_lateness(
    rules: Rules, further: Further, tanker: Tanker, points: Ints
) -> tuple[int, float]:
    """The first trip loads where the route is least late, and of those places at the cheapest."""
    best = settle_terminals(rules, further, tanker, points, False)
    if best == NO_TERMINAL or not rules.timed:
        return best, 0.0
    least = minutes_late(rules, further, tanker, best, points)
    if least and tanker.starts_empty:
        tried, trip = best, points[: _end_of_trip(rules, points, 0)]
        for terminal in rules.terminals[tanker.kind, : tanker.terminals]:
            if terminal != tried and supplies(rules, further, terminal, trip):
                late = minutes_late(rules, further, tanker, terminal, points)
                way = _way_out(rules, tanker, terminal, points)
                if late < least or (late == least and way < _way_out(rules, tanker, best, points)):
                    best, least = terminal, late
    return best, least


@inline
def _way_out(rules: Rules, tanker: Tanker, terminal: int, points: Ints) -> float:
    return float(rules.legs[tanker.start, terminal] + rules.legs[terminal, points[0]])


@kernel
def try_insertion(
    state: State,
    further: Further,
    tanker: Tanker,
    vehicle: int,
    insertion: tuple[int, int, int, int],
) -> tuple[float, float]:
    """The cost and the lateness of the vehicle's route with one more station, if `tanker` drove it.

    `insertion` is the station, its place, and the terminals of any reload before and after it.
    The route is left in the row TRIED.
    """
    rules, (_, place, before, after) = state.rules, insertion
    points = state.trial[TRIED, : _copy_with(state, vehicle, insertion)]
    new_trip = before != NO_TERMINAL or after != NO_TERMINAL
    first = settle_terminals(rules, further, tanker, points, new_trip)
    if first == NO_TERMINAL:
        return np.inf, 0.0
    late = minutes_late(rules, further, tanker, first, points) if rules.timed else 0.0
    if late and (vehicle == NOBODY or state.totals[0].steps % _AT_RANDOM == 0):
        _load_at_random(state, tanker, points, place + (after != NO_TERMINAL))
        first, late = first_terminal_and_lateness(rules, further, tanker, points)
    length = _way_out(rules, tanker, first, points) + rules.legs[points[-1], tanker.end]
    for tail in range(len(points) - 1):
        length += rules.legs[unsigned(points[tail]), unsigned(points[tail + 1])]
    if length == np.inf:
        return np.inf, 0.0
    return tanker.fixed + tanker.factor * length, surcharged(state, late)


@inline
def _copy_with(state: State, vehicle: int, insertion: tuple[int, int, int, int]) -> int:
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
def _load_at_random(state: State, tanker: Tanker, points: Ints, place: int) -> None:
    """Change the last reload at or before `place`, if there is one."""
    while place >= 0 and points[place] < len(state.stops):
        place -= 1
    if place >= 0 and tanker.terminals:
        choice = random_below(state.rng, tanker.terminals)
        points[place] = state.rules.terminals[tanker.kind, choice]


@kernel
def cost_on(state: State, further: Further, tanker: Tanker, points: Ints) -> float:
    """What the route would cost if `tanker` drove it; infinite if it would break a rule."""
    copy = state.trial[TRIED, : len(points)]
    copy_into(copy, points)
    first, late = first_terminal_and_lateness(state.rules, further, tanker, copy)
    if late or first == NO_TERMINAL:
        return np.inf
    return cost_from(state.rules, further, tanker, first, copy)
