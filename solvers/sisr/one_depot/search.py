"""Setting the search up for a problem, and steering it from Python."""

import math
from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Run
from fdpbench.model.arrays import Ints

from ...common.scales import typical_leg, typical_order
from ...common.tours import routes_in
from ...common.warm_up import is_plain
from ..neighbours import nearest
from ..schedule import Annealer
from .annealing import anneal, scale_weights
from .layout import new_layout
from .plans import completed, load_plan, new_search, recount
from .regions import Regions
from .savings import savings_routes
from .settings import OneDepotSettings
from .state import Totals, keep_if_best

_EXACT_MILLILITRES = 2**52
"""Loads are floats, which are whole numbers up to here."""
_SPARE_ROUTES = 8
_WEIGHT_CHANGES, _SHORTEST_PERIOD = 2_000, 50
"""The weights change this often in a cooling, or once for each station's step if that is more."""
_LEAST_WEIGHT = 1e-3
"""As a share of the first."""
_REPAIRS = 30
"""About this many times in a cooling, a repaired copy of the plan is offered as the incumbent."""
_REPAIR_ROUNDS, _REPAIR_FACTOR, _REPAIR_STEPS = 12, 2.0, 8
"""Each round of a repair raises the weights, and has these steps for each overloaded route."""


class FirstPlan(NamedTuple):
    routes: list[list[int]]
    near: Ints


def takes(problem: Problem) -> bool:
    """Whether `first_plan` gives one. With a vehicle for each station, that is known at once."""
    return _is_classic(problem) and (
        problem.vehicles >= problem.stations or first_plan(problem) is not None
    )


def first_plan(problem: Problem) -> FirstPlan | None:
    """None if the search does not suit the problem, or the fleet is too small for the savings."""
    if not _is_classic(problem):
        return None
    near = nearest(problem)[0]
    routes = savings_routes(problem, near)
    return FirstPlan(routes, near) if len(routes) <= problem.vehicles else None


def _is_classic(problem: Problem) -> bool:
    total, capacity = int(problem.demand.sum()), int(problem.capacity[0])
    return bool(
        is_plain(problem.rules)
        and problem.stations > 1
        and not problem.instance.network.directed
        and (problem.capacity == capacity).all()
        and len({*problem.start.tolist(), *problem.end.tolist()}) == 1
        and problem.demand.max() <= capacity
        and total <= capacity * problem.vehicles
        and max(total, capacity) < _EXACT_MILLILITRES
        and problem.legs.max() < np.inf
    )


class OneDepotSearch(Annealer):
    settings: OneDepotSettings
    totals: Totals

    def __init__(
        self, problem: Problem, settings: OneDepotSettings, run: Run, first: FirstPlan
    ) -> None:
        super().__init__(settings, run, problem.stations)
        routes = (completed(problem, run.start) if run.start else None) or first.routes
        room = min(problem.vehicles, len(routes) + _SPARE_ROUTES + len(routes) // 4)
        self._layout = new_layout(problem, first.near)
        self._search, *parts = (
            new_search(self._layout, room, run.seed + (number << 32))
            for number in range(1 + run.cores if run.cores > 1 else 1)
        )
        self._regions = Regions(self._search, parts, run.seed) if parts else None
        self.totals, self._constants = self._search.totals[0], self._search.constants[0]
        load_plan(self._search, self._layout.own_routes(routes))
        self.totals.best_served, self.totals.best_travel = problem.stations, np.inf
        keep_if_best(self._search)
        leg = typical_leg(problem)
        self.scale = math.sqrt(leg * max(leg, self.totals.travel / problem.stations))
        self._routes, self._closed = len(routes), False
        self._configure(problem)

    def _configure(self, problem: Problem) -> None:
        settings, constants, order = self.settings, self._constants, typical_order(problem.demand)
        constants.surcharge = settings.surcharge * order
        constants.steepness = settings.steepness / order
        constants.longest_string = min(settings.string, problem.stations / self._routes)
        fitting = 4 * settings.removed / (1 + constants.longest_string) - 1
        constants.most_strings = settings.strings or max(1.0, fitting)
        constants.places = min(settings.places, self._search.near.shape[1])
        constants.exchange_share = settings.chains
        travel = max(self.totals.travel / problem.stations, self.scale)
        self._first_weight = settings.first_weight * travel / order
        constants.least_weight = _LEAST_WEIGHT * self._first_weight
        constants.most_weight = max(self._first_weight, self.totals.travel)

    def best_routes(self) -> list[list[int]]:
        return self._layout.problem_routes(routes_in(self._search.best, self._stations))

    def search(self) -> None:
        try:
            while not self.run.exhausted(self.steps):
                self._cool_once()
        finally:
            if self._regions:
                self._regions.close()

    def _cool_once(self) -> None:
        began, repair_due, self._closed = self.steps, 0.0, False
        self._search.routes["weight"][:-1] = self._first_weight
        scale_weights(self._search, 1.0)
        self._aim(0.0, 0)
        for progress in self.cool():
            self._aim(progress, self.steps - began)
            if progress >= min(repair_due, 1):
                repair_due = progress + min(progress, 1 / _REPAIRS)
                self._offer_incumbent()

    def _aim(self, progress: float, steps: int) -> None:
        """Set how the weights change, so that ever fewer routes are overloaded."""
        settings, constants = self.settings, self._constants
        # If this share of routes is overloaded at random, `feasible` of the steps have none.
        last = min(settings.overloaded, -math.log(settings.feasible) / self._routes)
        share = settings.overloaded ** (1 - progress / settings.closing)
        share = share * last ** (progress / settings.closing) if progress < settings.closing else 0
        constants.rise = math.exp(settings.weight_step * (1 - share))
        constants.fall = math.exp(-settings.weight_step * share)
        period = min(self._stations, steps / max(progress, 1e-9) / _WEIGHT_CHANGES)
        constants.period = max(_SHORTEST_PERIOD, int(period))
        self._closed = progress > (1 + settings.closing) / 2

    def _offer_incumbent(self) -> None:
        """Repair the plan. Before the very end of a cooling, go on from the unrepaired one."""
        search = self._search
        if self._regions:
            self._regions.merge()
        recount(search)
        nodes, routes = np.asarray(search.nodes), np.asarray(search.routes)
        saved = nodes.copy(), routes.copy()
        temperature = self.scale * self.settings.cold
        for _ in range(_REPAIR_ROUNDS):
            if self.totals.overloaded:
                scale_weights(search, _REPAIR_FACTOR)
                steps = _REPAIR_STEPS * self.totals.overloaded
                anneal(search, temperature, self._within_budget(steps), True)
        keep_if_best(search)
        if not self._closed:
            nodes[:], routes[:] = saved
            recount(search)
        self.report()

    def _within_budget(self, steps: int) -> int:
        return steps if self.run.max_evals is None else min(steps, self.run.max_evals - self.steps)

    def _anneal(self, temperature: float, steps: int) -> None:
        if self._regions:
            self._regions.anneal(temperature, steps)
        else:
            recount(self._search)
            anneal(self._search, temperature, steps, False)
