"""Setting the search up for a problem, and steering it from Python."""

import math
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from operator import methodcaller

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Run

from ...common.records import copy_records
from ...common.scales import typical_leg, typical_order
from ...common.tours import routes_in
from ...common.warm_up import toy_problem
from ..schedule import Annealer
from .annealing import anneal
from .breeding import Breeder
from .first_plan import FirstPlan, first_plan
from .layout import new_layout
from .plans import completed, load_plan, new_search, recount
from .population import Member, Population
from .regions import Regions
from .settings import OneDepotSettings
from .state import Totals, keep_if_best
from .weights import aim_weights, repair, reset_weights

_SPARE_ROUTES = 8
_LEAST_WEIGHT = 1e-3
"""As a share of the first."""
_REPAIRS = 30
"""About this many times in a cooling, a repaired copy of the plan is offered as the incumbent."""
_WEIGHTS_SETTLED = 0.65
"""At this share of a cooling, the weights are taken as a guide for those of children."""
_STEPS_A_SECOND = 600_000
"""A rough figure, which serves only to choose the size of the population."""
_LONG_RUN = 15_000
"""With this many steps for each station, a population pays."""
_FEWEST_ROUTES = 4
"""A population needs this many, and so does each region."""
_SMALLEST_POPULATION, _LARGEST_POPULATION = 10, 48
_FOUNDING = 0.15
"""The share of a long run that goes to the coolings which make the first population."""
_STEPS_BETWEEN_MEETINGS = 400
"""For each station. After that many on each core, the cores add their children."""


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
        self._search, *self._parts = (
            new_search(self._layout, room, run.seed + (number << 32))
            for number in range(1 + run.cores)
        )
        self._pool, self._regions = ThreadPoolExecutor(run.cores), None
        if (regions := min(run.cores, len(routes) // _FEWEST_ROUTES)) > 1:
            self._regions = Regions(self._search, self._parts[:regions], self._pool, run.seed)
        self.totals, self._constants = self._search.totals[0], self._search.constants[0]
        load_plan(self._search, self._layout.own_routes(routes))
        self.totals.best_served, self.totals.best_travel = problem.stations, np.inf
        keep_if_best(self._search)
        leg = typical_leg(problem)
        self.scale = math.sqrt(leg * max(leg, self.totals.travel / problem.stations))
        self._routes, self._last_step = len(routes), run.max_evals or math.inf
        self._weight = 0.0
        """The routes' typical weight in the last cooling."""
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
        with self._pool:
            if size := self._population_size():
                self.evolve(size)
            while not self.run.exhausted(self.steps):
                self._cool_once(1.0)

    def _population_size(self) -> int:
        """0 where one long cooling is better. It grows with the root of the budget."""
        run = self.run
        steps = min(self._last_step, _STEPS_A_SECOND * run.cores * run.seconds_left())
        lengths = steps / self._stations / _LONG_RUN
        if lengths < 1 or self._routes < _FEWEST_ROUTES or run.start:
            return 0
        return int(min(_LARGEST_POPULATION, _SMALLEST_POPULATION * math.sqrt(lengths)))

    def evolve(self, size: int) -> None:
        """Found a population by short coolings, and breed it for the rest of the budget."""
        population, first = Population(size, self._stations), Member.of(self._search)
        for _ in range(size):
            self._take(first)
            self._cool_once(_FOUNDING / size)
            if not self.totals.overloaded:
                population.add(Member.of(self._search), 0.0)
        if len(population.members) > 1:
            self._breed(population)

    def _breed(self, population: Population) -> None:
        run, cold = self.run, self.scale * self.settings.cold
        for part in self._parts:
            copy_records(part.constants, self._search.constants)
        breeders = [Breeder(part, self.settings, run, cold, self._weight) for part in self._parts]
        enough = _STEPS_BETWEEN_MEETINGS * self._stations if run.cores > 1 else 1
        side_by_side = self._pool.map if run.cores > 1 else map
        while not run.exhausted(self.steps + run.cores - 1):
            most = (self._last_step - self.steps) // run.cores if run.max_evals else math.inf
            brood = methodcaller("brood", list(population.members), enough, most)
            for children, steps in list(side_by_side(brood, breeders)):
                self.totals.steps += steps
                for child in children:
                    population.add(child, self._spent())
                    if child.travel < self.totals.best_travel:
                        self._take(child)
                        keep_if_best(self._search)
            self.report()

    def _spent(self) -> float:
        """The share of the budget."""
        return max(
            self.steps / self._last_step, self.run.elapsed() / (self.run.time_limit or math.inf)
        )

    def _take(self, member: Member) -> None:
        copy_records(self._search.nodes, member.nodes)
        copy_records(self._search.routes, member.routes)
        recount(self._search)

    def _cool_once(self, share: float) -> None:
        search, settings, began, repair_due = self._search, self.settings, self.steps, 0.0
        reset_weights(search, self._first_weight)
        aim_weights(search, settings, self._routes, 0.0, 0.0)
        for progress in self.cool(share):
            aim_weights(search, settings, self._routes, progress, (self.steps - began) / progress)
            if progress >= min(repair_due, 1):
                repair_due = progress + min(progress, 1 / _REPAIRS)
                self._offer_incumbent(progress)

    def _offer_incumbent(self, progress: float) -> None:
        """Repair the plan. Before the very end of a cooling, go on from the unrepaired one."""
        search = self._search
        if self._regions:
            self._regions.merge()
        recount(search)
        if progress < _WEIGHTS_SETTLED or not self._weight:
            weights = search.routes["weight"][search.routes["stops"] > 0]
            self._weight = float(np.exp(np.log(weights).mean()))
        unrepaired = Member.of(search)
        repair(search, self.scale * self.settings.cold, self._last_step)
        keep_if_best(search)
        if progress < (1 + self.settings.closing) / 2:
            self._take(unrepaired)
        self.report()

    def _anneal(self, temperature: float, steps: int) -> None:
        if self._regions:
            self._regions.anneal(temperature, steps)
        else:
            recount(self._search)
            anneal(self._search, temperature, steps, False)


@cache
def warm_up() -> None:
    """Compile the kernels. A population uses them all."""
    problem = toy_problem()
    first = first_plan(problem)
    assert first is not None
    OneDepotSearch(problem, OneDepotSettings(), Run(max_evals=2_000), first).evolve(2)
