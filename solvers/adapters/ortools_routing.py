"""Google's OR-Tools routing library, with guided local search."""

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Result, Run, Solver, parameter

from ..common.first_plan import remark
from ..common.packing import packed_routes, repacked_routes
from ..common.scales import typical_order
from ..common.warm_up import solve_a_toy
from .integer_model import IntegerModel, integer_model

MAX_STATIONS = 3_000
_LONGEST_LIMIT = 1e9
Routes = list[list[int]]


class OrTools(Solver):
    """OR-Tools routing: guided local search, first with soft capacities and then with hard ones."""

    seeded = False
    libraries = ("ortools",)

    guidance: float = parameter(0.1, "λ of the guided local search", least=0, most=1000)
    soft: float = parameter(0.7, "the share of the time with soft capacities", least=0, most=0.9)
    overload: float = parameter(
        2.0, "the price then of overloading by a mean order, in short legs", least=1e-3, most=1e6
    )

    def skip(self, problem: Problem) -> str | None:
        if len(problem.legs) > MAX_STATIONS + 2:
            return f"its matrix interface is too slow for more than {MAX_STATIONS:,} stations"
        return None

    def warm_up(self) -> None:
        solve_a_toy(type(self)(), seconds=0.05)

    def solve(self, problem: Problem, run: Run) -> Result:
        numbers = integer_model(problem, 1e4, 2**46)
        best = _BestPlan(problem, numbers, run, first := packed_routes(problem, seed=0))
        start, optional = first, sum(map(len, first)) < problem.stations
        if self.soft and not optional:
            price = self.overload * numbers.short_leg / typical_order(numbers.demand)
            until = self.soft * (run.time_limit or _LONGEST_LIMIT)
            loose = _Stage(problem, numbers, best, price=price).improve(start, self.guidance, until)
            repacked = repacked_routes(problem, loose, seed=0)
            start = repacked if sum(map(len, repacked)) == problem.stations else best.routes
            best.consider(start)
        if not run.exhausted():
            stage = _Stage(problem, numbers, best, optional=optional)
            stage.improve(start, self.guidance, run.time_limit or _LONGEST_LIMIT)
        return Result(best.routes, message=remark(first, best.routes))


class _BestPlan:
    """The best plan without overload among those that the stages pass through."""

    def __init__(self, problem: Problem, numbers: IntegerModel, run: Run, first: Routes) -> None:
        self._problem, self._numbers, self.run = problem, numbers, run
        self.routes, self._cost = first, 2**63
        self.consider(first)

    def consider(self, routes: Routes) -> None:
        problem, numbers, cost = self._problem, self._numbers, 0
        for vehicle, route in enumerate(routes):
            if route:
                if numbers.demand[route].sum() > numbers.capacity[vehicle]:
                    return
                path = [problem.start[vehicle], *route, problem.end[vehicle]]
                cost += int(numbers.legs[path[:-1], path[1:]].sum() - numbers.prize[route].sum())
        if cost < self._cost:
            self.routes, self._cost = routes, cost
            self.run.improved(routes)


class _Stage:
    """One routing model. With a `price` for each unit of overload, its capacities are soft."""

    def __init__(
        self,
        problem: Problem,
        numbers: IntegerModel,
        best: _BestPlan,
        price: float = 0,
        optional: bool = False,
    ) -> None:
        ends = problem.start.tolist(), problem.end.tolist()
        self._manager = manager = pywrapcp.RoutingIndexManager(
            len(problem.legs), problem.vehicles, *ends
        )
        self._model = pywrapcp.RoutingModel(manager)
        self._nodes = [manager.IndexToNode(i) for i in range(manager.GetNumberOfIndices())]
        self._problem, self._best, self._objective = problem, best, 2**63
        self._add_legs(numbers)
        self._add_capacities(numbers, price)
        for station, prize in enumerate(numbers.prize.tolist() if optional else ()):
            self._model.AddDisjunction([manager.NodeToIndex(station)], prize)

    def improve(self, start: Routes, guidance: float, until: float) -> Routes:
        """The routes with the lowest objective when the run is `until` seconds old."""
        model, self._routes = self._model, start
        search = pywrapcp.DefaultRoutingSearchParameters()
        search.local_search_metaheuristic = (
            routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
        )
        search.guided_local_search_lambda_coefficient = guidance
        search.time_limit.FromSeconds(int(_LONGEST_LIMIT))  # it applies to reading `start` too
        model.AddAtSolutionCallback(self._note_solution)
        model.CloseModelWithParameters(search)
        indices = [[self._manager.NodeToIndex(stop) for stop in route] for route in start]
        first = model.ReadAssignmentFromRoutes(indices, True)
        if first is None:
            raise RuntimeError(f"OR-Tools refused the first plan (status {model.status()})")
        seconds = min(until - self._best.run.elapsed(), _LONGEST_LIMIT)
        if seconds > 1e-6:
            search.time_limit.FromNanoseconds(int(seconds * 1e9))
            model.SolveFromAssignmentWithParameters(first, search)
            if model.status() == routing_enums_pb2.RoutingSearchStatus.ROUTING_INVALID:
                raise RuntimeError("OR-Tools found its model or its parameters invalid")
        return self._routes

    def _add_legs(self, numbers: IntegerModel) -> None:
        model, problem, nodes = self._model, self._problem, np.array(self._nodes)
        model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(numbers.legs.tolist()))
        for index in range(model.Size()):
            if blocked := np.flatnonzero(~numbers.drivable[nodes[index], nodes]).tolist():
                model.NextVar(index).RemoveValues(blocked)
        depots = range(problem.stations, len(problem.legs))
        for point in np.setdiff1d(depots, [problem.start, problem.end]):
            # No vehicle uses this point, and the library would take it for a stop.
            index = self._manager.NodeToIndex(int(point))
            model.AddDisjunction([index], 0)
            model.ActiveVar(index).SetValue(0)

    def _add_capacities(self, numbers: IntegerModel, price: float) -> None:
        """Soft loads are counted in what they cost, as the library's price must be whole."""
        model, depots = self._model, len(self._problem.legs) - self._problem.stations
        demand, capacity = numbers.demand, numbers.capacity
        if price:
            capacity = np.rint(price * np.minimum(capacity, demand.sum())).astype(np.int64)
            demand = np.floor(price * demand).astype(np.int64)
        loads = model.RegisterUnaryTransitVector(np.pad(demand, (0, depots)).tolist())
        limits = capacity * (2 if price else 1)
        model.AddDimensionWithVehicleCapacity(loads, 0, limits.tolist(), True, "load")
        for vehicle, most in enumerate(capacity.tolist() if price else ()):
            model.GetDimensionOrDie("load").SetCumulVarSoftUpperBound(model.End(vehicle), most, 1)

    def _note_solution(self) -> None:
        if (objective := self._model.CostVar().Min()) < self._objective:
            self._objective = objective
            self._routes = [self._route(vehicle) for vehicle in range(self._problem.vehicles)]
            self._best.consider(self._routes)

    def _route(self, vehicle: int) -> list[int]:
        route, index = [], self._model.NextVar(self._model.Start(vehicle)).Value()
        while not self._model.IsEnd(index):
            route.append(self._nodes[index])
            index = self._model.NextVar(index).Value()
        return route
