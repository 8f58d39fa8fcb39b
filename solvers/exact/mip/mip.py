"""An exact mixed-integer program, written with PuLP and solved by HiGHS."""

import math
from pathlib import Path
from typing import NamedTuple

import highspy
import pulp

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter
from fdpbench.model.ranking import RELATIVE_TOLERANCE
from fdpbench.model.rules import RULES

from ..highs import own_threads, require_answer
from ..incumbent import ROUNDING_GAP, TOLERANCE, step_of
from . import cuts as mip_cuts
from .model import Allocation, Routing, objective_of

MAX_STATIONS = 25
MAX_ARCS = 6_000

# HiGHS tells objectives apart down to about 1e-6. Costs are scaled so that the plan in hand is
# worth at least this much, which makes that a relative 1e-10 or less.
_LEAST_OBJECTIVE = 1e4
_MARGIN = 1e-6
# Where costs have a common step, HiGHS prunes by that whole step, and a rounding error in a bound
# then loses a better plan. Blurring the costs hides the step. The gap that we allow stands in.
_BLUR = 1e-11
_SHARE_OF_A_STEP = 0.9
# HiGHS takes a value this near to 0 or 1 for whole, and so misjudges a cost by that share.
_WHOLE = 1e-9
_CUT_ROUNDS = 12


class _Outcome(NamedTuple):
    routes: list[list[int]] | None
    proved: bool
    bound: float


class Mip(Solver):
    """A PuLP model solved by HiGHS in two stages: the most stations, then the least cost."""

    seeded = False
    exact = True
    tanker_rules = tuple(rule for rule in RULES if rule != "reloads")

    write: str = parameter("", "also write the routing model to this .lp or .mps file")

    def __post_init__(self) -> None:
        if self.write and Path(self.write).suffix.lower() not in (".lp", ".mps"):
            raise ValueError(f"write is {self.write!r}; it must end in .lp or .mps")

    def skip(self, problem: Problem) -> str | None:
        n = problem.stations
        if n > MAX_STATIONS:
            return f"{n:,} stations are more than its limit of {MAX_STATIONS}"
        if sum(min(len(kind), n) for kind in problem.vehicle_kinds()) * n * n > MAX_ARCS:
            return f"vehicles × stations² is more than its limit of {MAX_ARCS:,}"
        return None

    @own_threads()
    def solve(self, problem: Problem, run: Run) -> Result:
        allocation = Routing(problem) if "times" in problem.rules else Allocation(problem)
        if not allocation.serves:
            return Result([], optimal=True)
        allocation.lp.setObjective(-allocation.served)
        first = _optimise(allocation, run)
        if first.routes is None or not first.proved:
            return Result(first.routes, message="stopped before it knew how many can be served")
        if not any(first.routes):
            return Result([], optimal=True)
        return self._route(problem, run, first.routes)

    def _route(self, problem: Problem, run: Run, routes: list[list[int]]) -> Result:
        served, cost = sum(map(len, routes)), objective_of(problem, routes)
        complete = served == problem.stations
        step = step_of(problem) if complete else 0.0
        while True:
            run.improved(routes)
            scale = _scale_for(cost)
            model = Routing(problem, served, ceiling=cost * (1 + 1e-9))
            model.minimise_cost(scale)
            _add_cuts(model, complete, run)
            self._write(model)
            model.minimise_cost(scale, _BLUR)
            gap = _SHARE_OF_A_STEP * step * scale
            outcome = _optimise(model, run, gapAbs=gap, mip_feasibility_tolerance=_WHOLE)
            if outcome.routes is not None and objective_of(problem, outcome.routes) <= cost:
                routes, cost = outcome.routes, objective_of(problem, outcome.routes)
            if outcome.proved and 0 < cost * scale < _LEAST_OBJECTIVE and _scale_for(cost) > scale:
                continue
            if cost == 0 or _is_proof(outcome, cost * scale, step * scale):
                return Result(routes, optimal=True, bound=cost if complete else None)
            bound = (outcome.bound * (1 - _MARGIN) - _MARGIN) / scale
            known = complete and 0 < bound <= cost
            message = ROUNDING_GAP if run.seconds_left() else "stopped on time"
            return Result(routes, bound=bound if known else None, message=message)

    def _write(self, model: Routing) -> None:
        if self.write:
            as_lp = self.write.lower().endswith(".lp")
            (model.lp.writeLP if as_lp else model.lp.writeMPS)(self.write)


def _add_cuts(model: Routing, complete: bool, run: Run) -> None:
    """Tighten the linear relaxation before the search branches."""
    if model.problem.stations > mip_cuts.MAX_STATIONS:
        return
    limits = mip_cuts.SetLimits(model.problem, complete)
    for _ in range(_CUT_ROUNDS):
        if run.exhausted():
            return
        model.lp.solve(_highs(run, mip=False))
        require_answer(model.lp.solverModel)
        if not (broken := limits.broken_by(model.driven())):
            return
        for stations, most in broken:
            model.limit_legs(stations, most)


def _highs(run: Run, **options: float) -> pulp.HiGHS:
    limit = None if run.time_limit is None else max(1e-6, run.seconds_left())
    return pulp.HiGHS(msg=False, gapRel=TOLERANCE, threads=1, timeLimit=limit, **options)


def _optimise(model: Allocation, run: Run, **options: float) -> _Outcome:
    """Solve until the rules hold exactly. PuLP 3 calls a stopped run optimal, so ask HiGHS."""
    while run.seconds_left() > 0:
        model.lp.solve(_highs(run, **options))
        require_answer(highs := model.lp.solverModel)
        proved, info = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, highs.getInfo()
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return _Outcome(None, False, info.mip_dual_bound)
        routes = model.routes()
        if not model.forbid_faults(routes):
            return _Outcome(routes, proved, info.mip_dual_bound)
    return _Outcome(None, False, -math.inf)


def _is_proof(outcome: _Outcome, objective: float, step: float) -> bool:
    """The bound of HiGHS must meet the plan's true cost, from which its tolerances can part it."""
    within = (1 + _SHARE_OF_A_STEP) / 2 * step
    met = math.isclose(outcome.bound, objective, rel_tol=RELATIVE_TOLERANCE / 2, abs_tol=within)
    return outcome.proved and met and objective >= _LEAST_OBJECTIVE


def _scale_for(cost: float) -> float:
    """A power of two, so that no digits are lost."""
    wanted = 100 * _LEAST_OBJECTIVE / (cost or 1)
    return math.ldexp(1, math.ceil(math.log2(min(wanted, 1e300))))
