"""What the permutation solvers share: the scheme's parameters, and driving a compiled search."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Literal

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Routes, Run, Solver, parameter
from fdpbench.model.rules import ALL_RULES

from ..common.rules import needs_further
from ..common.warm_up import solve_a_toy, toy_problem
from .draft import Scheme, new_scheme, routes_of
from .evaluation import Evaluator, new_evaluator

MAX_STATIONS = 5_000
MAX_GENES = 500_000_000

# A compiled loop returns to Python after about this many stations are assigned, for Ctrl-C.
_STATIONS_PER_SLICE = 20_000_000


class PermutationSolver(Solver):
    counts_evaluations = True
    tanker_rules = ALL_RULES

    assignment: Literal["dfs2", "random+dfs"] = parameter(
        "dfs2", "how a permutation is turned into routes"
    )
    near_radius: float = parameter(
        5.0, "how many roads away dfs2 first seeks a tanker, in % of n", least=0, most=100
    )
    far_radius: float = parameter(
        15.0, "how many roads away the last search seeks a tanker, in % of n", least=0, most=100
    )

    def skip(self, problem: Problem) -> str | None:
        if problem.stations > MAX_STATIONS:
            return f"{problem.stations:,} stations are more than its limit of {MAX_STATIONS:,}"
        if self.cells() * problem.stations > MAX_GENES:
            return f"{self.cells():,} permutations of this length need more than 1 GB"
        return None

    def cells(self) -> int:
        """How many permutations the solver holds at once."""
        return 1

    def warm_up_for(self, problem: Problem) -> None:
        warm_up(type(self)(), problem.rules)

    def scheme(self, problem: Problem) -> Scheme:
        near = self.near_radius if self.assignment == "dfs2" else 0.0
        return new_scheme(problem, near, self.far_radius)


class PopulationSolver(PermutationSolver):
    takes_a_start = True

    beta: float = parameter(4.0, "β, the exponent of Eq. 1", least=0.001, most=50)
    penalty: Literal["eq1", "additive"] = parameter(
        "eq1", "what an unserved station costs: Eq. 1, or 10^6 / n added to the fitness"
    )
    generations: int = parameter(
        0, "stop after this many generations; 0 is no limit", least=0, most=10**15
    )

    def evaluator(self, problem: Problem, run: Run) -> Evaluator:
        additive = self.penalty == "additive"
        return new_evaluator(self.scheme(problem), run.seed, run.max_evals, self.beta, additive)

    def drive(
        self, problem: Problem, evaluator: Evaluator, run: Run, evolve: Callable[[int, int], None]
    ) -> Result:
        """Call `evolve(evaluations, generations)`, which runs to either limit, in slices."""
        counts, reported = evaluator.counts[0], 0
        if run.start:
            run.improved(run.start, 0, 0)
        generations = self.generations or 2**62
        longest = max(1, _STATIONS_PER_SLICE // len(evaluator.scheme.demand))
        seconds = min(run.seconds_left(), threading.TIMEOUT_MAX)
        timer = threading.Timer(seconds, setattr, (counts, "budget", 0))
        timer.start()
        try:
            while counts.evaluations < max(1, counts.budget) and counts.generation < generations:
                done = int(counts.evaluations)
                evolve(done + min(done // 8 + 1, longest), generations)
                if counts.best_found_at > reported:
                    reported = int(counts.best_found_at)
                    if (routes := _unless_worse(problem, evaluator, run)) is not run.start:
                        run.improved(routes, reported, int(counts.generation))
        finally:
            timer.cancel()
        return replace(result_of(evaluator), routes=_unless_worse(problem, evaluator, run))


def warm_up(solver: Solver, rules: tuple[str, ...]) -> None:
    """The evaluator's kernels have a version of their own for priorities."""
    if "priorities" in rules:
        _solve_a_toy_with_priorities(solver, needs_further(rules))
    else:
        solve_a_toy(solver, rules)


@cache
def _solve_a_toy_with_priorities(solver: Solver, further: bool) -> None:
    toy = toy_problem(plain=False, further=further).instance
    stations = replace(toy.stations[0], priority="high"), *toy.stations[1:]
    solver.solve(Problem.of(replace(toy, stations=stations)), Run(max_evals=2000))


def _unless_worse(problem: Problem, evaluator: Evaluator, run: Run) -> Routes:
    """The best plan met, or the starting plan: its permutation seldom decodes to it again."""
    if run.start:
        stops = [point for route in run.start for point in route if point < problem.stations]
        cost = problem.service[stops].sum()
        for vehicle, route in enumerate(run.start):
            if route:
                tails, heads = [problem.start[vehicle], *route], [*route, problem.end[vehicle]]
                legs = problem.legs[tails, heads].sum()
                cost += problem.fixed_cost[vehicle] + problem.cost_factor[vehicle] * legs
        counts = evaluator.counts[0]
        if (-problem.worth[stops].sum(), cost) <= (-counts.best_worth, counts.best_cost):
            return run.start
    return routes_of(evaluator.best)


def result_of(evaluator: Evaluator) -> Result:
    counts, searches = evaluator.counts[0], evaluator.draft.counts[0]
    counters: dict[str, float] = {
        "generations": int(counts.generation),
        "searches": int(searches.searches),
        "successes": int(searches.successes),
        "long_searches": int(searches.long_searches),
    }
    return Result(routes_of(evaluator.best), evaluations=int(counts.evaluations), counters=counters)
