"""The paper's three baselines: one decode of one permutation."""

from abc import abstractmethod

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run
from fdpbench.model.arrays import Ints

from .base import PermutationSolver, result_of
from .evaluation import evaluate, new_evaluator


class _Baseline(PermutationSolver):
    @abstractmethod
    def order(self, stations: int, rng: np.random.RandomState) -> Ints:
        """The permutation to decode."""

    def solve(self, problem: Problem, run: Run) -> Result:
        evaluator = new_evaluator(self.scheme(problem), run.seed, 1)
        order = self.order(problem.stations, np.random.RandomState(run.seed))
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
    """The paper's DBP: one random permutation."""

    def order(self, stations: int, rng: np.random.RandomState) -> Ints:
        return rng.permutation(stations)
