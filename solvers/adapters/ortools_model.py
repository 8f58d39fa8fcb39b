"""A problem as a routing model of OR-Tools. A reload is an optional node that empties the load."""

import math
from collections import defaultdict

import numpy as np
from ortools.constraint_solver import pywrapcp

from fdpbench.model.arrays import Ints

from .incumbent import Incumbent, Routes
from .integer_model import IntegerModel

_SPARE_RELOADS = 1.5


class Model:
    """With a `price` for each unit of overload, its capacities are soft.

    Stations are optional if it is told so, or if no plan has served them all yet.
    """

    def __init__(
        self, incumbent: Incumbent, numbers: IntegerModel, price: float = 0, optional: bool = False
    ) -> None:
        self._incumbent, self._numbers, self._problem = (
            incumbent,
            numbers,
            (problem := incumbent.problem),
        )
        self._optional = optional or not incumbent.complete
        self._points = np.array([*range(len(problem.legs)), *_reload_nodes(incumbent)])
        ends = problem.start.tolist(), problem.end.tolist()
        self._manager = pywrapcp.RoutingIndexManager(len(self._points), problem.vehicles, *ends)
        self.routing = pywrapcp.RoutingModel(self._manager)
        indices = range(self._manager.GetNumberOfIndices())
        self._point_at = self._points[[self._manager.IndexToNode(index) for index in indices]]
        self._stops = [self._manager.NodeToIndex(node) for node in range(problem.stations)]
        self._reloads = [
            self._manager.NodeToIndex(node) for node in range(len(problem.legs), len(self._points))
        ]
        self._add_legs()
        self._add_choices()
        for dimension in range(numbers.demand.shape[1]):
            self._add_capacities(dimension, price)
        if self._reloads:
            counts = (np.arange(len(self._points)) >= len(problem.legs)).astype(np.int64)
            self._dimension("trips", counts, 0, problem.max_trips - 1)
        if "times" in problem.rules:
            self._add_times()

    def indices(self, routes: Routes) -> Routes:
        spare = defaultdict(list)
        for index in self._reloads:
            spare[self._point_at[index]].append(index)
        n = self._problem.stations
        return [[self._stops[p] if p < n else spare[p].pop() for p in route] for route in routes]

    def routes(self, solution: pywrapcp.Assignment | None = None) -> Routes:
        """Those of a solution, or else of the one that the search has in hand."""
        routing, routes = self.routing, []

        def after(index: int) -> int:
            variable = routing.NextVar(index)
            return int(variable.Value() if solution is None else solution.Value(variable))

        for vehicle in range(self._problem.vehicles):
            route, index = [], after(routing.Start(vehicle))
            while not routing.IsEnd(index):
                route.append(int(self._point_at[index]))
                index = after(index)
            routes.append(route)
        return routes

    def _matrix(self, values: Ints) -> int:
        return int(
            self.routing.RegisterTransitMatrix(values[np.ix_(self._points, self._points)].tolist())
        )

    def _add_legs(self) -> None:
        routing, numbers, n = self.routing, self._numbers, self._problem.stations
        matrices = {
            factor: self._matrix(factor * numbers.legs) for factor in set(numbers.factor.tolist())
        }
        for vehicle, factor in enumerate(numbers.factor.tolist()):
            routing.SetArcCostEvaluatorOfVehicle(matrices[factor], vehicle)
            routing.SetFixedCostOfVehicle(int(numbers.fixed[vehicle]), vehicle)
        for index in range(routing.Size()):
            point = self._point_at[index]
            blocked = ~numbers.drivable[point, self._point_at] & (
                (self._point_at < n) | (point < n)
            )
            if blocked.any():
                routing.NextVar(index).RemoveValues(np.flatnonzero(blocked).tolist())

    def _add_choices(self) -> None:
        """Which nodes may be left out, and which vehicles may come to each."""
        routing, problem, incumbent = self.routing, self._problem, self._incumbent
        unused = np.setdiff1d(
            range(problem.stations, len(problem.legs)), [problem.start, problem.end]
        )
        for node in (*unused, *np.flatnonzero(~incumbent.servable)):
            routing.AddDisjunction([index := self._manager.NodeToIndex(int(node))], 0)
            routing.ActiveVar(index).SetValue(0)
        for station in np.flatnonzero(incumbent.servable).tolist():
            if self._optional:
                routing.AddDisjunction([self._stops[station]], int(self._numbers.prize[station]))
            if len(barred := np.flatnonzero(~problem.allowed[:, station])):
                routing.VehicleVar(self._stops[station]).RemoveValues(barred.tolist())
        for index in self._reloads:
            routing.AddDisjunction([index], 0)
            closed = [self._point_at[index] not in points for points in problem.reload_at]
            routing.VehicleVar(index).RemoveValues(np.flatnonzero(closed).tolist())

    def _dimension(
        self, name: str, amounts: Ints, slack: int, limits: Ints, at_zero: bool = True
    ) -> pywrapcp.RoutingDimension:
        """Only a reload has slack."""
        transit = self.routing.RegisterUnaryTransitVector(amounts.tolist())
        if not self.routing.AddDimensionWithVehicleCapacity(
            transit, slack, limits.tolist(), at_zero, name
        ):
            raise RuntimeError(f"OR-Tools refused the dimension {name}")
        dimension = self.routing.GetDimensionOrDie(name)
        for index in {*range(self.routing.Size() if slack else 0)} - {*self._reloads}:
            dimension.SlackVar(index).SetValue(0)
        return dimension

    def _add_capacities(self, number: int, price: float) -> None:
        """Soft loads are counted in what they cost, as the library's price must be whole."""
        demand, capacity = self._numbers.demand[:, number], self._numbers.capacity[:, number]
        if price:
            capacity = np.rint(price * np.minimum(capacity, demand.sum())).astype(np.int64)
            demand = np.floor(price * demand).astype(np.int64)
        emptied = int(capacity.max()) * bool(self._reloads)
        amounts = np.pad(demand, (0, len(self._points) - len(demand)))
        amounts[len(self._problem.legs) :] = -emptied
        loads = self._dimension(f"load {number}", amounts, emptied, capacity * (2 if price else 1))
        for vehicle, most in enumerate(capacity.tolist() if price else ()):
            loads.SetCumulVarSoftUpperBound(self.routing.End(vehicle), most, 1)

    def _add_times(self) -> None:
        routing, problem, numbers = self.routing, self._problem, self._numbers
        stays = np.pad(
            numbers.at_least(problem.service_time), (0, len(problem.legs) - problem.stations)
        )
        matrices = {
            t: self._matrix(numbers.drives(t) + stays[:, None])
            for t in set(problem.load_time.tolist())
        }
        last = int(numbers.at_most(np.array(np.inf)))
        transits = [matrices[minutes] for minutes in problem.load_time.tolist()]
        routing.AddDimensionWithVehicleTransits(transits, last, last, False, "time")
        time = routing.GetDimensionOrDie("time")
        for index, window in zip(self._stops, numbers.spans(problem.window), strict=True):
            time.CumulVar(index).SetRange(*window)
        for vehicle, shift in enumerate(numbers.spans(problem.shift)):
            for index in (routing.Start(vehicle), routing.End(vehicle)):
                time.CumulVar(index).SetRange(*shift)
            if math.isfinite(problem.max_duration[vehicle]):
                time.SetSpanUpperBoundForVehicle(
                    int(numbers.at_most(problem.max_duration[vehicle])), vehicle
                )
        if problem.ready.any():
            self._add_ready_times(time, last)

    def _add_ready_times(self, time: pywrapcp.RoutingDimension, last: int) -> None:
        """A dimension carries the minute of a trip's loading along its stops."""
        routing = self.routing
        problem = self._problem
        nothing = np.zeros(len(self._points), np.int64)
        loaded = self._dimension(
            "loaded", nothing, last, np.full(problem.vehicles, last), at_zero=False
        )
        for index, ready in zip(
            self._stops, self._numbers.at_least(problem.ready).tolist(), strict=True
        ):
            loaded.CumulVar(index).SetMin(ready)
        for index in (*self._reloads, *map(routing.Start, range(problem.vehicles))):
            routing.solver().Add(
                loaded.CumulVar(index) + loaded.SlackVar(index) <= time.CumulVar(index)
            )


def _reload_nodes(incumbent: Incumbent) -> list[int]:
    """The terminal of each: for all that the best plan has, and for some more."""
    problem, nodes = incumbent.problem, []
    served = sum(point < problem.stations for route in incumbent.routes for point in route)
    for terminal in sorted({point for points in problem.reload_at for point in points}):
        used = sum(route.count(terminal) for route in incumbent.routes)
        most = sum(
            int(trips) - 1
            for trips, points in zip(problem.max_trips, problem.reload_at, strict=True)
            if terminal in points
        )
        nodes += [terminal] * min(
            most, math.ceil(_SPARE_RELOADS * used) + 2 + (problem.stations - served) // 2
        )
    return nodes
