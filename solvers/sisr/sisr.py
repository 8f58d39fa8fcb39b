"""Slack induction by string removals (Christiaens and Vanden Berghe, 2020), for tight tankers."""

import math

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter
from fdpbench.model.rules import RULES

from ..common.first_plan import remark
from ..common.warm_up import is_plain, solve_a_toy
from .plain.search import PlainSearch
from .schedule import Annealer
from .settings import Settings
from .tankers.search import TankerSearch


class Sisr(Solver):
    """Ruin and recreate with string removal, chains of leg exchanges, and annealing."""

    counts_evaluations = True
    tanker_rules = RULES

    hot: float = parameter(0.4, "the first temperature, in short legs", least=1e-6, most=1e6)
    cold: float = parameter(0.1, "the last temperature, in short legs", least=1e-6, most=1e6)
    string: int = parameter(8, "the most stops in a removed string", least=1, most=1000)
    strings: int = parameter(3, "the most strings removed in a step", least=1, most=100)
    places: int = parameter(12, "near stations beside which one may go back", least=1, most=48)
    chains: float = parameter(0.5, "the share of steps that exchange legs", least=0, most=1)
    feasible: float = parameter(0.02, "the share of steps without overload", least=0.001, most=1)
    cycle: float = parameter(100.0, "steps before reheating, per n²", least=0.001, most=math.inf)

    def warm_up_for(self, rules: tuple[str, ...]) -> None:
        solve_a_toy(type(self)(), rules)

    def solve(self, problem: Problem, run: Run) -> Result:
        annealer: Annealer
        if is_plain(problem.rules):
            annealer = PlainSearch(problem, Settings(**vars(self)), run)
        else:
            annealer = TankerSearch(problem, Settings(), run)
        annealer.report()
        first = annealer.best_routes()
        annealer.search()
        routes = annealer.best_routes()
        return Result(routes, evaluations=annealer.steps, message=remark(first, routes))
