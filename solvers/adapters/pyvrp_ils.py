"""PyVRP's iterated local search, put together as `pyvrp.solve` does it."""

import warnings
from typing import Any

import numpy as np
import pyvrp
from pyvrp import search
from pyvrp.exceptions import PenaltyBoundWarning

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter

from ..common.first_plan import NOT_IMPROVED, remark
from ..common.packing import packed_routes
from ..common.scales import typical_order
from ..common.warm_up import solve_a_toy
from .integer_model import IntegerModel, integer_model

MAX_STATIONS = 5_000
_PENALTY_RANGE = 1e-3, 1e4

# PyVRP's defaults suit runs of at least this long. In a shorter one they end before the search
# has settled, so both shrink with the time limit.
_SECONDS_PER_STATION = 0.3
_HISTORY, _UPDATES = 300, 500
_SHORTEST_HISTORY = 3


class PyVrp(Solver):
    """PyVRP's iterated local search, with penalties scaled to the instance."""

    libraries = ("pyvrp",)

    penalty: float = parameter(
        5.0, "first price of overloading by a mean order, in short legs", least=1e-3, most=1e6
    )
    feasible: float = parameter(0.65, "the share of feasible plans to aim at", least=0, most=1)
    updates: int = parameter(0, "plans between price updates; 0 fits the time", least=0, most=10**6)
    history: int = parameter(0, "length of late acceptance; 0 fits the time", least=0, most=10**6)
    neighbours: int = parameter(20, "near stations that moves consider", least=1, most=1000)
    perturbations: int = parameter(25, "the most changes in a perturbation", least=1, most=1000)

    def skip(self, problem: Problem) -> str | None:
        if len(problem.legs) > MAX_STATIONS + 2:
            return f"its matrices need too much memory for more than {MAX_STATIONS:,} stations"
        return None

    def warm_up(self) -> None:
        solve_a_toy(type(self)(), seconds=0.01)

    def solve(self, problem: Problem, run: Run) -> Result:
        packing = packed_routes(problem, run.seed)
        numbers = integer_model(problem, 1e4, 2**44)
        model = _Model(problem, numbers, optional=sum(map(len, packing)) < problem.stations)
        best = _BestPlan(model, run, packing)
        if run.exhausted():
            return Result(packing, message=NOT_IMPROVED)
        rng, data = pyvrp.RandomNumberGenerator(run.seed), model.data
        near = search.compute_neighbours(
            data, search.NeighbourhoodParams(num_neighbours=self.neighbours)
        )
        kicks = search.PerturbationManager(search.PerturbationParams(1, self.perturbations))
        improve = search.LocalSearch(data, rng, near, kicks)
        for operator in search.OPERATORS:
            if operator.supports(data):
                improve.add_operator(operator(data))
        length = min(1.0, (run.time_limit or np.inf) / (_SECONDS_PER_STATION * problem.stations))
        history = self.history or max(_SHORTEST_HISTORY, round(_HISTORY * length))
        penalties = self._penalties(model, self.updates or min(_UPDATES, 25 * history))
        start = improve(model.solution(packing), penalties.cost_evaluator(), exhaustive=True)
        best.on_best(start)
        settings = pyvrp.IteratedLocalSearchParams(history_length=history, callbacks=best)
        with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):
            algorithm = pyvrp.IteratedLocalSearch(data, penalties, improve, start, settings)
            result = algorithm.run(lambda _: run.exhausted(), collect_stats=False)
        counters = {"iterations": result.num_iterations}
        return Result(best.routes, message=remark(packing, best.routes), counters=counters)

    def _penalties(self, model: "_Model", updates: int) -> pyvrp.PenaltyManager:
        """Where stations are optional, an overload must cost more than the prize that it wins."""
        numbers = model.numbers
        worth = numbers.prize.max() if model.optional else numbers.short_leg
        first = self.penalty * float(worth) / typical_order(numbers.demand)
        most = min(first * _PENALTY_RANGE[1], 2.0**60 / (1 + float(numbers.demand.sum())))
        limits = pyvrp.PenaltyParams(
            solutions_between_updates=updates,
            target_feasible=self.feasible,
            feas_tolerance=min(0.05, self.feasible / 2),
            min_penalty=min(most, first * _PENALTY_RANGE[0]),
            max_penalty=most,
        )
        return pyvrp.PenaltyManager(([first], first, first), limits)


class _Model:
    """The problem as PyVRP's data, and routes to and from its solutions."""

    def __init__(self, problem: Problem, numbers: IntegerModel, optional: bool) -> None:
        self.problem, self.numbers, self.optional = problem, numbers, optional
        self._kinds, n = problem.vehicle_kinds(), problem.stations
        orders = zip(numbers.demand.tolist(), (numbers.prize * optional).tolist(), strict=True)
        clients = [
            pyvrp.Client(station, delivery=[demand], prize=prize, required=not optional)
            for station, (demand, prize) in enumerate(orders)
        ]
        fleet = [
            pyvrp.VehicleType(
                min(len(kind), n),
                capacity=[int(numbers.capacity[kind[0]])],
                start_depot=int(problem.start[kind[0]]) - n,
                end_depot=int(problem.end[kind[0]]) - n,
            )
            for kind in self._kinds
        ]
        points = range(len(problem.legs))
        locations, depots = [pyvrp.Location(0, 0) for _ in points], [*map(pyvrp.Depot, points[n:])]
        matrices: Any = [numbers.legs], [np.zeros_like(numbers.legs)]
        self.data = pyvrp.ProblemData(locations, clients, depots, fleet, *matrices)

    def solution(self, routes: list[list[int]]) -> pyvrp.Solution:
        kinds = enumerate(self._kinds)
        used = [
            pyvrp.Route(self.data, routes[v], k) for k, kind in kinds for v in kind if routes[v]
        ]
        return pyvrp.Solution(self.data, used)

    def routes(self, solution: pyvrp.Solution) -> list[list[int]]:
        routes: list[list[int]] = [[] for _ in range(self.problem.vehicles)]
        free = [iter(kind) for kind in self._kinds]
        for route in solution.routes():
            routes[next(free[route.vehicle_type()])] = [a.idx for a in route if a.is_client()]
        return routes


class _BestPlan(pyvrp.IteratedLocalSearchCallbacks):
    """Starts as the packing. A leg that cannot be driven is dearer than any plan without one."""

    def __init__(self, model: _Model, run: Run, packing: list[list[int]]) -> None:
        self._model, self._run, self.routes = model, run, packing
        self._cost = self._cost_of(model.solution(packing))
        run.improved(packing)

    def on_best(self, best: Any) -> None:
        if best.is_feasible() and (cost := self._cost_of(best)) < self._cost:
            self._cost, self.routes = cost, self._model.routes(best)
            self._run.improved(self.routes)

    @staticmethod
    def _cost_of(solution: pyvrp.Solution) -> int:
        return solution.distance() + solution.uncollected_prizes()
