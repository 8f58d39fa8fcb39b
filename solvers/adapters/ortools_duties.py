"""Each driver's hours as OR-Tools can hold them, in ticks.

The library's break does not depend on how long the route lasts, and may lie outside it. So a driver
either rests, or has a day that is short enough without. The bounds of one who rests keep the break
from lying before the route, and leave room in `max_duration` for one that lies after it.

An idle vehicle's hours count in the library too, so a duty admits only what an idle one can keep.
"""

from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem

from .first_loading import first_loadings
from .integer_model import IntegerModel


class Rest(NamedTuple):
    """A break that begins from `first` to `last`."""

    first: int
    last: int
    lasts: int


class Duty(NamedTuple):
    terminals: list[int]
    """The points at which its first trip can load. Without any the vehicle stays idle."""
    starts: int = 0
    latest_start: int = 0
    ends: int = 0
    longest: int | None = None
    rest: Rest | None = None


def duty(problem: Problem, numbers: IntegerModel, vehicle: int, rests: bool) -> Duty:
    """A driver for whose break there is no room gets the short day, even if told to rest."""
    terminals = [loading.terminal for loading in first_loadings(problem, vehicle)]
    if "times" not in problem.rules:
        return Duty(terminals)
    starts, ends = numbers.spans(problem.shift[[vehicle]])[0]
    limit, short = problem.max_duration[vehicle], problem.break_needed_above[vehicle]
    longest = int(numbers.at_most(limit)) if limit < np.inf else None
    whole = Duty(terminals, starts, ends, ends, longest)
    if {"terminals", "breaks"}.isdisjoint(problem.rules):
        return whole
    if short >= min(limit, np.ptp(problem.shift[vehicle])):
        return _within_reach(problem, numbers, vehicle, whole)
    if rests:
        resting = _within_reach(
            problem, numbers, vehicle, _resting(problem, numbers, vehicle, whole)
        )
        if resting.terminals:
            return resting
    short_day = whole._replace(longest=int(numbers.at_most(short)))
    return _within_reach(problem, numbers, vehicle, short_day)


def _resting(problem: Problem, numbers: IntegerModel, vehicle: int, whole: Duty) -> Duty:
    opens, closes = numbers.spans(problem.break_window[[vehicle]])[0]
    lasts, starts = int(numbers.at_least(problem.break_minutes[vehicle])), whole.starts
    first = max(opens, starts)
    if not problem.starts_empty[vehicle]:
        opened = numbers.at_least(
            problem.terminal_window[problem.start[vehicle] - problem.stations]
        )
        starts = max(starts, int(opened[0]))
        first = max(opens, starts + int(numbers.at_least(problem.load_time[vehicle])))
    last = min(closes, whole.ends - lasts)
    if whole.longest is not None:
        starts = max(starts, first + lasts - whole.longest)
        last = min(last, starts + whole.longest - lasts)
    if max(starts, first) > last:
        return Duty([])
    rest = Rest(first, last, lasts)
    return whole._replace(starts=starts, latest_start=min(first + lasts - 1, last), rest=rest)


def _within_reach(problem: Problem, numbers: IntegerModel, vehicle: int, own: Duty) -> Duty:
    """The duty with only those terminals at which it leaves the time to load."""
    takes, rest = int(numbers.at_least(problem.load_time[vehicle])), own.rest
    longest = own.ends if own.longest is None else own.longest

    def can_load(terminal: int) -> bool:
        opens, closes = numbers.spans(problem.terminal_window[[terminal - problem.stations]])[0]
        drive = int(numbers.at_least(problem.times[problem.start[vehicle], terminal]))
        begins, work = max(own.starts + drive, opens), drive + takes
        if rest and begins + takes > rest.last:  # so the break comes first
            if not problem.starts_empty[vehicle]:
                return False
            begins = max(opens, max(own.starts + drive, rest.first) + rest.lasts)
            work = begins + takes - own.starts
        return begins <= min(closes, own.ends - takes) and work <= longest

    return own._replace(terminals=[*filter(can_load, own.terminals)])
