"""OR-Tools' CP-SAT as an exact solver: it looks for a plan that beats the one from sisr."""

import math

import numpy as np
from ortools.sat.python import cp_model

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter
from fdpbench.model.arrays import Floats

from ...common.warm_up import solve_a_toy
from ...sisr.sisr import Sisr
from ..arcs import arc_costs
from ..incumbent import NO_FULL_PLAN, TOLERANCE, Incumbent
from .model import RoutesModel

MAX_ARCS = 60_000
LEAST_COST = 1e-250
"""Floating point cannot hold a fine enough share of a smaller one."""


class CpSat(Solver):
    """Exact: OR-Tools' CP-SAT with its routes constraint, on one core."""

    seeded = False
    exact = True
    by_default = False
    tanker_rules = ("products", "access", "vehicle costs")
    libraries = ("ortools",)

    start: int = parameter(40, "sisr makes the first plan in this × n² steps", least=0, most=10**6)

    def skip(self, problem: Problem) -> str | None:
        if len(problem.vehicle_kinds()) * problem.stations**2 > MAX_ARCS:
            return f"kinds of vehicle × stations² is more than its limit of {MAX_ARCS:,}"
        costs = _costs_by_kind(problem)
        if ((costs > 0) & (costs < LEAST_COST)).any():
            return f"a leg that is not free must cost at least {LEAST_COST:g}"
        return NO_FULL_PLAN if problem.most_served() < problem.stations else None

    def warm_up(self) -> None:
        solve_a_toy(CpSat(start=0))

    def warm_up_for(self, problem: Problem) -> None:
        if self.start:
            Sisr().warm_up_for(problem)

    def solve(self, problem: Problem, run: Run) -> Result:
        best, bound, finished = Incumbent(problem, run, self.start), 0.0, True
        while finished and best.travel and bound < math.inf and run.seconds_left():
            proved, finished = _beat(best, run)
            bound = max(bound, proved)
        return best.result(bound, "stopped on time", {})


def _costs_by_kind(problem: Problem) -> Floats:
    return np.array([arc_costs(problem, kind[0]) for kind in problem.vehicle_kinds()])


def _beat(best: Incumbent, run: Run) -> tuple[float, bool]:
    """Returns a bound on all better plans, infinite if none is left, and whether CP-SAT finished.

    Costs without a common step are rounded down, so finely that a plan loses half the tolerance.
    That is a share of the plan in hand, so a far better plan needs another round.
    """
    problem, before = best.problem, best.to_beat
    costs, fine = _costs_by_kind(problem), TOLERANCE * before / (4 * problem.stations)
    if best.step > fine:
        unit, costs, most = best.step, np.round(costs / best.step), round(before / best.step) - 1
    else:
        unit, costs, most = fine, np.floor(costs / fine), int(before * (1 - TOLERANCE) / fine)
    routes, solver = RoutesModel(problem, costs, most), cp_model.CpSolver()
    settings = solver.parameters
    settings.num_workers, settings.linearization_level = 1, 2
    settings.max_time_in_seconds, settings.catch_sigint_signal = run.seconds_left(), False
    status = solver.solve(routes.model)
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {routes.model.validate()}")
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        best.consider(routes.plan(solver))
    bound = math.inf if status == cp_model.INFEASIBLE else unit * solver.best_objective_bound
    met = status == cp_model.OPTIMAL and bound >= best.to_beat * (1 - TOLERANCE)
    return math.inf if met else bound, status == cp_model.OPTIMAL
