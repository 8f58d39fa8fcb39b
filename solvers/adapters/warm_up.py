"""Compiling what an adapter needs before its timed run."""

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver

from ..common.warm_up import solve_a_toy
from .incumbent import Incumbent


class _Repacking(Solver):
    """A toy is too easy to make an adapter mend its library's plan, so this does it."""

    def solve(self, problem: Problem, run: Run) -> Result:
        incumbent = Incumbent(problem, run)
        return Result(incumbent.repacked(incumbent.routes))


def warm_up_adapter(adapter: Solver, problem: Problem, seconds: float) -> None:
    solve_a_toy(_Repacking())
    solve_a_toy(_Repacking(), problem.rules)
    solve_a_toy(type(adapter)(), problem.rules, seconds)
