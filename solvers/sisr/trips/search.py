"""The course of a run: the first plan, and the phases of each cooling."""

import math

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Routes, Run

from ...common.reference import by_reference
from ...common.scales import typical_leg
from ..schedule import QUENCH, QUENCH_FROM, Annealer
from ..settings import TripSettings
from .annealing import anneal, construct, recount, return_to_incumbent
from .fleet_trials import FleetTrials, TrialsFromAPlan
from .records import Totals
from .regions import SECONDS_PER_ROUND, Regions
from .set_up import LARGEST, TIGHTEST, lone_route_costs, new_state, stop_minutes
from .stages import Stages
from .state import INCUMBENT, NOBODY

_FIRST_BATCH = 16
_TRYING_FOR_MORE = 0.6
"""After this share of a cooling, the search settles for the stations that it can serve."""
_FIRST_LATENESS_PENALTY, _LEAST_LATENESS_PENALTY = 10.0, 0.01
"""In short legs for the minutes of a typical stop."""


class TripSearch(Annealer):
    totals: Totals
    settings: TripSettings

    def __init__(self, problem: Problem, settings: TripSettings, run: Run) -> None:
        super().__init__(settings, run, problem.stations)
        self._problem, self._lone_costs = problem, lone_route_costs(problem)
        self._leg = typical_leg(problem) * (float(problem.cost_factor.mean()) or 1.0)
        self.state = state = by_reference(new_state(problem, settings, self._leg, run.seed))
        self.totals, self._step = state.totals[0], state.settings[0]
        self._regions = Regions(state, run)
        if run.cores > 1:
            self.seconds_per_slice = SECONDS_PER_ROUND
            self.untimed_slice *= run.cores
        self._begin_from(run.start or [])
        self._construct()
        mean_cost = (self.totals.best_cost - state.routes["service"].sum()) / max(1, self.served)
        self.scale = math.sqrt(self._leg * max(self._leg, mean_cost))
        self._step.reach = 2 * self.scale

    def best_routes(self) -> list[list[int]]:
        counts, points = self.state.routes["best_count"].tolist(), self.state.points[INCUMBENT]
        routes = [points[vehicle, :count].tolist() for vehicle, count in enumerate(counts)]
        for vehicle in np.flatnonzero(self._problem.starts_empty).tolist():
            if routes[vehicle]:
                routes[vehicle].insert(0, int(self.state.routes[vehicle].best_first_terminal))
        return routes

    def search(self) -> None:
        while self._problem.most_served() and not self.run.exhausted(self.steps):
            self._cool_once()

    def _cool_once(self) -> None:
        trials, returns_from = FleetTrials(self._problem, self.state), self.settings.returns_from
        if start := self.run.start:
            trials = TrialsFromAPlan(self._problem, self.state, sum(map(bool, start)))
            returns_from = 0.0
        self.temperature_factor, trying_for_more = 1.0, True
        stages = Stages(self._problem, self.state, wanted=not self.run.start)
        self._try_for_more(stages)
        for progress in self.cool():
            if stages.advance(progress) and trying_for_more:
                self._try_for_more(stages)
            all_served = self.served == self.totals.servable
            if all_served:
                self._allow_lateness()
            self._set_reload_penalty(progress)
            trials.advance(progress)
            if trying_for_more and progress > _TRYING_FOR_MORE and not all_served:
                trying_for_more = False
                return_to_incumbent(self.state)
                self._settle_for_the_served()
            elif progress > QUENCH_FROM and self.temperature_factor == 1:
                return_to_incumbent(self.state)
                self.temperature_factor = QUENCH
            elif progress > returns_from and not trials.on_trial and self.is_due_to_return():
                return_to_incumbent(self.state)

    def _allow_lateness(self) -> None:
        """It stays forbidden until a plan serves all. Else late stops would oust punctual ones."""
        if self._step.least_lateness_penalty == self._step.most_lateness_penalty:
            minute = self._leg / stop_minutes(self._problem)
            self._step.least_lateness_penalty = _LEAST_LATENESS_PENALTY * minute
            self.totals.lateness_penalty = _FIRST_LATENESS_PENALTY * minute

    def _set_reload_penalty(self, progress: float) -> None:
        """Far more plans have many trips than few, so a hot search drifts to too many trips."""
        left = max(0.0, 1 - progress / self.settings.reload_penalty_until)
        self.totals.reload_penalty = self.settings.reload_penalty * self._leg * min(1.0, 3 * left)

    def _try_for_more(self, stages: Stages) -> None:
        """Penalties start low and grow, so that stations take turns at being unassigned."""
        self._step.penalty_growth = self.settings.penalty_growth
        self.state.stops["penalty"] = (self.scale + self._lone_costs) * stages.weights
        recount(self.state)

    def _settle_for_the_served(self) -> None:
        self._step.penalty_growth = 1.0
        self.state.stops["penalty"] = self._step.most_unassigned_penalty * self.state.weights
        recount(self.state)

    def _anneal(self, temperature: float, steps: int) -> None:
        if self._regions.are_worthwhile(steps):
            self._regions.anneal(temperature, steps)
        else:
            anneal(self.state, temperature, steps, np.zeros(1, bool))

    def _begin_from(self, routes: Routes) -> None:
        for vehicle, route in enumerate(routes):
            points, own = list(route), self.state.routes[vehicle]
            if points and self._problem.starts_empty[vehicle]:
                own.best_first_terminal = points.pop(0)
            self.state.points[INCUMBENT, vehicle, : len(points)] = points
            own.best_count = len(points)
        return_to_incumbent(self.state)
        self.totals.best_served = self.totals.servable - self.totals.unassigned
        self.totals.best_worth, self.totals.best_cost = self.totals.worth, self.totals.cost

    def _construct(self) -> None:
        """By priority and then the hardest stations first, with no overload and no lateness."""
        state, totals = self.state, self.totals
        left = np.sort(state.servable[state.stops["vehicle"][state.servable] == NOBODY])
        order = np.lexsort([*state.orderings[[LARGEST, TIGHTEST]][:, left], -state.worth[left]])
        state.stops["penalty"] = self._step.most_unassigned_penalty * state.weights
        totals.overload_penalty = self._step.most_overload_penalty
        totals.lateness_penalty = self._step.most_lateness_penalty
        for batch in np.array_split(left[order], 1 + len(order) // _FIRST_BATCH):
            state.removed[: len(batch)], totals.removed = batch, len(batch)
            construct(state, NOBODY)
        totals.overload_penalty = 1e4 * self._step.least_overload_penalty
