"""PyVRP's iterated local search, put together as `pyvrp.solve` does it."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pyvrp
from pyvrp import search
from pyvrp.exceptions import PenaltyBoundWarning

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter
from fdpbench.model.rules import RULES

from ..common.scales import typical_order, typical_stop
from ..common.warm_up import is_plain, solve_a_toy
from .keeper import Keeper
from .pyvrp_model import Model

MAX_STATIONS = 7_000
_PENALTY_RANGE = 1e-3, 1e4

# PyVRP's defaults suit runs of at least this long. In a shorter one they end before the search
# has settled, so both shrink with the time limit.
_SECONDS_PER_STATION = 0.3
_HISTORY, _UPDATES = 300, 500
_SHORTEST_HISTORY = 3
_PATIENCE = 0.3
"""Under the tanker rules, it has this share of the time to serve all and beat the first plan."""
_HARDER = 30.0


class PyVrp(Solver):
    """PyVRP's iterated local search, with penalties scaled to the instance."""

    libraries = ("pyvrp",)
    takes_a_start = True
    tanker_rules = RULES

    penalty: float = parameter(
        0.0, "first price of overloading by a mean order, in short legs; 0 fits", least=0, most=1e6
    )
    feasible: float = parameter(0.65, "the share of feasible plans to aim at", least=0, most=1)
    updates: int = parameter(0, "plans between price updates; 0 fits the time", least=0, most=10**6)
    history: int = parameter(0, "length of late acceptance; 0 fits the time", least=0, most=10**6)
    neighbours: int = parameter(0, "near stations that moves consider; 0 fits", least=0, most=1000)
    perturbations: int = parameter(25, "the most changes in a perturbation", least=1, most=1000)

    def skip(self, problem: Problem) -> str | None:
        if len(problem.legs) > MAX_STATIONS + 2:
            return f"its matrices need too much memory for more than {MAX_STATIONS:,} stations"
        return None

    def warm_up_for(self, problem: Problem) -> None:
        solve_a_toy(type(self)(), problem.rules, seconds=0.01)

    def solve(self, problem: Problem, run: Run) -> Result:
        """A stuck search gives way to one with optional stations, or with higher prices."""
        keeper, iterations = Keeper(problem, run), 0
        if not keeper.servable.any():
            return keeper.result(iterations=0)
        first = keeper.routes
        patience = _PATIENCE * (run.time_limit or 0) * (not is_plain(problem.rules))

        def gives_up(_: object) -> bool:
            stuck = not keeper.complete or ("times" in problem.rules and keeper.routes is first)
            return run.exhausted() or (stuck and run.elapsed() >= patience)

        if not gives_up(None):
            iterations += self._search(Model(keeper, False), keeper, gives_up, 1.0)
        if not run.exhausted():
            model, factor = Model(keeper, not keeper.complete), _HARDER if keeper.complete else 1.0
            iterations += self._search(model, keeper, lambda _: run.exhausted(), factor)
        return keeper.result(iterations=iterations)

    def _search(
        self, model: Model, keeper: Keeper, stops: Callable[..., bool], factor: float
    ) -> int:
        run, data = keeper.run, model.data
        rng, (penalty, neighbours) = pyvrp.RandomNumberGenerator(run.seed), _fitting(keeper)
        near = search.compute_neighbours(
            data,
            search.NeighbourhoodParams(num_neighbours=self.neighbours or neighbours),
        )
        kicks = search.PerturbationManager(search.PerturbationParams(1, self.perturbations))
        improve = search.LocalSearch(data, rng, near, kicks)
        for operator in search.OPERATORS:
            if operator.supports(data):
                improve.add_operator(operator(data))
        length = min(1.0, (run.time_limit or np.inf) / (_SECONDS_PER_STATION * data.num_clients))
        history = self.history or max(_SHORTEST_HISTORY, round(_HISTORY * length))
        penalties = self._penalties(
            model,
            factor * (self.penalty or penalty),
            self.updates or min(_UPDATES, 25 * history),
        )
        given = run.start and not is_plain(keeper.problem.rules) and factor == 1
        routes = [*map(list, run.start or ())] if given else keeper.routes
        start = improve(model.solution(routes), penalties.cost_evaluator(), exhaustive=True)
        (callbacks := _Callbacks(model, keeper)).on_best(start)
        settings = pyvrp.IteratedLocalSearchParams(history_length=history, callbacks=callbacks)
        with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):
            algorithm = pyvrp.IteratedLocalSearch(data, penalties, improve, start, settings)
            return algorithm.run(stops, collect_stats=False).num_iterations

    def _penalties(self, model: Model, price: float, updates: int) -> pyvrp.PenaltyManager:
        """Where stations are optional, an overload must cost more than the prize that it wins."""
        numbers = model.numbers
        worth = price * float(numbers.prize.max() if model.optional else numbers.short_leg)
        first = late = worth / typical_order(numbers.demand[:, 0])
        largest = float(numbers.demand.sum())
        if model.timed:
            late = worth / (numbers.ticks * typical_stop(model.problem))
            largest += 2 * numbers.ticks * numbers.horizon * model.problem.stations
        most = min(max(first, late) * _PENALTY_RANGE[1], 2.0**60 / (1 + largest))
        limits = pyvrp.PenaltyParams(
            solutions_between_updates=updates,
            target_feasible=self.feasible,
            feas_tolerance=min(0.05, self.feasible / 2),
            min_penalty=min(most, min(first, late) * _PENALTY_RANGE[0]),
            max_penalty=most,
        )
        return pyvrp.PenaltyManager(([first] * numbers.demand.shape[1], late, first), limits)


def _fitting(keeper: Keeper) -> tuple[float, int]:
    """The first penalty, and the neighbours. Under more limits a low price stays infeasible."""
    if is_plain(keeper.problem.rules):
        return 5.0, 20
    return 30.0 if keeper.packs else 200.0, 50


class _Callbacks(pyvrp.IteratedLocalSearchCallbacks):
    def __init__(self, model: Model, keeper: Keeper) -> None:
        self._model, self._keeper = model, keeper

    def on_best(self, best: Any) -> None:
        if best.is_feasible():
            self._keeper.consider(self._model.routes(best))
