"""The checker's choice of a route's windows and of the leg with its break.

A route that begins at the minute t, with its choices made, ends at max(t + busy, done), provided
that t is at most `latest`. `busy` is the same for all choices that agree on whether there is a
break. So of the choices up to a call, only those matter that no other beats in both `done` and
`latest`. They are few, and the best of them gives the shortest route, exactly.

Once the route's first minute is known, the first window that is still open is always the best.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .rules.breaks import DriverBreak
from .rules.times import TOLERANCE, Hours, Step, late_steps, limits, moments_from, timetable


class Visit(NamedTuple):
    """A call whose window is still to be chosen."""

    drive: float
    """The minutes from the call before."""
    windows: tuple[Hours, ...]
    takes: float


class Schedule(NamedTuple):
    """The best choice. If none keeps every window, it is one that misses them by little."""

    steps: list[Step]
    """One for each visit. The leg with the break is one more, before the visit that it leads to."""
    break_step: int | None
    duration: float


class _Choice(NamedTuple):
    busy: float
    done: float
    latest: float


class _Shortest(NamedTuple):
    duration: float
    start: float
    """The earliest minute from which the route lasts no longer."""


def schedule(visits: Sequence[Visit], rest: DriverBreak | None) -> Schedule:
    """The shortest way to make the visits in time, and the earliest among those."""
    soonest = visits[0].windows[0][0]
    steps = _first_open(visits, soonest)
    no_choice = rest is None and all(len(visit.windows) == 1 for visit in visits)
    if no_choice or any(visit.drive == math.inf for visit in visits):
        return Schedule(steps, None, _duration(steps))
    unrested, rested = _shortest(visits, rest)
    if unrested is None:
        return Schedule(steps, None, _duration(steps))
    if rest is None or unrested.duration <= rest.needed_above + TOLERANCE:
        steps = _first_open(visits, max(soonest, unrested.start - TOLERANCE))
        return Schedule(steps, None, unrested.duration)
    if rested is None:
        steps, break_step = _with_best_break(visits, rest, soonest)
        return Schedule(steps, break_step, _duration(steps))
    steps, break_step = _with_best_break(visits, rest, max(soonest, rested.start - TOLERANCE))
    return Schedule(steps, break_step, rested.duration)


def _duration(steps: Sequence[Step]) -> float:
    moments = timetable(steps, TOLERANCE)
    return moments[-1].leaves - moments[0].begins


def _shortest(
    visits: Sequence[Visit], rest: DriverBreak | None
) -> tuple[_Shortest | None, _Shortest | None]:
    """The best choice without a break, and with one; None where every choice is late."""
    unrested = _extended([_Choice(0.0, 0.0, math.inf)], visits[0])
    rested: list[_Choice] = []
    for visit in visits[1:]:
        rested = _extended(rested, visit)
        if rest is not None:
            leg, arrival = _resting_before(visit, rest)
            rested = _unbeaten(rested + _extended(_extended(unrested, leg), arrival))
        unrested = _extended(unrested, visit)
    return _best(unrested), _best(rested)


def _resting_before(visit: Visit, rest: DriverBreak) -> tuple[Visit, Visit]:
    """A leg with a break acts as one call. The driver may drive until the break's window opens."""
    opens, closes = limits(rest.window)
    leg = Visit(0.0, ((opens - visit.drive, closes),), visit.drive + rest.minutes)
    return leg, visit._replace(drive=0.0)


def _extended(choices: list[_Choice], visit: Visit) -> list[_Choice]:
    longer = []
    for busy, done, latest in choices:
        for opens, closes in visit.windows:
            begins = max(done + visit.drive, opens)
            if begins <= closes + TOLERANCE:
                in_time = min(latest, closes + TOLERANCE - (busy + visit.drive))
                longer.append(
                    _Choice(busy + visit.drive + visit.takes, begins + visit.takes, in_time)
                )
    return _unbeaten(longer)


def _unbeaten(choices: list[_Choice]) -> list[_Choice]:
    kept: list[_Choice] = []
    for choice in sorted(choices, key=lambda choice: (choice.done, -choice.latest)):
        if not kept or choice.latest > kept[-1].latest:
            kept.append(choice)
    return kept


def _best(choices: list[_Choice]) -> _Shortest | None:
    """They are in order of time. The tolerance at a window's close must not decide among them."""
    if not choices:
        return None
    options = [
        _Shortest(max(busy, done - latest), min(latest, done - busy))
        for busy, done, latest in choices
    ]
    least = min(option.duration for option in options)
    start = next(option.start for option in options if option.duration <= least + 2 * TOLERANCE)
    return _Shortest(least, start)


def _first_open(visits: Iterable[Visit], now: float) -> list[Step]:
    """Each visit in the first window that it is in time for, or else in its last."""
    steps = []
    for drive, windows, takes in visits:
        usable = (window for window in windows if now + drive <= window[1] + TOLERANCE)
        steps.append(step := Step(drive, *next(usable, windows[-1]), takes))
        now = max(now + drive, step.earliest) + takes
    return steps


def _with_best_break(
    visits: Sequence[Visit], rest: DriverBreak, start: float
) -> tuple[list[Step], int]:
    """The break goes where the route is least late, then ends soonest, then delivers soonest."""
    opens, closes = limits(rest.window)
    unrested = moments_from(_first_open(visits, start), start)
    in_time = sum(moment.leaves <= closes + TOLERANCE for moment in unrested[:-1])
    # Of the legs that are entered after the window has closed, the first is the least late.
    legs = range(1, min(in_time + 2, len(visits)))
    # Of the legs that are entered before the window opens, the last is at least as good as any.
    first = max((leg for leg in legs if unrested[leg - 1].leaves <= opens), default=1)
    options = []
    for leg in reversed(legs[first - 1 :]):
        with_break = [*visits[:leg], *_resting_before(visits[leg], rest), *visits[leg + 1 :]]
        steps = _first_open(with_break, start)
        late = sum(begins - steps[place].latest for place, begins in late_steps(steps, start))
        options.append((late, moments_from(steps, start)[-1].leaves, steps, leg))
    least_late, soonest = min(option[:2] for option in options)
    return next(
        (steps, leg)
        for late, ends, steps, leg in options
        if late <= least_late and ends <= soonest + TOLERANCE / 10
    )
