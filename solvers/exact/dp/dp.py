"""Dynamic programming over subsets: the best route for each, then the best split among vehicles."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import repeat

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver
from fdpbench.model.arrays import Floats
from fdpbench.model.rules import ALL_RULES

from ...common.rules import new_rules
from ...common.warm_up import is_plain, solve_a_toy
from . import subsets
from .tanker_routes import TankerRoutes

MAX_STATIONS, MAX_UNDER_RULES, MAX_WITH_RELOADS = 20, 16, 13
MAX_WITH_CHOICES, MAX_WITH_CHOICES_AND_RELOADS = 13, 11
"""Several windows or a break give each path many labels."""
MAX_STEPS = 4 * 10**10
MAX_BYTES = 800 * 2**20
_SUBSETS_PER_SLICE, _WITH_CHOICES_PER_SLICE = 512, 8


class Dp(Solver):
    """Exact dynamic programming over subsets of the stations."""

    seeded = False
    exact = True
    tanker_rules = ALL_RULES

    def skip(self, problem: Problem) -> str | None:
        n, most = problem.stations, _most_stations(problem)
        if n > most:
            return f"{n:,} stations are more than its limit of {most}"
        fleet = sum(map(len, _useful_vehicles(problem)))
        if (fleet - 1) * 3**n > MAX_STEPS or (2 * fleet + n + 5) * 8 * 2**n > MAX_BYTES:
            return f"{fleet} vehicles are more than it can split {n} stations among"
        return None

    def warm_up_for(self, problem: Problem) -> None:
        solve_a_toy(self, _route_rules(problem))

    def solve(self, problem: Problem, run: Run) -> Result:
        tables = _Tables if is_plain(_route_rules(problem)) else _TankerTables
        try:
            return tables(problem, run).best_plan()
        except MemoryError:
            return Result(message="stopped, for its tables outgrew their memory")
        except TimeoutError:
            return Result(message="stopped on time")


class _Tables:
    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run = problem, run
        self._load = subsets.subset_sums(problem.demand)
        self._slice = _SUBSETS_PER_SLICE
        """How many subsets are filled between two looks at the clock."""
        self._steps: list[tuple[int, Floats, Floats]] = []
        """Each vehicle in turn, with the least travel of each subset before it and on it."""

    def best_plan(self) -> Result:
        problem, travel = self._problem, self._split()
        worth = subsets.subset_sums(problem.worth)
        most = worth[np.isfinite(travel)].max()
        cost = travel + subsets.subset_sums(problem.service)
        subset = int(np.argmin(np.where(worth == most, cost, np.inf)))
        bound = float(travel[subset]) if subset == len(travel) - 1 else None
        routes: list[list[int]] = [[] for _ in range(problem.vehicles)]
        for vehicle, before, own in reversed(self._steps):
            part = subsets.share_of_last_vehicle(before, own, subset)
            routes[vehicle], subset = self._order(vehicle, part), subset ^ part
        return Result(routes, optimal=True, bound=bound)

    def _split(self) -> Floats:
        """The least travel with which the whole fleet serves exactly each subset."""
        travel: Floats = np.where(np.arange(len(self._load)) == 0, 0.0, np.inf)
        for group in _useful_vehicles(self._problem):
            for vehicle, own in zip(group, self._own_travel(group), strict=True):
                after = own
                if self._steps:
                    after = np.empty_like(travel)
                    self._fill(partial(subsets.add_vehicle, after, travel, own))
                self._steps.append((vehicle, travel, own))
                if np.array_equal(after, travel):
                    break  # the rest of its group would improve nothing either
                travel = after
        return travel

    def _own_travel(self, group: list[int]) -> Iterator[Floats]:
        """For each vehicle of the group, the least travel with which it serves each subset."""
        unlimited = self._routes(group[0])
        for vehicle in group:
            yield np.where(self._load <= self._problem.capacity[vehicle], unlimited, np.inf)

    def _routes(self, vehicle: int) -> Floats:
        n = self._problem.stations
        first, into, home = self._legs(vehicle, list(range(n)))
        paths, routes = np.empty((2**n, n)), np.empty(2**n)
        self._fill(partial(subsets.extend_paths, paths, first, into))
        self._fill(partial(subsets.close_paths, routes, paths, home))
        return routes

    def _order(self, vehicle: int, subset: int) -> list[int]:
        stations = [s for s in range(self._problem.stations) if subset >> s & 1]
        first, into, onward = self._legs(vehicle, stations)
        paths = np.empty((2 ** len(stations), len(stations)))
        subsets.extend_paths(paths, first, into, 0, len(paths))
        backwards, left = [], len(paths) - 1
        while left:
            last = int(np.argmin(paths[left] + onward))
            backwards.append(stations[last])
            left, onward = left ^ (1 << last), into[last]
        return backwards[::-1]

    def _legs(self, vehicle: int, stations: list[int]) -> tuple[Floats, Floats, Floats]:
        legs, start, end = self._problem.legs, self._problem.start, self._problem.end
        into = legs[np.ix_(stations, stations)].T.copy()
        return legs[start[vehicle], stations], into, legs[stations, end[vehicle]]

    def _fill(self, table: Callable[[int, int], None]) -> None:
        for begin in range(0, len(self._load), self._slice):
            if self._run.exhausted():
                raise TimeoutError
            table(begin, min(begin + self._slice, len(self._load)))


class _TankerTables(_Tables):
    def __init__(self, problem: Problem, run: Run) -> None:
        super().__init__(problem, run)
        self._rules, self._routes_of = new_rules(problem), dict[int, TankerRoutes]()
        if _has_choices(problem):
            self._slice = _WITH_CHOICES_PER_SLICE

    def _own_travel(self, group: list[int]) -> Iterator[Floats]:
        routes = TankerRoutes(self._rules, group[0], self._fill)
        self._routes_of |= dict.fromkeys(group, routes)
        return repeat(routes.travel, len(group))

    def _order(self, vehicle: int, subset: int) -> list[int]:
        return self._routes_of[vehicle].order(subset)


def _most_stations(problem: Problem) -> int:
    """A vehicle that starts empty has tables for each of its terminals, like one that reloads."""
    if is_plain(_route_rules(problem)):
        return MAX_STATIONS
    if any(problem.reload_at):
        return MAX_WITH_CHOICES_AND_RELOADS if _has_choices(problem) else MAX_WITH_RELOADS
    return MAX_WITH_CHOICES if _has_choices(problem) else MAX_UNDER_RULES


def _has_choices(problem: Problem) -> bool:
    return "windows" in problem.rules or "breaks" in problem.rules


def _route_rules(problem: Problem) -> tuple[str, ...]:
    """Priorities choose among the subsets, and change no route."""
    return tuple(rule for rule in problem.rules if rule != "priorities")


def _useful_vehicles(problem: Problem) -> list[list[int]]:
    """Groups in which each vehicle can do all that the next can; at most one for each station."""
    groups: dict[tuple[int, int], list[int]] = {}
    for vehicle in np.argsort(-problem.capacity, kind="stable").tolist():
        groups.setdefault((problem.start[vehicle], problem.end[vehicle]), []).append(vehicle)
    alike = groups.values() if is_plain(_route_rules(problem)) else problem.vehicle_kinds()
    return [group[: problem.stations] for group in alike]
