"""What each adapter does around its library: the first plan, and keeping the best that is sound."""

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run

from ..common.first_plan import remark
from ..common.packing import packed_routes
from ..common.reference import by_reference
from ..common.rules import POINT, new_rules, route_cost
from ..common.warm_up import is_plain
from .insertion import inserted_routes
from .load_vectors import load_vectors

Routes = list[list[int]]


class Keeper:
    """A library's plan counts only if it keeps every rule, whatever the library thinks of it."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self.problem, self.run, self.loads = problem, run, load_vectors(problem)
        self.packs = {"products", "vehicle costs"}.issuperset(problem.rules)
        """Whether capacity is the only limit, so that the packing heuristic applies."""
        self.remarks = set(self.loads.remarks)
        self.servable = self.loads.allowed.any(axis=0)
        self._rules = by_reference(rules := new_rules(problem))
        self.routes: Routes = [[] for _ in range(problem.vehicles)]
        self._standing = 0, 0.0
        if run.start:
            self.consider([*map(list, run.start)])
        if not is_plain(problem.rules):
            self.consider(inserted_routes(problem, rules, self.loads))
        if self.packs and not self.complete:
            self.consider(packed_routes(problem, run.seed, run.start))
        self._first = self.routes

    @property
    def complete(self) -> bool:
        """Whether the best plan serves all that the library's model can."""
        return -self._standing[0] == np.count_nonzero(self.servable)

    def vehicle_kinds(self) -> list[list[int]]:
        """The problem's kinds, parted where vehicles have other load vectors."""
        kinds: dict[tuple[int, bytes], list[int]] = {}
        for number, kind in enumerate(self.problem.vehicle_kinds()):
            for vehicle in kind:
                kinds.setdefault((number, self.loads.capacity[vehicle].tobytes()), []).append(
                    vehicle
                )
        return list(kinds.values())

    def consider(self, routes: Routes) -> None:
        routes, n = [self._without_empty_trips(route) for route in routes], self.problem.stations
        stops = [point for route in routes for point in route if point < n]
        cost = float(self.problem.service[stops].sum()) * (len(stops) < n) + sum(
            route_cost(self._rules, vehicle, np.array(route, POINT))
            for vehicle, route in enumerate(routes)
            if route
        )
        if cost < np.inf and (-len(stops), cost) < self._standing:
            self.routes, self._standing = routes, (-len(stops), cost)
            self.run.improved(routes)

    def _without_empty_trips(self, route: list[int]) -> list[int]:
        n = self.problem.stations
        if max(route, default=0) < n:
            return route
        kept = [a for a, b in zip(route, [*route[1:], n], strict=True) if a < n or b < n]
        return kept[1:] if kept and kept[0] >= n else kept

    def result(self, **counters: float) -> Result:
        remarks = [*sorted(self.remarks), remark(self._first, self.routes)]
        return Result(self.routes, message="; ".join(filter(None, remarks)), counters=counters)
