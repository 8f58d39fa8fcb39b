"""Slack induction by string removals (Christiaens and Vanden Berghe, 2020), for tight tankers."""

import math
from typing import NamedTuple

from fdpbench.model.problem import Problem
from fdpbench.solver import Result, Run, Solver, parameter

from ..compiled import kernel, new_rng, random_share
from ..packing import packed_tours
from ..scales import typical_leg, typical_order
from ..tours import routes_in
from ..warm_up import solve_a_toy
from .chain import exchange_legs
from .reconnect import Chain, new_chain
from .ruin_and_recreate import Ruin, new_ruin, ruin_and_recreate
from .state import Search, keep_if_best, new_search, recount, return_to_best

_STEPS_PER_SLICE = 2_000
_STEPS_PER_PRICE = 100
_PRICE_RANGE = 1e-3, 1e7


class Sisr(Solver):
    """Ruin and recreate with string removal, chains of leg exchanges, and annealing."""

    counts_evaluations = True

    hot: float = parameter(0.5, "the first temperature, in short legs", least=1e-6, most=1e6)
    cold: float = parameter(0.1, "the last temperature, in short legs", least=1e-6, most=1e6)
    string: int = parameter(8, "the most stops in a removed string", least=1, most=1000)
    strings: int = parameter(3, "the most strings removed in a step", least=1, most=100)
    places: int = parameter(12, "near stations beside which one may go back", least=1, most=48)
    chains: float = parameter(0.5, "the share of steps that exchange legs", least=0, most=1)
    feasible: float = parameter(0.02, "the share of steps to spend without overload", least=0.001, most=1)
    cycle: float = parameter(100.0, "steps before reheating, per station squared", least=0.001, most=math.inf)
    ct: float = 1.0
    breadth: str = "5532"
    effort: int = 100
    dd: int = 2
    relief: float = 0.0
    rate: float = 0.02

    def warm_up(self) -> None:
        solve_a_toy(type(self)())

    def solve(self, problem: Problem, run: Run) -> Result:
        rng = new_rng(run.seed)
        search = new_search(problem, packed_tours(problem, rng), rng)
        annealer, tally = _Annealer(self, problem, run, search), search.tally[0]
        most, probe = problem.most_served(), True
        while len(search.servable) and not run.exhausted(tally["steps"]):
            probe = probe and tally["best_served"] < most
            if tally["served"] != tally["best_served"] or tally["best_served"] < most:
                return_to_best(search)
            tally["target"] = tally["best_served"] + probe
            annealer.cool(share=0.2 if probe else 0.5 if tally["best_served"] < most else 1.0, probe=probe)
            probe = not probe or tally["best_served"] >= tally["target"]
        return Result(routes_in(search.best, problem.stations), evaluations=int(tally["steps"]))


class _Rules(NamedTuple):
    chains: float
    feasible: float
    least_price: float
    most_price: float
    ct: float
    rate: float


class _Annealer:
    def __init__(self, solver: Sisr, problem: Problem, run: Run, search: Search) -> None:
        self._solver, self._run, self._search = solver, run, search
        self._stations, self._leg = problem.stations, typical_leg(problem)
        price, instance = self._leg / typical_order(problem.demand), problem.instance
        search.tally["price"] = price
        dearest = _PRICE_RANGE[1] * price
        self._rules = _Rules(solver.chains, solver.feasible, _PRICE_RANGE[0] * price, dearest, solver.ct, solver.rate)
        self._ruin = new_ruin(solver.string, solver.strings, solver.places, instance.legs == "shortest")
        self._chain = new_chain(problem.stations, not instance.network.directed, [*map(int, solver.breadth)], solver.effort, solver.dd, solver.relief)
        self._reported, self._next_report = -1, 0.0
        self._report()

    def cool(self, share: float, probe: bool) -> None:
        """One fall from hot to cold, in `share` of what is left of the budget, or in a cycle."""
        solver, run, tally = self._solver, self._run, self._search.tally[0]
        first, began, seconds = int(tally["steps"]), run.elapsed(), share * run.seconds_left()
        steps = max(1.0, min(solver.cycle * self._stations**2, share * ((run.max_evals or math.inf) - first)))
        progress = 0.0
        while progress < 1 and not (probe and tally["best_served"] >= tally["target"]):
            temperature = self._leg * solver.hot * (solver.cold / solver.hot) ** progress
            count = math.ceil(min(_STEPS_PER_SLICE, steps / 20, first + steps - tally["steps"]))
            _anneal(self._search, self._ruin, self._chain, self._rules, temperature, count)
            self._report()
            progress = max((tally["steps"] - first) / steps, (run.elapsed() - began) / (seconds or 1e-9))

    def _report(self) -> None:
        step = int(self._search.tally[0]["best_step"])
        if step > self._reported and self._run.elapsed() >= self._next_report:
            self._reported, self._next_report = step, 1.1 * self._run.elapsed()
            self._run.improved(routes_in(self._search.best, self._stations), step)


@kernel
def _anneal(
    search: Search, ruin: Ruin, chain: Chain, rules: _Rules, temperature: float, steps: int
) -> None:
    tally = search.tally[0]
    for _ in range(steps):
        tally.steps += 1
        allowance = -temperature * math.log(random_share(search.rng))
        if random_share(search.rng) < rules.chains:
            changed = exchange_legs(search, chain, allowance * rules.ct)
        else:
            changed = ruin_and_recreate(search, ruin, allowance)
        if changed:
            keep_if_best(search)
        tally.feasible_steps += tally.overload == 0
        if tally.steps % _STEPS_PER_PRICE == 0:
            rare = tally.feasible_steps < rules.feasible * _STEPS_PER_PRICE
            price = tally.price * (1 + rules.rate if rare else 1 / (1 + rules.rate))
            tally.price, tally.feasible_steps = min(max(price, rules.least_price), rules.most_price), 0
    recount(search)
