"""The part of `mip` that gives each loading and each stop its minute."""

from itertools import pairwise
from typing import Any

import numpy as np
import pulp

from fdpbench.contract.problem import Problem

START, END = "start", "end"
Arc = tuple[int, Any, Any]
"""A vehicle, and the station or START that it leaves for a station or END."""
_GRACE = 0.999e-6


class Clock:
    def __init__(self, problem: Problem, lp: Any, drives: dict[Arc, Any]) -> None:
        self._problem, self._lp, self._drives = problem, lp, drives
        horizon = _horizon(problem)
        closes, ends = (
            np.minimum(t[:, 1] + _GRACE, horizon) for t in (problem.window, problem.shift)
        )
        self._limits: dict[Any, tuple[float, float]] = {}
        for s in range(problem.stations):
            self._limits[s] = float(problem.window[s, 0]), float(closes[s])
        for v in range(problem.vehicles):
            self._limits[v, START] = self._limits[v, END] = (
                float(problem.shift[v, 0]),
                float(ends[v]),
            )
        events = {event for arc in drives for event in self._events(arc)}
        self._minute = {
            event: lp.add_variable(f"minute_{number}", *limits)
            for number, (event, limits) in enumerate(self._limits.items())
            if event in events
        }
        for arc, driven in drives.items():
            self._follow(arc, driven)
        for v in np.flatnonzero(np.isfinite(problem.max_duration)).tolist():
            if (v, START) in events and (v, END) in events:
                longest = float(problem.max_duration[v]) + _GRACE
                self._lp += self._minute[v, END] - self._minute[v, START] <= longest

    @staticmethod
    def _events(arc: Arc) -> tuple[Any, Any]:
        v, a, b = arc
        return (v, START) if a == START else a, (v, END) if b == END else b

    def _follow(self, arc: Arc, driven: Any) -> None:
        """If the leg is driven, its head begins after its tail, and the loading waits for it."""
        (v, _, b), (tail, head), gap = arc, self._events(arc), _gap(self._problem, arc)
        slack = self._limits[tail][1] + gap - self._limits[head][0]
        if slack > 0:
            self._lp += self._minute[head] >= self._minute[tail] + gap - slack * (1 - driven)
        if b != END and self._problem.ready[b] > 0 and (v, START) in self._minute:
            self._lp += self._minute[v, START] >= float(self._problem.ready[b]) * driven

    def forbid_late(self, routes: list[list[int]]) -> bool:
        """Rule out each route that slipped through a tolerance. Returns whether there was one."""
        late = [(v, r) for v, r in enumerate(routes) if r and not _is_in_time(self._problem, v, r)]
        for v, route in late:
            arcs = [self._drives[v, a, b] for a, b in pairwise([START, *route, END])]
            self._lp += pulp.lpSum(arcs) <= len(arcs) - 1
        return bool(late)


def could_be_in_time(problem: Problem, arc: Arc) -> bool:
    v, a, b = arc
    earliest = problem.shift[v, 0] if a == START else problem.window[a, 0]
    latest = problem.shift[v, 1] if b == END else problem.window[b, 1]
    return bool(earliest + _gap(problem, arc) <= latest + _GRACE)


def _gap(problem: Problem, arc: Arc) -> float:
    """The least minutes from the beginning of a loading or a stop to that of the next event."""
    v, a, b = arc
    tail, head = problem.start[v] if a == START else a, problem.end[v] if b == END else b
    return float(
        problem.times[tail, head]
        + (problem.load_time[v] if a == START else problem.service_time[a])
    )


def _horizon(problem: Problem) -> float:
    """No route need begin after everything is open, nor last longer than all its legs and stops."""
    opened = max(problem.window[:, 0].max(), problem.ready.max(), problem.shift[:, 0].max())
    longest = np.max(problem.times, axis=1, initial=0, where=np.isfinite(problem.times))
    return float(opened + longest.sum() + problem.service_time.sum() + problem.load_time.max() + 1)


def _is_in_time(problem: Problem, v: int, route: list[int]) -> bool:
    """Backwards for the last minute to set out, and then forwards from that minute."""
    arcs = [(v, a, b) for a, b in pairwise([START, *route, END])]
    limits = [*problem.window[route], problem.shift[v]]
    sets_out = 2 * _horizon(problem)
    for arc, (_, latest) in zip(arcs[::-1], limits[::-1], strict=True):
        sets_out = min(sets_out, latest + _GRACE) - _gap(problem, arc)
    now, punctual = sets_out, sets_out >= max(problem.shift[v, 0], problem.ready[route].max())
    for arc, (earliest, latest) in zip(arcs, limits, strict=True):
        now = max(now + _gap(problem, arc), earliest)
        punctual &= now <= latest + _GRACE + 1e-10
    return bool(punctual and now - sets_out <= problem.max_duration[v] + _GRACE)
