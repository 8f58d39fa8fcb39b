"""The best plan that an exact search has in hand. The first comes from sisr."""

import math

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run

from ..common.route_cost import route_cost
from ..common.rules import POINT, new_rules
from ..common.scales import most_travel
from ..sisr.sisr import Sisr

NO_FULL_PLAN = "no plan serves every station"
ROUNDING_GAP = "rounding left a gap"
TOLERANCE = 2e-10
"""Plans this close count as equal: a fifth of the share by which the ranking tells them apart."""
_TIMES_THE_SEARCHES = 8
_STEPS = (1, 0.1, 0.01, 0.001)


class Incumbent:
    """Its travel is infinite until it serves every station."""

    def __init__(self, problem: Problem, run: Run, effort: int) -> None:
        """`effort` is the steps of the first search, per n²; with 0 there is none."""
        self.problem, self.rules, self.step = problem, new_rules(problem), step_of(problem)
        self.routes: list[list[int]] = []
        self.travel, self._above_all = math.inf, 2 * most_travel(problem) or 1.0
        self._run, self._steps, self._searches = run, effort * problem.stations**2, 0
        self._searched = 0.0
        self.search()

    @property
    def to_beat(self) -> float:
        return min(self.travel, self._above_all)

    def search_if_due(self) -> None:
        if self._run.elapsed() > _TIMES_THE_SEARCHES * self._searched:
            self.search()

    def search(self) -> None:
        """Each search has a new seed, twice the steps, and at most a fifth of the time left."""
        if not self._steps:
            return
        seconds = None if self._run.time_limit is None else self._run.seconds_left() / 5
        run = Run(self._searches, seconds, self._steps * 2**self._searches)
        self._searches += 1
        self.consider([list(route) for route in Sisr().solve(self.problem, run).routes or []])
        self._searched += run.elapsed()

    def consider(self, plan: list[list[int]]) -> None:
        """It may be anything: only a plan that keeps the rules and is better is kept."""
        stops = [stop for route in plan for stop in route]
        if len(set(stops)) < len(stops):
            return
        travel = sum(map(self.cost, range(len(plan)), plan))
        if len(stops) < self.problem.stations:
            if travel < math.inf and len(stops) > sum(map(len, self.routes)):
                self.routes = plan
        elif travel < self.travel:
            self.routes, self.travel = plan, travel
            self._run.improved(plan)

    def cost(self, vehicle: int, route: list[int]) -> float:
        return route_cost(self.rules, vehicle, np.array(route, POINT))

    def result(self, bound: float, why_open: str, counters: dict[str, float]) -> Result:
        """`bound` holds for every better plan, and is infinite if none exists."""
        if bound < math.inf and self.travel:
            bound = max(0.0, bound * (1 - 1e-11))
            bound = min(
                self.travel, self.step * math.ceil(bound / self.step) if self.step else bound
            )
            return Result(self.routes, bound=bound, message=why_open, counters=counters)
        if self.travel == math.inf:
            return Result(self.routes, message=NO_FULL_PLAN, counters=counters)
        return Result(self.routes, optimal=True, bound=self.travel, counters=counters)


def step_of(problem: Problem) -> float:
    """A number of which each plan's travel is a multiple, or 0."""
    legs = np.unique(problem.legs[np.isfinite(problem.legs)])
    costs = np.r_[np.outer(np.unique(problem.cost_factor), legs).ravel(), problem.fixed_cost]
    for step in _STEPS:
        if np.allclose(costs / step, np.round(costs / step), rtol=1e-12, atol=0):
            return step
    return 0.0
