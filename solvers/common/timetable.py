"""Whether a route keeps its hours under several windows, terminals' hours and a driver's break.

These rules leave choices, so a route's times no longer join in constant time. But from a given
first minute the best choices are plain: the first window that is still open, and of the legs on
which the break may lie, the one that leaves the route furthest ahead. If the route then ends at
the minute e and lasts too long, no start before e - max_duration can do. So it is driven again
from there, until it is short enough or late. That takes one or two passes as a rule.

A vehicle that comes too late is put back to the end of its window, and the minutes are added up.
The sum is 0 exactly if some timetable keeps every rule. Otherwise it is a guide for a search.
"""

import numpy as np

from fdpbench.model.arrays import Ints

from .clock import GRACE
from .compiled import inline, kernel, unsigned
from .rules import CLOSES, OPENS, Further, Rules, Tanker


@kernel
def minutes_late(rules: Rules, further: Further, tanker: Tanker, first: int, route: Ints) -> float:
    """The first trip loads at the point `first`, which is not part of `route`."""
    busy, soonest_end = _least_times(rules, further, tanker, first, route)
    if busy == np.inf:
        return np.inf
    late = np.inf
    if busy <= tanker.break_above:
        longest = min(tanker.max_duration, tanker.break_above)
        late = _least_late(rules, further, tanker, first, route, (busy, soonest_end, longest), 0.0)
    if late and tanker.break_minutes:
        times = busy + tanker.break_minutes, soonest_end, tanker.max_duration
        rested = _least_late(rules, further, tanker, first, route, times, tanker.break_minutes)
        late = min(late, rested)
    return late


@inline
def _least_times(
    rules: Rules, further: Further, tanker: Tanker, first: int, route: Ints
) -> tuple[float, float]:
    """The minutes of work, and the route's end if each call waits only for its first window."""
    drive = rules.times[tanker.start, first]
    busy = drive + tanker.load_time
    now = max(tanker.starts + drive, further.windows[first, 0, OPENS]) + tanker.load_time
    here = unsigned(first)
    for place in range(len(route)):
        point = unsigned(route[place])
        drive, takes = rules.times[here, point], _takes(rules, tanker, point)
        busy += drive + takes
        now = max(now + drive, further.windows[point, 0, OPENS]) + takes
        here = point
    drive = rules.times[here, tanker.end]
    return busy + drive, now + drive


@inline
def _takes(rules: Rules, tanker: Tanker, point: int) -> float:
    return rules.sites[point].takes if point < len(rules.sites) else tanker.load_time


@kernel
def _least_late(
    rules: Rules,
    further: Further,
    tanker: Tanker,
    first: int,
    route: Ints,
    times: tuple[float, float, float],
    rest: float,
) -> float:
    """`times` are the work, a bound on the end, and the most that the route may last."""
    busy, soonest_end, longest = times
    overtime = max(0.0, busy - longest)
    if overtime:
        longest = busy + GRACE
    start, least = max(tanker.starts, soonest_end - longest), np.inf
    for _ in range(further.windows.shape[1] * (len(route) + 1) + 3):  # each passes some window
        end, late = _drive(rules, further, tanker, first, route, start, rest)
        least = min(least, late + max(0.0, end - longest - start))
        if least <= late:
            break
        start = end - longest
    return least + overtime


@inline
def _drive(
    rules: Rules,
    further: Further,
    tanker: Tanker,
    first: int,
    route: Ints,
    start: float,
    rest: float,
) -> tuple[float, float]:
    """The end of the route and its lateness, with a break of `rest` minutes unless that is 0.

    While the break is due, `now` and `late` are of a driver who has not had it, and `rested` and
    `rested_late` of one who has had it on the best leg so far.
    """
    now, late, rested, rested_late, due = start, 0.0, np.inf, np.inf, rest > 0
    here = unsigned(tanker.start)
    for place in range(-1, len(route) + 1):
        if place == len(route):
            point = unsigned(tanker.end)
        else:
            point = unsigned(first if place < 0 else route[unsigned(place)])
        drive = rules.times[here, point]
        if due and now > tanker.break_closes and rested < np.inf:
            now, late, due = rested, rested_late, False
        if due and (place >= 0 or tanker.starts_empty):
            overdue = max(0.0, now - tanker.break_closes)
            over = max(now - overdue + drive, tanker.break_opens) + rest
            rested += drive
            if (late + overdue, over) < (rested_late, rested):
                rested, rested_late = over, late + overdue
        now += drive
        if place == len(route):
            break
        ready = _ready(rules, route, place + 1) if point >= len(rules.sites) else 0.0
        takes = _takes(rules, tanker, point)
        now, late = _call(further, point, max(now, ready), late, takes)
        if now <= tanker.break_opens:  # then the next leg is at least as good for the break
            rested = rested_late = np.inf
        elif due and rested < np.inf:
            rested, rested_late = _call(further, point, max(rested, ready), rested_late, takes)
        here = point
    if due:
        now, late = rested, rested_late
    return min(now, tanker.ends), late + max(0.0, now - tanker.ends)


@inline
def _ready(rules: Rules, route: Ints, first: int) -> float:
    """When the trip whose first stop has the place `first` may begin to load."""
    ready = 0.0
    while first < len(route) and route[first] < len(rules.sites):
        ready = max(ready, rules.sites[unsigned(route[first])].ready)
        first += 1
    return ready


@inline
def _call(
    further: Further, point: int, arrives: float, late: float, takes: float
) -> tuple[float, float]:
    """When the vehicle leaves the point, and its lateness by then."""
    windows, window = further.windows, 0
    while arrives > windows[point, window, CLOSES] and window < further.last_window[point]:
        window += 1
    begins = max(arrives, windows[point, window, OPENS])
    in_time = min(begins, windows[point, window, CLOSES])
    return in_time + takes, late + (begins - in_time)
