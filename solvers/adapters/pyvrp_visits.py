"""The ways to visit each station, of which PyVRP chooses one: a window, and a kind of terminal.

Terminals that supply the same stations are of one kind. The model has no leg between the visits of
different kinds, nor from a terminal to those of another kind. So a trip keeps to what it can load.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Bools, Ints
from fdpbench.model.schedule import Visit as Call
from fdpbench.model.schedule import schedule

from ..common.clock import GRACE


class Visit(NamedTuple):
    station: int
    source: int
    """The kind of terminal at which its trip loads."""
    window: int


def sources(problem: Problem) -> tuple[Bools, Ints]:
    """`[kind, station]`: what each kind supplies. And each depot's kind; -1 if none loads."""
    n = problem.stations
    if "terminals" not in problem.rules:
        return np.ones((1, n), bool), np.zeros(len(problem.legs) - n, np.int64)
    depots = sorted({p - n for v in range(problem.vehicles) for p in problem.loading_points(v)})
    in_time = problem.ready <= problem.terminal_window[:, 1:] + GRACE
    kinds = np.full(len(problem.legs) - n, -1)
    supplied, kinds[depots] = np.unique(
        (problem.supplies & in_time)[depots], axis=0, return_inverse=True
    )
    return supplied, kinds


def visits(problem: Problem) -> list[Visit]:
    """A window that closes before the order is ready gives none, unless it is the last."""
    supplied = sources(problem)[0]
    return [
        Visit(station, source, window)
        for station, windows in enumerate(problem.windows)
        for source in np.flatnonzero(supplied[:, station]).tolist()
        for window, (_, closes) in enumerate(windows)
        if problem.ready[station] <= closes + GRACE or window == len(windows) - 1
    ]


def windows_used(problem: Problem, vehicle: int, first: int, route: list[int]) -> list[int]:
    """For each point of a route that begins by loading at `first`, the window of its timetable."""
    if "windows" not in problem.rules:
        return [0] * len(route)
    n, (starts, ends) = problem.stations, problem.shift[vehicle]
    points, calls, ready = [int(problem.start[vehicle]), first, *route], [], 0.0
    for tail, point in reversed([*pairwise(points)]):
        drive = float(problem.times[tail, point])
        if point < n:
            calls.append(Call(drive, problem.windows[point], problem.service_time[point]))
            ready = max(ready, problem.ready[point])
        else:
            opens, closes = problem.terminal_window[point - n]
            calls.append(Call(drive, ((max(opens, ready), closes),), problem.load_time[vehicle]))
            ready = 0.0
    home = Call(float(problem.times[points[-1], problem.end[vehicle]]), ((starts, ends),), 0.0)
    steps = schedule([Call(0.0, ((starts, ends),), 0.0), *reversed(calls), home], None).steps
    return [
        [opens for opens, _ in problem.windows[point]].index(step.earliest) if point < n else 0
        for point, step in zip(route, steps[2:], strict=False)
    ]
