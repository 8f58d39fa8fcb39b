"""Where and when a vehicle can load for its first trip."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem

from ..common.clock import GRACE
from .incumbent import Incumbent

FIXED_TERMINAL = "the first terminal of a tanker that starts empty is chosen beforehand"
BEGINS_AT_ONCE = "max_duration is approximated by a shift that begins at once"


class FirstLoading(NamedTuple):
    terminal: int
    """Its point."""
    drive: float
    """The minutes from the vehicle's start."""
    earliest: float
    """The first minute at which the loading can begin."""


def first_loadings(problem: Problem, vehicle: int) -> list[FirstLoading]:
    """Those that the vehicle can reach while they are open, and finish within its hours."""
    start, (starts, ends) = int(problem.start[vehicle]), problem.shift[vehicle]
    if "terminals" not in problem.rules and "breaks" not in problem.rules:
        return [FirstLoading(start, 0.0, starts)]
    takes, loadings = problem.load_time[vehicle], []
    for terminal in problem.reload_at[vehicle] if problem.starts_empty[vehicle] else (start,):
        opens, closes = problem.terminal_window[terminal - problem.stations]
        drive = float(problem.times[start, terminal])
        earliest = max(starts + drive, opens)
        if (
            np.isfinite(problem.legs[start, terminal])
            and earliest <= min(closes, ends - takes) + GRACE
            and drive + takes <= problem.max_duration[vehicle] + GRACE
        ):
            loadings.append(FirstLoading(terminal, drive, earliest))
    return loadings


def chosen_loadings(
    incumbent: Incumbent, routes: Sequence[Sequence[int]]
) -> dict[int, FirstLoading]:
    """One for each vehicle that has any, for a library in which a route loads where it starts.

    It is the one in `routes`. An idle vehicle takes the terminal that supplies most of the stations
    that those leave out, then most of all, and then the nearest.
    """
    problem, chosen = incumbent.problem, {}
    left_out = np.isin(range(problem.stations), [p for route in routes for p in route], invert=True)

    def appeal(vehicle: int, terminal: int) -> tuple[bool, int, int, float]:
        supplied = problem.supplies[terminal - problem.stations] & incumbent.loads.allowed[vehicle]
        is_used, way = (
            terminal in routes[vehicle][:1],
            problem.legs[problem.start[vehicle], terminal],
        )
        return is_used, (supplied & left_out).sum(), supplied.sum(), -way

    for vehicle in range(problem.vehicles):
        loadings = first_loadings(problem, vehicle)
        if len(loadings) > 1:
            incumbent.remarks.add(FIXED_TERMINAL)
            loadings = [max(loadings, key=lambda loading: appeal(vehicle, loading.terminal))]
        if loadings:
            chosen[vehicle] = loadings[0]
    return chosen
