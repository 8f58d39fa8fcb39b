"""The routes of a fleet as a CP-SAT model, with an arc for each kind of vehicle."""

from collections import defaultdict

import numpy as np
from ortools.sat.python import cp_model

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Bools, Floats

Arc = tuple[int, int]


class RoutesModel:
    """`costs[kind, tail, head]` are whole or infinite, and the last node is the depot."""

    def __init__(self, problem: Problem, costs: Floats, most: int) -> None:
        self.model, self._problem = cp_model.CpModel(), problem
        self._kinds, self._depot = problem.vehicle_kinds(), problem.stations
        self._drives = [
            self._arcs_of(kind, table <= most)
            for kind, table in zip(self._kinds, costs, strict=True)
        ]
        self._loads(self._routes())
        travel = sum(
            int(table[arc]) * driven
            for table, drives in zip(costs, self._drives, strict=True)
            for arc, driven in drives.items()
        )
        self.model.add(travel <= most)
        self.model.minimize(travel)

    def _arcs_of(self, vehicles: list[int], usable: Bools) -> dict[Arc, cp_model.IntVar]:
        """A kind leaves each station that it enters, and carries no more than its vehicles hold."""
        model, problem = self.model, self._problem
        drives = {
            (tail, head): model.new_bool_var("") for tail, head in np.argwhere(usable).tolist()
        }
        entering, leaving = defaultdict(list), defaultdict(list)
        for (tail, head), driven in drives.items():
            leaving[tail].append(driven)
            entering[head].append(driven)
        model.add(sum(leaving[self._depot]) <= len(vehicles))
        if len(self._kinds) > 1:
            for station in range(problem.stations):
                model.add(sum(entering[station]) == sum(leaving[station]))
            demand, capacity = self._in_units(vehicles[0])
            load = sum(demand[station] * sum(entering[station]) for station in range(len(demand)))
            model.add(load <= capacity * sum(leaving[self._depot]))
        return drives

    def _routes(self) -> dict[Arc, cp_model.IntVar]:
        """The constraint wants the depot as node 0, and each node on some arc."""
        by_arc, driven, nodes = defaultdict(list), {}, self._depot + 1
        for drives in self._drives:
            for arc, literal in drives.items():
                by_arc[arc].append(literal)
        for arc, literals in by_arc.items():
            driven[arc] = literals[0] if len(literals) == 1 else self.model.new_bool_var("")
            if len(literals) > 1:
                self.model.add(driven[arc] == sum(literals))
        arcs = [((tail + 1) % nodes, (head + 1) % nodes, on) for (tail, head), on in driven.items()]
        arcs += [(0, s + 1, False) for s in range(self._depot) if (self._depot, s) not in driven]
        self.model.add_multiple_circuit(arcs)
        return driven

    def _loads(self, driven: dict[Arc, cp_model.IntVar]) -> None:
        """In this form CP-SAT recognises the loads, and separates capacity cuts by itself."""
        model = self.model
        demand, largest = self._in_units(int(np.argmax(self._problem.capacity)))
        loads = [model.new_int_var(own, largest, "") for own in demand]
        for (tail, head), on in driven.items():
            if self._depot not in (tail, head):
                model.add(loads[head] >= loads[tail] + demand[head]).only_enforce_if(on)
        for vehicles, drives in zip(self._kinds, self._drives, strict=True):
            capacity = self._in_units(vehicles[0])[1]
            for (tail, head), on in drives.items():
                if head == self._depot and capacity < largest:
                    model.add(loads[tail] <= capacity).only_enforce_if(on)

    def _in_units(self, vehicle: int) -> tuple[list[int], int]:
        """The orders and the vehicle's capacity, divided by the orders' common factor."""
        demand = self._problem.demand
        unit = int(np.gcd.reduce(demand)) or 1
        return (demand // unit).tolist(), int(
            min(self._problem.capacity[vehicle], demand.sum())
        ) // unit

    def plan(self, solver: cp_model.CpSolver) -> list[list[int]]:
        plan: list[list[int]] = [[] for _ in range(self._problem.vehicles)]
        for vehicles, drives in zip(self._kinds, self._drives, strict=True):
            used = [arc for arc, driven in drives.items() if solver.boolean_value(driven)]
            onward, firsts = dict(used), [head for tail, head in used if tail == self._depot]
            for vehicle, first in zip(vehicles, firsts, strict=False):
                plan[vehicle] = [first]
                while (stop := onward[plan[vehicle][-1]]) != self._depot:
                    plan[vehicle].append(stop)
        return plan
