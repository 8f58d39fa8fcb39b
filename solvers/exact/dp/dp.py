"""Dynamic programming over subsets: the best route for each, then the best split among vehicles."""

from collections.abc import Callable
from functools import partial

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver
from fdpbench.model.arrays import Floats

from ...common.warm_up import solve_a_toy
from . import subsets

MAX_STATIONS = 20
MAX_STEPS = 4 * 10**10
MAX_BYTES = 800 * 2**20
_SUBSETS_PER_SLICE = 512


class Dp(Solver):
    """Exact dynamic programming over subsets of the stations."""

    seeded = False
    exact = True

    def skip(self, problem: Problem) -> str | None:
        n = problem.stations
        if n > MAX_STATIONS:
            return f"{n:,} stations are more than its limit of {MAX_STATIONS}"
        fleet = len(_useful_vehicles(problem))
        if (fleet - 1) * 3**n > MAX_STEPS or (2 * fleet + n + 5) * 8 * 2**n > MAX_BYTES:
            return f"{fleet} vehicles are more than it can split {n} stations among"
        return None

    def warm_up(self) -> None:
        solve_a_toy(self)

    def solve(self, problem: Problem, run: Run) -> Result:
        try:
            return _Tables(problem, run).best_plan()
        except TimeoutError:
            return Result(message="stopped on time")


class _Tables:
    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run = problem, run
        self._load = subsets.subset_sums(problem.demand)
        self._steps: list[tuple[int, Floats, Floats]] = []
        """Each vehicle in turn, with the least travel of each subset before it and on it."""

    def best_plan(self) -> Result:
        problem, travel = self._problem, self._split()
        count = np.bitwise_count(np.arange(len(travel)))
        served = count[np.isfinite(travel)].max()
        cost = travel + subsets.subset_sums(problem.service)
        subset = int(np.argmin(np.where(count == served, cost, np.inf)))
        bound = float(travel[subset]) if served == problem.stations else None
        routes: list[list[int]] = [[] for _ in range(problem.vehicles)]
        for vehicle, before, own in reversed(self._steps):
            part = subsets.share_of_last_vehicle(before, own, subset)
            routes[vehicle], subset = self._order(vehicle, part), subset ^ part
        return Result(routes, optimal=True, bound=bound)

    def _split(self) -> Floats:
        """The least travel with which the whole fleet serves exactly each subset."""
        problem, ends = self._problem, None
        travel: Floats = np.where(np.arange(len(self._load)) == 0, 0.0, np.inf)
        useless = False
        for vehicle in _useful_vehicles(problem):
            if ends != (ends := (problem.start[vehicle], problem.end[vehicle])):
                unlimited, useless = self._routes(vehicle), False
            if useless:
                continue
            own = after = np.where(self._load <= problem.capacity[vehicle], unlimited, np.inf)
            if self._steps:
                after = np.empty_like(travel)
                self._fill(partial(subsets.add_vehicle, after, travel, own))
            self._steps.append((vehicle, travel, own))
            # If this vehicle improves nothing, neither will a smaller one with the same ends.
            useless, travel = np.array_equal(after, travel), after
        return travel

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
        for begin in range(0, len(self._load), _SUBSETS_PER_SLICE):
            if self._run.exhausted():
                raise TimeoutError
            table(begin, min(begin + _SUBSETS_PER_SLICE, len(self._load)))


def _useful_vehicles(problem: Problem) -> list[int]:
    """Of the vehicles with the same ends, the largest first, and at most one for each station."""
    groups: dict[tuple[int, int], list[int]] = {}
    for vehicle in np.argsort(-problem.capacity, kind="stable").tolist():
        groups.setdefault((problem.start[vehicle], problem.end[vehicle]), []).append(vehicle)
    return [vehicle for group in groups.values() for vehicle in group[: problem.stations]]
