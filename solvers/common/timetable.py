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
from .records import Records
from .rules import CLOSES, OPENS, Call, Further, Rules, Tanker


@inline
def minutes_late(rules: Rules, further: Further, tanker: Tanker, first: int, route: Ints) -> float:
    """The first trip loads at the point `first`, which is not part of `route`."""
    return minutes_late_up_to(rules, further, tanker, first, route, np.inf)


@kernel
def minutes_late_up_to(
    rules: Rules, further: Further, tanker: Tanker, first: int, route: Ints, enough: float
) -> float:
    """The same, but it may give up with any figure above `enough`."""
    calls = further.calls[: len(route) + 2]
    busy, soonest_end = _list_calls(rules, further, tanker, first, route)
    late = np.inf
    if busy == np.inf:
        return late
    if busy <= tanker.break_above:
        times = busy, soonest_end, min(tanker.max_duration, tanker.break_above)
        late = _least_late(further, tanker, calls, times, 0.0, enough)
    if late and tanker.break_minutes:
        times = busy + tanker.break_minutes, soonest_end, tanker.max_duration
        late = min(late, _least_late(further, tanker, calls, times, tanker.break_minutes, enough))
    return late


@inline
def _list_calls(
    rules: Rules, further: Further, tanker: Tanker, first: int, route: Ints
) -> tuple[float, float]:
    """Returns the minutes of work, and the end if each call waits only for its first window."""
    calls, here, busy, now = further.calls, unsigned(tanker.start), 0.0, tanker.starts
    loading = calls[0]
    for place in range(len(route) + 1):
        point, call = unsigned(route[unsigned(place - 1)] if place else first), calls[place]
        call.point, call.drive = point, rules.times[here, point]
        call.opens, call.closes = (
            further.windows[point, 0, OPENS],
            further.windows[point, 0, CLOSES],
        )
        if point < len(rules.sites):
            call.takes = rules.sites[point].takes
            loading.opens = max(loading.opens, rules.sites[point].ready)
        else:
            call.takes, loading = tanker.load_time, call
        busy += call.drive + call.takes
        now, here = max(now + call.drive, call.opens) + call.takes, point
    end = calls[len(route) + 1]
    end.point, end.drive = tanker.end, rules.times[here, unsigned(tanker.end)]
    end.opens, end.closes, end.takes = 0.0, tanker.ends, 0.0
    return busy + end.drive, now + end.drive


@kernel
def _least_late(
    further: Further,
    tanker: Tanker,
    calls: Records[Call],
    times: tuple[float, float, float],
    rest: float,
    enough: float,
) -> float:
    """`times` are the work, a bound on the end, and the most that the route may last."""
    busy, soonest_end, longest = times
    overtime = max(0.0, busy - longest)
    if overtime > enough:
        return overtime
    if overtime:
        longest = busy + GRACE
    start, least = max(tanker.starts, soonest_end - longest), np.inf
    for _ in range(further.windows.shape[1] * len(calls) + 2):  # each passes some window's close
        end, late = _drive(further, tanker, calls, start, rest)
        least = min(least, late + max(0.0, end - longest - start))
        if least <= late or late > enough:
            break
        start = end - longest
    return least + overtime


@inline
def _drive(
    further: Further, tanker: Tanker, calls: Records[Call], start: float, rest: float
) -> tuple[float, float]:
    """The end of the route and its lateness, with a break of `rest` minutes unless that is 0."""
    now, late, place = start, 0.0, 0
    if rest:
        if not tanker.starts_empty:  # no leg leads to its first loading
            now, late = _call(further, calls[0], now, late)
            place = 1
        now, late, place = _drive_past_break(further, tanker, calls, now, late, place)
    for later in range(place, len(calls)):
        call = calls[unsigned(later)]
        now, late = _call(further, call, now + call.drive, late)
    return now, late


@inline
def _drive_past_break(
    further: Further, tanker: Tanker, calls: Records[Call], now: float, late: float, place: int
) -> tuple[float, float, int]:
    """The time, the lateness and the next call's place, when the break's window has closed.

    `now` and `late` are of a driver who has had no break. `rested` and `rested_late` are of one who
    has had it on the best leg so far.
    """
    rested = rested_late = np.inf
    while place < len(calls) and (now <= tanker.break_closes or rested == np.inf):
        call = calls[unsigned(place)]
        place += 1
        overdue = max(0.0, now - tanker.break_closes)
        over = max(now - overdue + call.drive, tanker.break_opens) + tanker.break_minutes
        rested += call.drive
        if late + overdue < rested_late or (late + overdue == rested_late and over < rested):
            rested, rested_late = over, late + overdue
        now, late = _call(further, call, now + call.drive, late)
        if now <= tanker.break_opens and place < len(calls):  # the next leg is at least as good
            rested = rested_late = np.inf
        else:
            rested, rested_late = _call(further, call, rested, rested_late)
    return rested, rested_late, place


@inline
def _call(further: Further, call: Call, arrives: float, late: float) -> tuple[float, float]:
    """When the vehicle leaves, and its lateness by then."""
    opens, closes, window = call.opens, call.closes, 0
    while arrives > closes and window < further.last_window[call.point]:
        window += 1
        opens = further.windows[call.point, window, OPENS]
        closes = further.windows[call.point, window, CLOSES]
    begins = max(arrives, opens)
    in_time = min(begins, closes)
    return in_time + call.takes, late + (begins - in_time)
