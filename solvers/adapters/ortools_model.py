"""A problem as a routing model of OR-Tools. A reload is an optional node that empties the load."""

from collections import defaultdict

import numpy as np
from ortools.constraint_solver import pywrapcp

from fdpbench.model.arrays import Bools, Ints

from .incumbent import Incumbent, Routes
from .integer_model import IntegerModel
from .ortools_duties import duty
from .ortools_nodes import Nodes
from .ortools_times import add_times


class Model:
    """With a `price` for each unit of overload, its capacities are soft.

    Stations are optional if it is told so, or if no plan has served them all yet. `rests` says
    which drivers take their break; by default all do.
    """

    def __init__(
        self,
        incumbent: Incumbent,
        numbers: IntegerModel,
        price: float = 0,
        optional: bool = False,
        rests: Bools | None = None,
    ) -> None:
        self._incumbent, self._numbers, self._problem = (
            incumbent,
            numbers,
            (problem := incumbent.problem),
        )
        self._optional = optional or not incumbent.complete
        duties = [
            duty(problem, numbers, v, rests is None or rests[v]) for v in range(problem.vehicles)
        ]
        self._nodes = nodes = Nodes(incumbent, duties)
        self.routing = pywrapcp.RoutingModel(nodes.manager)
        self._add_legs()
        self._add_choices()
        for dimension in range(numbers.demand.shape[1]):
            self._add_capacities(dimension, price)
        if nodes.reloads:
            self._dimension("trips", nodes.is_reload.astype(np.int64), 0, problem.max_trips - 1)
        if not {"terminals", "breaks"}.isdisjoint(problem.rules):
            self._add_first_loadings()
        if "terminals" in problem.rules:
            self._add_supplies()
        if "times" in problem.rules:
            time = add_times(self.routing, nodes, numbers, problem)
            if problem.ready.any():
                self._add_ready_times(time)

    def indices(self, routes: Routes) -> Routes | None:
        """None if a route begins at a terminal that its driver's duty rules out."""
        nodes, n, spare = self._nodes, self._problem.stations, defaultdict(list)
        for index in nodes.reloads:
            spare[nodes.point_at[index]].append(index)
        indices = []
        for route, firsts in zip(routes, nodes.firsts, strict=True):
            if route and route[0] >= n and route[0] not in firsts:
                return None
            first = [firsts[route[0] if route else next(iter(firsts))]] if firsts else []
            rest = [nodes.stops[p] if p < n else spare[p].pop() for p in route[len(first) :]]
            indices.append(first + rest)
        return indices

    def routes(self, solution: pywrapcp.Assignment | None = None) -> Routes:
        """Those of a solution, or else of the one that the search has in hand."""
        routing, routes = self.routing, []

        def after(index: int) -> int:
            variable = routing.NextVar(index)
            return int(variable.Value() if solution is None else solution.Value(variable))

        for vehicle in range(self._problem.vehicles):
            route, index = [], after(routing.Start(vehicle))
            while not routing.IsEnd(index):
                route.append(int(self._nodes.point_at[index]))
                index = after(index)
            routes.append(route)
        return routes

    def _add_legs(self) -> None:
        routing, numbers, nodes = self.routing, self._numbers, self._nodes
        n = self._problem.stations
        matrices = {factor: self._costs(factor) for factor in set(numbers.factor.tolist())}
        for vehicle, factor in enumerate(numbers.factor.tolist()):
            routing.SetArcCostEvaluatorOfVehicle(matrices[factor], vehicle)
            if not nodes.firsts[vehicle]:
                routing.SetFixedCostOfVehicle(int(numbers.fixed[vehicle]), vehicle)
        for index in range(routing.Size()):
            point = self._nodes.point_at[index]
            blocked = ~numbers.drivable[point, self._nodes.point_at] & (
                (self._nodes.point_at < n) | (point < n)
            )
            if blocked.any():
                routing.NextVar(index).RemoveValues(np.flatnonzero(blocked).tolist())

    def _costs(self, factor: int) -> int:
        """A vehicle that starts empty costs nothing until it leaves its terminal for a station."""
        nodes, n = self._nodes, self._problem.stations
        costs = nodes.spread(factor * self._numbers.legs)
        for vehicle, terminal, node in nodes.first_nodes():
            costs[node, :n] += self._numbers.cost_of_using(vehicle, terminal)
            costs[node, n:] = costs[:, node] = 0
        return int(self.routing.RegisterTransitMatrix(costs.tolist()))

    def _add_first_loadings(self) -> None:
        """A route begins at one of its own first loadings, if it has any, and never at a reload."""
        routing, nodes = self.routing, self._nodes
        every_first = [index for firsts in nodes.firsts for index in firsts.values()]
        for index in (*nodes.stops, *nodes.reloads, *every_first):
            routing.NextVar(index).RemoveValues([own for own in every_first if own != index])
        for vehicle, firsts in enumerate(nodes.firsts):
            start, own = routing.NextVar(routing.Start(vehicle)), [*firsts.values()]
            if own:
                start.SetValues(own)
                routing.AddDisjunction(own)
            elif nodes.duties[vehicle].terminals:
                start.RemoveValues([*nodes.reloads, *every_first])
            else:
                start.SetValue(routing.End(vehicle))
            for index in own:
                routing.VehicleVar(index).SetValues([-1, vehicle])
                routing.NextVar(index).RemoveValues(nodes.reloads)

    def _add_choices(self) -> None:
        """Which nodes may be left out, and which vehicles may come to each."""
        routing, problem, incumbent = self.routing, self._problem, self._incumbent
        unused = np.setdiff1d(
            range(problem.stations, len(problem.legs)), [problem.start, problem.end]
        )
        for node in (*unused, *np.flatnonzero(~incumbent.servable)):
            routing.AddDisjunction([index := self._nodes.manager.NodeToIndex(int(node))], 0)
            routing.ActiveVar(index).SetValue(0)
        for station in np.flatnonzero(incumbent.servable).tolist():
            if self._optional:
                routing.AddDisjunction(
                    [self._nodes.stops[station]], int(self._numbers.prize[station])
                )
            if len(barred := np.flatnonzero(~problem.allowed[:, station])):
                routing.VehicleVar(self._nodes.stops[station]).RemoveValues(barred.tolist())
        for index in self._nodes.reloads:
            routing.AddDisjunction([index], 0)
            closed = [self._nodes.point_at[index] not in points for points in problem.reload_at]
            routing.VehicleVar(index).RemoveValues(np.flatnonzero(closed).tolist())

    def _dimension(
        self, name: str, amounts: Ints, slack: int, limits: Ints, at_zero: bool = True
    ) -> pywrapcp.RoutingDimension:
        """Only a loading at a terminal has slack."""
        transit = self.routing.RegisterUnaryTransitVector(amounts.tolist())
        if not self.routing.AddDimensionWithVehicleCapacity(
            transit, slack, limits.tolist(), at_zero, name
        ):
            raise RuntimeError(f"OR-Tools refused the dimension {name}")
        dimension = self.routing.GetDimensionOrDie(name)
        for index in {*range(self.routing.Size() if slack else 0)} - {*self._nodes.at_terminals}:
            dimension.SlackVar(index).SetValue(0)
        return dimension

    def _add_capacities(self, number: int, price: float) -> None:
        """Soft loads are counted in what they cost, as the library's price must be whole."""
        demand, capacity = self._numbers.demand[:, number], self._numbers.capacity[:, number]
        if price:
            capacity = np.rint(price * np.minimum(capacity, demand.sum())).astype(np.int64)
            demand = np.floor(price * demand).astype(np.int64)
        emptied = int(capacity.max()) * bool(self._nodes.reloads)
        amounts = np.pad(demand, (0, len(self._nodes.points) - len(demand)))
        amounts[self._nodes.is_reload] = -emptied
        loads = self._dimension(f"load {number}", amounts, emptied, capacity * (2 if price else 1))
        for vehicle, most in enumerate(capacity.tolist() if price else ()):
            loads.SetCumulVarSoftUpperBound(self.routing.End(vehicle), most, 1)

    def _add_supplies(self) -> None:
        """For each terminal that lacks some orders, a dimension is 1 on a trip that loads there."""
        problem, nodes = self._problem, self._nodes
        loadings = {index: nodes.point_at[index] - problem.stations for index in nodes.loadings}
        rows = np.unique(problem.supplies[[*loadings.values()]], axis=0)
        for number, supplied in enumerate(rows[~rows.all(axis=1)]):
            resets = -(np.arange(len(nodes.points)) >= len(problem.legs)).astype(np.int64)
            there = [i for i, row in loadings.items() if (problem.supplies[row] == supplied).all()]
            resets[[nodes.manager.IndexToNode(index) for index in there]] = 0
            transit = self.routing.RegisterUnaryTransitVector(resets.tolist())
            self.routing.AddDimension(transit, 1, 1, False, name := f"terminal {number}")
            loaded_there = self.routing.GetDimensionOrDie(name)
            for index in there:
                loaded_there.CumulVar(index).SetValue(1)
            for station in np.flatnonzero(~supplied):
                loaded_there.CumulVar(nodes.stops[station]).SetValue(0)

    def _add_ready_times(self, time: pywrapcp.RoutingDimension) -> None:
        """A dimension carries the minute of a trip's loading along its stops."""
        problem, nodes = self._problem, self._nodes
        last = int(self._numbers.at_most(np.array(np.inf)))
        nothing = np.zeros(len(nodes.points), np.int64)
        loaded = self._dimension(
            "loaded", nothing, last, np.full(problem.vehicles, last), at_zero=False
        )
        for index, ready in zip(
            nodes.stops, self._numbers.at_least(problem.ready).tolist(), strict=True
        ):
            loaded.CumulVar(index).SetMin(ready)
        for index in nodes.loadings:
            self.routing.solver().Add(
                loaded.CumulVar(index) + loaded.SlackVar(index) <= time.CumulVar(index)
            )
