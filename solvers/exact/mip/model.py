"""The two PuLP models of `mip`: who serves whom, and then in which order."""

from collections.abc import Iterable
from itertools import combinations, pairwise

import numpy as np
import pulp

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats

from .clock import END, START, Arc, Clock, could_be_in_time
from .compartments import Compartments


class Allocation:
    """Which vehicle serves which station.

    Reachability is transitive, so some order of a vehicle's stations can be driven exactly if one
    of every two reaches the other. That makes this model alone decide how many can be served,
    unless there are times.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.lp = problem, pulp.LpProblem("fdp", pulp.LpMinimize)
        self.stations = [np.flatnonzero(problem.suits(v)).tolist() for v in range(problem.vehicles)]
        for kind in problem.vehicle_kinds():
            self._break_symmetry(kind)
        self.serves = {
            (v, s): self.lp.add_variable(f"serves_{v}_{s}", 0, 1, pulp.LpInteger)
            for v, stations in enumerate(self.stations)
            for s in stations
        }
        self.visits = {
            s: pulp.lpSum(self.serves.get((v, s), 0) for v in range(problem.vehicles))
            for s in sorted({s for _, s in self.serves})
        }
        for visits in self.visits.values():
            self.lp += visits <= 1
        for vehicle in range(problem.vehicles):
            self._limit_load(vehicle)
        for kind in problem.vehicle_kinds():
            self._order_equal_vehicles(kind)
        self._compartments = Compartments(problem, self.lp, self.serves)
        self.served = pulp.lpSum(self.serves.values())

    def _break_symmetry(self, kind: list[int]) -> None:
        """Of equal vehicles, the k-th never needs one of the k - 1 largest orders."""
        by_size = sorted(self.stations[kind[0]], key=lambda s: -self.problem.demand[s])
        for rank, vehicle in enumerate(kind):
            self.stations[vehicle] = by_size[rank:]

    def _order_equal_vehicles(self, kind: list[int]) -> None:
        """With a vehicle for each station, the k-th serves the k-th largest order or stays idle."""
        if len(kind) >= len(self.stations[kind[0]]):
            for v in (v for v in kind if self.stations[v]):
                for other in self.stations[v][1:]:
                    self.lp += self.serves[v, other] <= self.serves[v, self.stations[v][0]]

    def _limit_load(self, v: int) -> None:
        problem, stations = self.problem, self.stations[v]
        demand, capacity = problem.demand[stations], int(problem.capacity[v])
        if demand.sum() > capacity:
            # Coarser units, rounded down, keep every true plan and the numbers tame. The loads of
            # a solution are checked exactly afterwards.
            unit = max(int(np.gcd.reduce(demand)), -(-capacity // 100_000))
            load = (int(problem.demand[s] // unit) * self.serves[v, s] for s in stations)
            self.lp += pulp.lpSum(load) <= capacity // unit
        for a, b in combinations(stations, 2):
            if not self.may_share(v, a, b):
                self.lp += self.serves[v, a] + self.serves[v, b] <= 1

    def may_share(self, vehicle: int, a: int, b: int) -> bool:
        problem = self.problem
        fits = problem.demand[a] + problem.demand[b] <= problem.capacity[vehicle]
        return bool(fits and min(problem.legs[a, b], problem.legs[b, a]) < np.inf)

    def routes(self) -> list[list[int]]:
        """The solution's stations for each vehicle, those that reach the most others first."""
        reach = np.isfinite(self.problem.legs[:, : self.problem.stations]).sum(axis=1)
        return [
            sorted((s for s in stations if _is_one(self.serves[v, s])), key=lambda s: -reach[s])
            for v, stations in enumerate(self.stations)
        ]

    def forbid_faults(self, routes: list[list[int]]) -> bool:
        """Rule out what an exact check finds in the solution. Returns if it found anything."""
        return self._forbid_overloads(routes) or self._compartments.forbid_spills(routes)

    def _forbid_overloads(self, routes: list[list[int]]) -> bool:
        """Rule out each load that slipped through the rounding. Returns whether there was one."""
        problem = self.problem
        heavy = [r for v, r in enumerate(routes) if problem.demand[r].sum() > problem.capacity[v]]
        for route in heavy:
            orders = [s for s in route if problem.demand[s]]
            for v in np.flatnonzero(problem.capacity < problem.demand[orders].sum()).tolist():
                if all((v, s) in self.serves for s in orders):
                    self.lp += pulp.lpSum(self.serves[v, s] for s in orders) <= len(orders) - 1
        return bool(heavy)


class Routing(Allocation):
    """The cheapest routes that serve exactly `served` stations, without legs above `ceiling`.

    Without `served`, they may serve any number.
    """

    def __init__(
        self, problem: Problem, served: int | None = None, ceiling: float = np.inf
    ) -> None:
        super().__init__(problem)
        timed = "times" in problem.rules
        self.costs = {
            arc: cost
            for arc, cost in self._arcs(served or 0)
            if cost <= ceiling and cost < np.inf and (not timed or could_be_in_time(problem, arc))
        }
        self.drives = {
            (v, a, b): self.lp.add_variable(f"drives_{v}_{_name(a, b)}", 0, 1, pulp.LpInteger)
            for v, a, b in self.costs
        }
        if served is not None:
            self.lp += self.served == served
        if served == len(self.visits):
            for visits in self.visits.values():
                self.lp += visits >= 1
        self._keep_routes_whole()
        self._forbid_subtours(served or problem.stations)
        self._clock = Clock(problem, self.lp, self.drives) if timed else None

    def forbid_faults(self, routes: list[list[int]]) -> bool:
        return super().forbid_faults(routes) or bool(
            self._clock and self._clock.forbid_late(routes)
        )

    def _arcs(self, served: int) -> list[tuple[Arc, float]]:
        """Service is charged on arrival, unless all are served and it is a constant."""
        problem = self.problem
        service = problem.service if served < problem.stations else np.zeros(problem.stations)
        arcs: list[tuple[Arc, float]] = []
        for v, stations in enumerate(self.stations):
            legs = np.where(
                np.isinf(problem.legs),
                np.inf,
                problem.cost_factor[v] * np.nan_to_num(problem.legs, posinf=0),
            )
            for b in stations:
                arcs.append(
                    ((v, START, b), problem.fixed_cost[v] + legs[problem.start[v], b] + service[b])
                )
                arcs.append(((v, b, END), legs[b, problem.end[v]]))
                tails = (a for a in stations if a != b and self.may_share(v, a, b))
                arcs += [((v, a, b), legs[a, b] + service[b]) for a in tails]
        return arcs

    def _keep_routes_whole(self) -> None:
        for v, stations in enumerate(self.stations):
            departures = self._sum((v, START, s) for s in stations)
            for s in stations:
                self.lp += self._sum((v, a, s) for a in [START, *stations]) == self.serves[v, s]
                self.lp += self._sum((v, s, b) for b in [*stations, END]) == self.serves[v, s]
                self.lp += departures >= self.serves[v, s]
            if stations:
                self.lp += departures <= 1
            for a, b in combinations(stations, 2):
                if (v, a, b) in self.drives and (v, b, a) in self.drives:
                    self.lp += self._sum([(v, a, b), (v, b, a)]) <= self.serves[v, a]
                    self.lp += self._sum([(v, a, b), (v, b, a)]) <= self.serves[v, b]

    def _forbid_subtours(self, served: int) -> None:
        """Each stop takes one token that came from a start. Unlike load, that binds at demand 0."""
        fleet = range(self.problem.vehicles)
        tokens = {
            (a, b): self.lp.add_variable(f"tokens_{_name(a, b)}", 0, served)
            for a, b in dict.fromkeys(arc[1:] for arc in self.drives if arc[2] != END)
        }
        for (a, b), carried in tokens.items():
            driven = self._sum((v, a, b) for v in fleet)
            self.lp += carried <= (served - (a != START)) * driven
        for s, visits in self.visits.items():
            arriving = pulp.lpSum(tokens.get((a, s), 0) for a in [START, *self.visits])
            self.lp += arriving - pulp.lpSum(tokens.get((s, b), 0) for b in self.visits) == visits

    def _sum(self, arcs: Iterable[Arc]) -> pulp.LpAffineExpression:
        return pulp.lpSum(self.drives[arc] for arc in arcs if arc in self.drives)

    def driven(self) -> Floats:
        """How much of each leg between stations the last solution drives."""
        shares = np.zeros((self.problem.stations,) * 2)
        for (_, a, b), drives in self.drives.items():
            if a != START and b != END:
                shares[a, b] += drives.varValue or 0
        return shares

    def limit_legs(self, stations: list[int], most: int) -> None:
        if inside := [x for (_, a, b), x in self.drives.items() if a in stations and b in stations]:
            self.lp += pulp.lpSum(inside) <= most

    def minimise_cost(self, scale: float, blur: float = 0.0) -> None:
        """Each cost is lowered by a random share of up to `blur`."""
        scales = scale * (1 - blur * np.random.default_rng(0).random(len(self.costs)))
        costs = (scales * [*self.costs.values()]).tolist()
        self.lp.setObjective(pulp.lpDot(costs, [*self.drives.values()]))

    def routes(self) -> list[list[int]]:
        following = {(v, a): b for (v, a, b), driven in self.drives.items() if _is_one(driven)}
        routes: list[list[int]] = [[] for _ in self.stations]
        for v, route in enumerate(routes):
            stop = following.get((v, START), END)
            while stop != END:
                route.append(stop)
                stop = following[v, stop]
        return routes


def objective_of(problem: Problem, routes: list[list[int]]) -> float:
    """What `Routing` minimises, unscaled."""
    stops = [stop for route in routes for stop in route]
    travel = 0.0
    for v, route in enumerate(routes):
        legs = sum(
            problem.legs[leg] for leg in pairwise([problem.start[v], *route, problem.end[v]])
        )
        if route:
            travel += problem.fixed_cost[v] + problem.cost_factor[v] * legs
    service = problem.service[stops].sum() if len(stops) < problem.stations else 0.0
    return float(travel + service)


def _name(tail: int, head: int) -> str:
    return f"{'start' if tail == START else tail}_{'end' if head == END else head}"


def _is_one(variable: pulp.LpVariable) -> bool:
    return bool((variable.varValue or 0) > 0.5)
