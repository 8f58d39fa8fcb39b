"""The incumbent as the programs see it: as columns, and with scaled costs."""

import math

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Run

from ..incumbent import TOLERANCE, Incumbent
from .routes import Routes

# At this size, the tolerances of HiGHS are far below ours.
_SCALED_BITS = 15
_LEAST_CEILING = 2.0**8


class ScaledIncumbent(Incumbent):
    def __init__(self, problem: Problem, run: Run, effort: int) -> None:
        super().__init__(problem, run, effort)
        self.scale, self._kinds = self._fitting_scale(), problem.vehicle_kinds()

    def _fitting_scale(self) -> float:
        return math.ldexp(1, min(900, _SCALED_BITS - math.frexp(self.to_beat)[1]))

    def rescale(self) -> bool:
        """Fit the scale to the plan in hand. Returns whether that changed it."""
        before, self.scale = self.scale, self._fitting_scale()
        return self.scale != before

    @property
    def out_of_scale(self) -> bool:
        """Whether the plan has become so cheap that HiGHS cannot tell it from a better one."""
        return self.ceiling < _LEAST_CEILING and self._fitting_scale() != self.scale

    @property
    def ceiling(self) -> float:
        return self.scale * self.to_beat

    @property
    def cutoff(self) -> float:
        """A bound above this leaves no room for a better plan."""
        lead = 0.999 * self.scale * self.step - 1e-11 * self.ceiling
        return self.ceiling - max(lead, TOLERANCE * self.ceiling)

    def offer(self, routes: Routes) -> None:
        """Routes may come back to a station, or share one. Only the first stop there is kept."""
        plan: list[list[int]] = [[] for _ in range(self.problem.vehicles)]
        served = set[int]()
        for kind, vehicles in enumerate(self._kinds):
            for vehicle, route in zip(vehicles, np.flatnonzero(routes.kind == kind), strict=False):
                stops = dict.fromkeys(routes.path(int(route)))
                plan[vehicle] = [stop for stop in stops if stop not in served]
                served.update(stops)
        self.consider(plan)

    def columns(self) -> Routes:
        columns = Routes.none(self.problem.stations)
        for vehicle, route in enumerate(self.routes):
            if route and (cost := self.cost(vehicle, route)) < math.inf:
                kind = int(self.rules.tankers["kind"][vehicle])
                columns += Routes.one(columns.stations, route, kind, self.scale * cost)
        return columns
