"""Google's OR-Tools routing library, with guided local search."""

import math

from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter
from fdpbench.model.rules import RULES

from ..common.packing import repacked_routes
from ..common.scales import typical_order
from ..common.warm_up import solve_a_toy
from .integer_model import IntegerModel
from .keeper import Keeper, Routes
from .ortools_model import Model

MAX_STATIONS = 3_000
_LONGEST_LIMIT = 1e9
_LARGEST = 2**46


class OrTools(Solver):
    """OR-Tools routing: guided local search, first with soft capacities and then with hard ones."""

    seeded = False
    libraries = ("ortools",)
    tanker_rules = RULES

    guidance: float = parameter(0.1, "λ of the guided local search", least=0, most=1000)
    soft: float = parameter(0.7, "the share of the time with soft capacities", least=0, most=0.9)
    overload: float = parameter(
        2.0, "the price then of overloading by a mean order, in short legs", least=1e-3, most=1e6
    )

    def skip(self, problem: Problem) -> str | None:
        if len(problem.legs) > MAX_STATIONS + 2:
            return f"its matrix interface is too slow for more than {MAX_STATIONS:,} stations"
        return None

    def warm_up_for(self, problem: Problem) -> None:
        solve_a_toy(type(self)(), problem.rules, seconds=0.05)

    def solve(self, problem: Problem, run: Run) -> Result:
        keeper, limit = Keeper(problem, run), run.time_limit or _LONGEST_LIMIT
        numbers, start = IntegerModel(problem, keeper.loads, _LARGEST), keeper.routes
        if self.soft and keeper.packs and keeper.complete and not run.exhausted():
            price = self.overload * numbers.short_leg / typical_order(numbers.demand[:, 0])
            loose = self._improve(Model(keeper, numbers, price), keeper, start, self.soft * limit)
            keeper.consider(repacked := repacked_routes(problem, loose, seed=0))
            start = repacked if sum(map(len, repacked)) == sum(map(len, start)) else keeper.routes
        if keeper.servable.any() and not run.exhausted():
            self._improve(Model(keeper, numbers), keeper, start, limit)
        return keeper.result()

    def _improve(self, model: Model, keeper: Keeper, start: Routes, until: float) -> Routes:
        """The routes with the lowest objective when the run is `until` seconds old."""
        routing, least, routes = model.routing, math.inf, start

        def note_solution() -> None:
            nonlocal least, routes
            if (objective := routing.CostVar().Min()) < least:
                least, routes = objective, model.routes()
                keeper.consider(routes)

        search = pywrapcp.DefaultRoutingSearchParameters()
        search.local_search_metaheuristic = (
            routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
        )
        search.guided_local_search_lambda_coefficient = self.guidance
        search.time_limit.FromSeconds(int(_LONGEST_LIMIT))  # it applies to reading `start` too
        routing.AddAtSolutionCallback(note_solution)
        routing.CloseModelWithParameters(search)
        # Rounded times may rule the first plan out. The library then makes its own.
        first = routing.ReadAssignmentFromRoutes(model.indices(start), False)
        seconds = min(until - keeper.run.elapsed(), _LONGEST_LIMIT)
        if seconds > 1e-6:
            search.time_limit.FromNanoseconds(int(seconds * 1e9))
            routing.SolveFromAssignmentWithParameters(first, search)
            if routing.status() == routing_enums_pb2.RoutingSearchStatus.ROUTING_INVALID:
                raise RuntimeError("OR-Tools found its model or its parameters invalid")
        return routes
