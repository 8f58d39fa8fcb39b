"""Trying to do with fewer vehicles.

The search opens a route easily, and hardly ever closes one: that takes many steps uphill. So for a
while it must do with one fewer, and it keeps that limit if it finds a new best plan under it. Later
it may have more for a while, on the same terms.
"""

from typing import Any

import numpy as np

from fdpbench.contract.problem import Problem

from .annealing import construct, return_to_best
from .state import Day

# As shares of a cooling.
_FIRST, _LENGTH, _LAST, _LIFTING = 0.3, 0.1, 0.52, 0.65
_FROM_A_PLAN = 0.55
_MOST_ROUTES = 60
"""Among more, one route matters too little."""


class FleetTrials:
    def __init__(self, problem: Problem, day: Day, places: Any) -> None:
        self._problem, self._day, self._places, self._tally = problem, day, places, day.tally[0]
        self._tally["most_used"] = self._limit = problem.vehicles
        worthwhile = "times" not in problem.rules or problem.fixed_cost.any()
        self._due, self.on_trial = _FIRST if worthwhile else np.inf, False

    def advance(self, progress: float) -> None:
        if progress < self._due:
            return
        if self.on_trial and not self._conclude():
            self._due = _LIFTING if progress < _LIFTING else np.inf
        elif progress < _LAST and self._may_do_with_fewer():
            self._begin(self._best_used() - 1, progress)
        elif progress < _LIFTING:
            self._due = _LIFTING
        elif progress < _LIFTING + _LENGTH and self._limit < self._problem.vehicles:
            self._begin(self._problem.vehicles, progress)
        else:
            self._due = np.inf

    def _best_used(self) -> int:
        return int(np.count_nonzero(self._day.routes["best_size"]))

    def _may_do_with_fewer(self) -> bool:
        problem, used = self._problem, self._best_used()
        largest = np.sort(problem.capacity * problem.max_trips.astype(float))[::-1]
        complete = self._tally["best_served"] == problem.stations
        return (
            complete
            and 1 < used <= _MOST_ROUTES
            and largest[: used - 1].sum() >= problem.demand.sum()
        )

    def _begin(self, most: int, progress: float) -> None:
        day, self._before = self._day, self._best_used()
        self._tally["most_used"], self.on_trial, self._due = most, True, progress + _LENGTH
        if most < self._before:
            return_to_best(day)
            served = day.stops["vehicle"]
            loads = np.bincount(served, self._problem.demand + 1, self._problem.vehicles)
            construct(day, self._places, int(np.argmin(np.where(loads > 0, loads, np.inf))))

    def _conclude(self) -> bool:
        """Whether the best plan now has another number of routes."""
        self.on_trial, success = False, self._best_used() != self._before
        if success:
            self._limit = int(self._tally["most_used"])
        elif (
            self._tally["used"] != self._before or self._tally["waiting"] or self._tally["overload"]
        ):
            return_to_best(self._day)
        self._tally["most_used"] = self._limit
        return success


class TrialsFromAPlan(FleetTrials):
    """New orders open routes at first. It tries to get back to as many as the starting plan had."""

    def __init__(self, problem: Problem, day: Day, places: Any, routes: int) -> None:
        super().__init__(problem, day, places)
        self._routes = routes

    def advance(self, progress: float) -> None:
        if self.on_trial and progress < _FROM_A_PLAN and self._best_used() == self._before:
            return
        if self.on_trial:
            self._conclude()
        if (
            progress < _FROM_A_PLAN
            and self._best_used() > self._routes
            and self._may_do_with_fewer()
        ):
            self._begin(self._best_used() - 1, progress)
