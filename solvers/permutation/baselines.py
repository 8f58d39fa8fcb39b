"""The paper's three baselines: one decode of one permutation, with higher priorities first."""

from abc import abstractmethod
from typing import Literal

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, parameter
from fdpbench.model.arrays import Ints

from ..common.warm_up import is_plain
from .base import PermutationSolver, result_of
from .evaluation import evaluate, new_evaluator


class _Baseline(PermutationSolver):
    uses_its_time = False

    @abstractmethod
    def order(self, stations: int, rng: np.random.RandomState) -> Ints:
        """The permutation to decode."""

    def solve(self, problem: Problem, run: Run) -> Result:
        evaluator = new_evaluator(self.scheme(problem), run.seed, 1)
        order = self.order(problem.stations, np.random.RandomState(run.seed))
        if "priorities" in problem.rules:
            order = order[np.argsort(-problem.priority[order], kind="stable")]
        evaluate(evaluator, order.astype(np.uint16))
        return result_of(evaluator)


class Naive(_Baseline):
    """The paper's first baseline: the stations in their given order."""

    def order(self, stations: int, rng: np.random.RandomState) -> Ints:
        return np.arange(stations)


class Dbo(_Baseline):
    """The paper's DBO: the given order, rotated to a random start."""

    def order(self, stations: int, rng: np.random.RandomState) -> Ints:
        return np.roll(np.arange(stations), -rng.randint(stations))


class Dbp(_Baseline):
    """The paper's DBP: one random permutation. The paper does not say how it is decoded."""

    reading: Literal["scheme", "nearest"] = parameter(
        "scheme", "decode by the assignment scheme, or take the nearest tanker with room"
    )

    def skip(self, problem: Problem) -> str | None:
        if self.reading == "nearest" and not is_plain(problem.rules):
            return "reading=nearest takes no tanker rules but products"
        return super().skip(problem)

    def solve(self, problem: Problem, run: Run) -> Result:
        if self.reading == "scheme":
            return super().solve(problem, run)
        routes: list[list[int]] = [[] for _ in range(problem.vehicles)]
        last, room = problem.start.copy(), problem.capacity.copy()
        nowhere = problem.instance.depot_point[None]
        for station in self.order(problem.stations, np.random.RandomState(run.seed)).tolist():
            legs, home = problem.legs[last, station], problem.legs[station, problem.end]
            able = np.flatnonzero((room >= problem.demand[station]) & (legs + home < np.inf))
            if able.size:
                # A tanker with no depot and no stop yet is near nothing, so it comes last.
                vehicle = able[np.where(last == nowhere, np.inf, legs)[able].argmin()]
                routes[vehicle].append(station)
                last[vehicle], room[vehicle] = station, room[vehicle] - problem.demand[station]
        return Result(routes, evaluations=1)

    def order(self, stations: int, rng: np.random.RandomState) -> Ints:
        return rng.permutation(stations)
