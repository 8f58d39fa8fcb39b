"""Google's OR-Tools routing library, with guided local search."""

from typing import Any

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from fdpbench.model.problem import Problem
from fdpbench.solver import Result, Run, Solver, parameter

from ..packing import packed_routes
from ..scales import typical_order
from ..warm_up import solve_a_toy
from .integer_model import IntegerModel, integer_model

MAX_STATIONS = 3_000
_LONGEST_LIMIT = 1e9


class OrTools(Solver):
    """OR-Tools routing: guided local search from a capacity packing."""

    seeded = False

    guidance: float = parameter(0.1, "λ of the guided local search", least=0, most=1000)
    overload: float = parameter(
        0.0, "price of overloading by a mean order, in short legs; 0 forbids it", least=0, most=1e6
    )

    def skip(self, problem: Problem) -> str | None:
        if len(problem.legs) > MAX_STATIONS + 2:
            return f"its matrix interface is too slow for more than {MAX_STATIONS:,} stations"
        return None

    def warm_up(self) -> None:
        solve_a_toy(type(self)(), seconds=0.01)

    def solve(self, problem: Problem, run: Run) -> Result:
        start = packed_routes(problem, seed=0)
        numbers = integer_model(problem, 1e4, 2**46)
        manager = pywrapcp.RoutingIndexManager(
            len(problem.legs), problem.vehicles, problem.start.tolist(), problem.end.tolist()
        )
        model = pywrapcp.RoutingModel(manager)
        _add_legs(model, manager, problem, numbers)
        self._add_capacities(model, problem, numbers)
        if sum(map(len, start)) < problem.stations:
            for station, prize in enumerate(numbers.prize.tolist()):
                model.AddDisjunction([manager.NodeToIndex(station)], prize)
        best = _BestPlan(model, manager, numbers, run, start)
        model.AddAtSolutionCallback(best.consider)
        search = self._search(run)
        model.CloseModelWithParameters(search)
        indices = [[manager.NodeToIndex(stop) for stop in route] for route in start]
        first = model.ReadAssignmentFromRoutes(indices, True)
        if first is not None and run.seconds_left() > 0:
            model.SolveFromAssignmentWithParameters(first, self._search(run))
        return Result(best.routes, message="" if best.met else "no time to improve on the packing")

    def _add_capacities(self, model: Any, problem: Problem, numbers: IntegerModel) -> None:
        demand = np.pad(numbers.demand, (0, len(problem.legs) - problem.stations))
        loads = model.RegisterUnaryTransitVector(demand.tolist())
        limits = numbers.capacity * (2 if self.overload else 1)
        model.AddDimensionWithVehicleCapacity(loads, 0, limits.tolist(), True, "load")
        if self.overload:
            price = max(1, round(self.overload * numbers.short_leg / typical_order(demand)))
            dimension = model.GetDimensionOrDie("load")
            for vehicle, capacity in enumerate(numbers.capacity.tolist()):
                dimension.SetCumulVarSoftUpperBound(model.End(vehicle), capacity, price)

    def _search(self, run: Run) -> Any:
        search = pywrapcp.DefaultRoutingSearchParameters()
        methods = routing_enums_pb2.LocalSearchMetaheuristic
        search.local_search_metaheuristic = methods.GUIDED_LOCAL_SEARCH
        search.guided_local_search_lambda_coefficient = self.guidance
        search.time_limit.FromNanoseconds(
            max(1, int(min(run.seconds_left(), _LONGEST_LIMIT) * 1e9))
        )
        return search


def _add_legs(model: Any, manager: Any, problem: Problem, numbers: IntegerModel) -> None:
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(numbers.legs.tolist()))
    nodes = np.array([manager.IndexToNode(i) for i in range(manager.GetNumberOfIndices())])
    for index in range(model.Size()):
        if blocked := np.flatnonzero(~numbers.drivable[nodes[index], nodes]).tolist():
            model.NextVar(index).RemoveValues(blocked)
    for point in np.setdiff1d(
        range(problem.stations, len(problem.legs)), [problem.start, problem.end]
    ):
        # No vehicle uses this point, and the library would take it for a stop.
        index = manager.NodeToIndex(int(point))
        model.AddDisjunction([index], 0)
        model.ActiveVar(index).SetValue(0)


class _BestPlan:
    """The best plan without overload among the solutions that the search passes through."""

    def __init__(
        self, model: Any, manager: Any, numbers: IntegerModel, run: Run, start: list[list[int]]
    ) -> None:
        self._model, self._numbers, self._run = model, numbers, run
        self._nodes = [manager.IndexToNode(i) for i in range(manager.GetNumberOfIndices())]
        self._objective = 2**63
        self.routes, self.met = start, False
        run.improved(start)

    def consider(self) -> None:
        model, numbers = self._model, self._numbers
        self.met = True
        if (objective := model.CostVar().Min()) >= self._objective:
            return
        loads = model.GetDimensionOrDie("load")
        fleet = range(len(numbers.capacity))
        if all(loads.CumulVar(model.End(v)).Min() <= numbers.capacity[v] for v in fleet):
            self._objective, self.routes = objective, [self._route(vehicle) for vehicle in fleet]
            self._run.improved(self.routes)

    def _route(self, vehicle: int) -> list[int]:
        route, index = [], self._model.NextVar(self._model.Start(vehicle)).Value()
        while not self._model.IsEnd(index):
            route.append(self._nodes[index])
            index = self._model.NextVar(index).Value()
        return route
