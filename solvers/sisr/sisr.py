"""Slack induction by string removals (Christiaens and Vanden Berghe, 2020), for tight tankers."""

import math

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter

from ..common.compiled import new_rng
from ..common.first_plan import remark
from ..common.packing import packed_tours
from ..common.scales import typical_leg
from ..common.tours import routes_in
from ..common.warm_up import solve_a_toy
from .annealing import anneal, new_moves
from .ruin_and_recreate import new_ruin
from .state import new_search, return_to_best

_STEPS_PER_SLICE = 2_000
_LEAST_SLICES = 20
# While some station is unserved, these shares of the budget that is left go in turn to fitting in
# one more and to shortening the routes.
_PROBING, _POLISHING = 0.2, 0.5


class Sisr(Solver):
    """Ruin and recreate with string removal, chains of leg exchanges, and annealing."""

    counts_evaluations = True

    hot: float = parameter(0.4, "the first temperature, in short legs", least=1e-6, most=1e6)
    cold: float = parameter(0.1, "the last temperature, in short legs", least=1e-6, most=1e6)
    string: int = parameter(8, "the most stops in a removed string", least=1, most=1000)
    strings: int = parameter(3, "the most strings removed in a step", least=1, most=100)
    places: int = parameter(12, "near stations beside which one may go back", least=1, most=48)
    chains: float = parameter(0.5, "the share of steps that exchange legs", least=0, most=1)
    feasible: float = parameter(0.02, "the share of steps without overload", least=0.001, most=1)
    cycle: float = parameter(100.0, "steps before reheating, per n²", least=0.001, most=math.inf)

    def warm_up(self) -> None:
        solve_a_toy(type(self)())

    def solve(self, problem: Problem, run: Run) -> Result:
        annealer, most = _Annealer(self, problem, run), problem.most_served()
        first = annealer.best_routes()
        while most and not run.exhausted(annealer.steps):
            served = annealer.served
            if served == most:
                annealer.cool(served, share=1.0)
                continue
            annealer.cool(served + 1, _PROBING)
            if annealer.served == served:
                annealer.cool(served, _POLISHING)
        routes = annealer.best_routes()
        return Result(routes, evaluations=annealer.steps, message=remark(first, routes))


class _Annealer:
    def __init__(self, solver: Sisr, problem: Problem, run: Run) -> None:
        self._solver, self._run, self._stations = solver, run, problem.stations
        rng, self._leg = new_rng(run.seed), typical_leg(problem)
        self._search = new_search(problem, packed_tours(problem, rng), rng)
        self._tally = self._search.tally[0]
        ruin = new_ruin(
            solver.string, solver.strings, solver.places, problem.instance.legs == "shortest"
        )
        self._moves = new_moves(problem, ruin, solver.chains, solver.feasible)
        self._tally["price"] = self._moves.first_price
        self._reported, self._next_report = -1, 0.0
        self._report()

    @property
    def steps(self) -> int:
        return int(self._tally["steps"])

    @property
    def served(self) -> int:
        return int(self._tally["best_served"])

    def best_routes(self) -> list[list[int]]:
        return routes_in(self._search.best, self._stations)

    def cool(self, target: int, share: float) -> None:
        """Fall from hot to cold within one cycle, and within `share` of the budget that is left.

        The search may overload vehicles to serve `target` stations. If that is more than the best
        plan serves, it stops on success.
        """
        solver, run, probing = self._solver, self._run, target > self.served
        if run.exhausted(self.steps):
            return
        if share < 1 or self._tally["served"] != target:
            return_to_best(self._search)
        self._tally["target"] = target
        first, began, seconds = self.steps, run.elapsed(), share * run.seconds_left()
        allowed = share * ((run.max_evals or math.inf) - first)
        steps, progress = max(1.0, min(solver.cycle * self._stations**2, allowed)), 0.0
        while progress < 1 and not (probing and self.served >= target):
            temperature = self._leg * solver.hot * (solver.cold / solver.hot) ** progress
            count = min(_STEPS_PER_SLICE, steps / _LEAST_SLICES, first + steps - self.steps)
            anneal(self._search, self._moves, temperature, math.ceil(count))
            self._report()
            progress = max(
                (self.steps - first) / steps, (run.elapsed() - began) / (seconds or 1e-9)
            )

    def _report(self) -> None:
        step = int(self._tally["best_step"])
        if step > self._reported and self._run.elapsed() >= self._next_report:
            self._reported, self._next_report = step, 1.1 * self._run.elapsed()
            self._run.improved(self.best_routes(), step)
