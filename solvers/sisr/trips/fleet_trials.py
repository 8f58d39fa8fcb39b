"""Trying to do with fewer vehicles.

The search opens a route easily, and hardly ever closes one: that takes many steps uphill. So for a
while it must do with one fewer, and it keeps that limit if it finds a new incumbent under it. Later
it may have more for a while, on the same terms.
"""

import numpy as np

from fdpbench.contract.problem import Problem

from .annealing import construct, return_to_incumbent
from .state import State

# As shares of a cooling.
_FIRST, _LENGTH, _LAST, _LIFTING = 0.3, 0.1, 0.52, 0.65
_FROM_A_PLAN = 0.55
_MOST_ROUTES = 60
"""Among more, one route matters too little."""


class FleetTrials:
    def __init__(self, problem: Problem, state: State) -> None:
        self._problem, self._state, self._totals = (
            problem,
            state,
            state.totals[0],
        )
        self._totals.most_used = self._limit = problem.vehicles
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
        return int(np.count_nonzero(self._state.routes["best_count"]))

    def _may_do_with_fewer(self) -> bool:
        problem, used = self._problem, self._best_used()
        largest = np.sort(problem.capacity * problem.max_trips.astype(float))[::-1]
        complete = self._totals.best_served == problem.stations
        return (
            complete
            and 1 < used <= _MOST_ROUTES
            and largest[: used - 1].sum() >= problem.demand.sum()
        )

    def _begin(self, most: int, progress: float) -> None:
        state, self._before = self._state, self._best_used()
        self._totals.most_used, self.on_trial, self._due = most, True, progress + _LENGTH
        if most < self._before:
            return_to_incumbent(state)
            served = state.stops["vehicle"]
            loads = np.bincount(served, self._problem.demand + 1, self._problem.vehicles)
            construct(state, int(np.argmin(np.where(loads > 0, loads, np.inf))))

    def _conclude(self) -> bool:
        """Whether the incumbent now has another number of routes."""
        self.on_trial, success = False, self._best_used() != self._before
        if success:
            self._limit = int(self._totals.most_used)
        elif self._totals.used != self._before or self._totals.unassigned or self._totals.overload:
            return_to_incumbent(self._state)
        self._totals.most_used = self._limit
        return success


class TrialsFromAPlan(FleetTrials):
    """New orders open routes at first. It tries to get back to as many as the starting plan had."""

    def __init__(self, problem: Problem, state: State, routes: int) -> None:
        super().__init__(problem, state)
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
