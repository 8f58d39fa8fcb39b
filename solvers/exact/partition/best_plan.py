"""The best plan as the programs see it: as columns, and with scaled costs."""

import math

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Run

from ..incumbent import TOLERANCE, Incumbent
from .routes import Routes

# At this size, the tolerances of HiGHS are far below ours.
_SCALED_BITS = 15


class BestPlan(Incumbent):
    def __init__(self, problem: Problem, run: Run, effort: int) -> None:
        super().__init__(problem, run, effort)
        self.scale = math.ldexp(1, min(900, _SCALED_BITS - math.frexp(self.to_beat)[1]))
        self._kinds = problem.vehicle_kinds()

    @property
    def ceiling(self) -> float:
        return self.scale * self.to_beat

    @property
    def cutoff(self) -> float:
        """A bound above this leaves no room for a better plan."""
        lead = 0.999 * self.scale * self.step - 1e-11 * self.ceiling
        return self.ceiling - max(lead, TOLERANCE * self.ceiling)

    def offer(self, routes: Routes) -> None:
        plan: list[list[int]] = [[] for _ in range(self.problem.vehicles)]
        for kind, vehicles in enumerate(self._kinds):
            for vehicle, route in zip(vehicles, np.flatnonzero(routes.kind == kind), strict=False):
                plan[vehicle] = routes.path(int(route))
        self.consider(plan)

    def columns(self) -> Routes:
        columns = Routes.none(self.problem.stations)
        for vehicle, route in enumerate(self.routes):
            if route and (cost := self.cost(vehicle, route)) < math.inf:
                kind = int(self.rules.tankers["kind"][vehicle])
                columns += Routes.one(columns.stations, route, kind, self.scale * cost)
        return columns
