"""The part of `mip` that gives each loading and each stop its time."""

from collections import defaultdict
from itertools import pairwise

import numpy as np
import pulp

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats

from .ticks import Ticks

START, END = -1, -2
Arc = tuple[int, int, int]
"""A vehicle, and the station or START that it leaves for a station or END."""
Event = int | tuple[int, int]
"""A stop at a station, or a vehicle with its START or END."""
_GRACE = 0.999e-6


class Clock:
    """It counts in coarse ticks. Solutions are checked exactly afterwards."""

    def __init__(
        self, problem: Problem, lp: pulp.LpProblem, drives: dict[Arc, pulp.LpVariable]
    ) -> None:
        self._problem, self._lp, self._drives = problem, lp, drives
        too_long = _last_limit(problem) + 1
        gaps = {arc: min(_gap(problem, arc), too_long) for arc in drives}
        self._ticks = ticks = Ticks(problem, _most_work(gaps))
        spans: dict[Event, Floats] = dict(enumerate(problem.window))
        for v, shift in enumerate(problem.shift):
            spans[v, START] = spans[v, END] = shift
        events = {event for arc in drives for event in self._events(arc)}
        self._time = {
            event: lp.add_variable(f"time_{number}", ticks.opening(first), ticks.closing(last))
            for number, (event, (first, last)) in enumerate(spans.items())
            if event in events
        }
        for arc, driven in drives.items():
            self._follow(arc, driven, ticks.at_least(gaps[arc]))
        for v in np.flatnonzero(np.isfinite(problem.max_duration)).tolist():
            if (v, START) in events and (v, END) in events:
                longest = ticks.at_most(problem.max_duration[v])
                self._lp += self._time[v, END] - self._time[v, START] <= longest

    @staticmethod
    def _events(arc: Arc) -> tuple[Event, Event]:
        v, a, b = arc
        return (v, START) if a == START else a, (v, END) if b == END else b

    def _follow(self, arc: Arc, driven: pulp.LpVariable, gap: int) -> None:
        """If the leg is driven, its head begins after its tail, and the loading waits for it."""
        v, _, b = arc
        tail, head = (self._time[event] for event in self._events(arc))
        slack = tail.upBound + gap - head.lowBound
        if slack > 0:
            self._lp += head >= tail + gap - slack * (1 - driven)
        if b != END and self._problem.ready[b] > 0 and (v, START) in self._time:
            ready = self._ticks.opening(float(self._problem.ready[b]))
            self._lp += self._time[v, START] >= ready * driven

    def forbid_late(self, routes: list[list[int]]) -> bool:
        """Rule out each route that slipped through the rounding. Returns whether there was one."""
        late = [(v, r) for v, r in enumerate(routes) if r and not _is_in_time(self._problem, v, r)]
        for v, route in late:
            arcs = [self._drives[v, a, b] for a, b in pairwise([START, *route, END])]
            self._lp += pulp.lpSum(arcs) <= len(arcs) - 1
        return bool(late)


def could_be_in_time(problem: Problem, arc: Arc) -> bool:
    v, a, b = arc
    earliest = problem.shift[v, 0] if a == START else problem.window[a, 0]
    latest = problem.shift[v, 1] if b == END else problem.window[b, 1]
    gap = _gap(problem, arc)
    return bool(earliest + gap <= latest + _GRACE and gap <= problem.max_duration[v] + _GRACE)


def _gap(problem: Problem, arc: Arc) -> float:
    """The least minutes from the beginning of a loading or a stop to that of the next event."""
    v, a, b = arc
    tail, head = problem.start[v] if a == START else a, problem.end[v] if b == END else b
    return float(
        problem.times[tail, head]
        + (problem.load_time[v] if a == START else problem.service_time[a])
    )


def _last_limit(problem: Problem) -> float:
    """Legs that take longer than this are all alike: no limit can be kept after one."""
    limits = np.r_[problem.window[:, 1], problem.shift[:, 1], problem.max_duration]
    return float(np.max(limits, initial=0, where=np.isfinite(limits)))


def _most_work(gaps: dict[Arc, float]) -> float:
    """A route leaves its start and each station once at most."""
    longest: dict[int, float] = defaultdict(float)
    for (_, tail, _), gap in gaps.items():
        longest[tail] = max(longest[tail], gap)
    return sum(longest.values())


def _is_in_time(problem: Problem, v: int, route: list[int]) -> bool:
    """Begun at once, it keeps each window. Begun as late as they allow, it is short enough."""
    arcs = [(v, a, b) for a, b in pairwise([START, *route, END])]
    limits = [*problem.window[route], problem.shift[v]]
    now, work, sets_out = max(problem.shift[v, 0], problem.ready[route].max()), 0.0, np.inf
    for arc, (earliest, latest) in zip(arcs, limits, strict=True):
        gap = _gap(problem, arc)
        now, work = max(now + gap, earliest), work + gap
        if now > latest + _GRACE:
            return False
        sets_out = min(sets_out, latest + _GRACE - work)
    return bool(max(work, now - sets_out) <= problem.max_duration[v] + _GRACE)
