"""What each adapter does around its library: make a first plan, and keep the incumbent."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run
from fdpbench.model.arrays import Bools

from ..common.first_plan import remark
from ..common.packing import packed_routes, repacked_routes
from ..common.records import copied
from ..common.reference import by_reference
from ..common.route_cost import route_cost
from ..common.rules import POINT, new_rules
from ..common.warm_up import is_plain
from .insertion import inserted_routes
from .load_vectors import load_vectors

Routes = list[list[int]]
_READING_SHARE = 0.03


class Incumbent:
    """The best plan so far. A library's counts only if it keeps every rule, by our own check."""

    def __init__(self, problem: Problem, run: Run, reports: bool = True) -> None:
        """`reports` is False for a library that shows no plan until its end."""
        self._reports = reports
        self.problem, self.run, self.loads = problem, run, load_vectors(problem)
        self.packs = {"products", "vehicle costs", "priorities"}.issuperset(problem.rules)
        """Whether capacity is the only limit, so that the packing heuristic applies."""
        self.remarks = set(self.loads.remarks)
        self.servable = self.loads.allowed.any(axis=0)
        self._rules = by_reference(rules := new_rules(problem))
        self._records = rules
        self.routes: Routes = [[] for _ in range(problem.vehicles)]
        self._standing = 0, 0.0
        """Minus the worth of the stations that it serves, and its cost."""
        self._served = 0
        self._seconds_reading = 0.0
        if run.start:
            self.consider([*map(list, run.start)])
        if not is_plain(problem.rules):
            self.consider(inserted_routes(problem, rules, self.loads))
        if "priorities" in problem.rules and not self.complete:
            self.consider(inserted_routes(problem, rules, self.loads, by_priority=True))
        if self.packs and not self.complete:
            self.consider(packed_routes(problem, run.seed, run.start))
        self._first = self.routes

    @property
    def complete(self) -> bool:
        """Whether the best plan serves all that the library's model can."""
        return self._served == np.count_nonzero(self.servable)

    def without_outliers(self) -> Problem:
        """The problem with no leg dearer than twice a complete plan, which no better plan drives.

        A huge cost that stands for "do not drive here" would leave no digits for the other legs.
        """
        problem, factor = self.problem, self.problem.cost_factor.min()
        if not (self.complete and factor > 0 and self._standing[1] > 0):
            return problem
        ceiling = 2 * self._standing[1] / factor
        outliers = (problem.legs > ceiling) & np.isfinite(problem.legs)
        if not outliers.any():
            return problem
        return replace(problem, legs=np.where(outliers, ceiling, problem.legs))

    def useful_vehicles(self, kind: list[int]) -> int:
        """Idle vehicles slow a search, so a kind gets a margin above those that a plan needs."""
        if not self.complete:
            return min(len(kind), self.problem.stations)
        used = sum(map(bool, self.routes)) + self._legs_worth_a_vehicle(kind[0])
        filled = self.problem.demand.sum() / self.problem.capacity[kind[0]]
        return min(len(kind), math.ceil(1.3 * max(used, filled)) + 3)

    def _legs_worth_a_vehicle(self, vehicle: int) -> int:
        """How often the plan would gain by changing to a new vehicle, as it does with no depot."""
        problem, legs = self.problem, self.problem.legs
        start, end = problem.start[vehicle], problem.end[vehicle]
        driven = (leg for route in self.routes for leg in pairwise(route))
        return sum(bool(legs[a, end] + legs[start, b] < legs[a, b]) for a, b in driven)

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
        routes = [self._without_empty_trips(*own) for own in enumerate(routes)]
        n = self.problem.stations
        stops = [point for route in routes for point in route if point < n]
        service = float(self.problem.service[stops].sum()) if len(stops) < n else 0.0
        cost = service + sum(
            route_cost(self._rules, vehicle, np.array(route, POINT))
            for vehicle, route in enumerate(routes)
            if route
        )
        standing = -int(self.problem.worth[stops].sum()), cost
        if cost < np.inf and standing < self._standing:
            self.routes, self._standing, self._served = routes, standing, len(stops)
            if self._reports:
                self.run.improved(routes)

    @property
    def has_time_to_read(self) -> bool:
        """Early in a search, a library finds better plans faster than they can be read."""
        return self._seconds_reading <= _READING_SHARE * self.run.elapsed()

    def read(self, reader: Callable[[], Routes]) -> None:
        """Considers a plan from inside a library's search."""
        began = self.run.elapsed()
        self.consider(reader())
        self._seconds_reading += self.run.elapsed() - began

    def repacked(self, routes: Routes) -> Routes:
        """A library's plan that overloads or leaves out, as the packing mends it. It counts too."""
        self.consider(repacked := repacked_routes(self.problem, routes, seed=0))
        return repacked

    def top_up(self, routes: Routes) -> None:
        """Considers a library's plan, with the stations that it leaves out added if they fit."""
        routes = [self._without_empty_trips(*own) for own in enumerate(routes)]
        self.consider(inserted_routes(self.problem, self._records, self.loads, True, routes))

    def keep_their_rules(self, **changes: float) -> Bools:
        """For each vehicle: would its route be feasible with these changes to its `Tanker`?"""
        tankers = copied(self._records.tankers)
        for field, value in changes.items():
            tankers[field] = value
        rules = by_reference(self._records._replace(tankers=tankers))
        costs = [route_cost(rules, v, np.array(own, POINT)) for v, own in enumerate(self.routes)]
        return np.asarray(np.isfinite(costs))

    def serves_all(self, routes: Routes) -> bool:
        served = sum(point < self.problem.stations for route in routes for point in route)
        return served == int(self.servable.sum())

    def _without_empty_trips(self, vehicle: int, route: list[int]) -> list[int]:
        n = self.problem.stations
        if max(route, default=0) < n:
            return route
        kept = [a for a, b in zip(route, [*route[1:], n], strict=True) if a < n or b < n]
        begins_with_a_reload = kept and kept[0] >= n and not self.problem.starts_empty[vehicle]
        return kept[1:] if begins_with_a_reload else kept

    def result(self, **counters: float) -> Result:
        remarks = [*sorted(self.remarks), remark(self._first, self.routes)]
        return Result(self.routes, message="; ".join(filter(None, remarks)), counters=counters)
