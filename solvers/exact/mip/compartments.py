"""The part of `mip` that gives each compartment to at most one order."""

from collections import defaultdict

import numpy as np
import pulp

from fdpbench.contract.problem import Problem

_UNITS = 100_000


class Compartments:
    """With a meter an order is a product's total, and without one it is one stop's share."""

    def __init__(
        self, problem: Problem, lp: pulp.LpProblem, serves: dict[tuple[int, int], pulp.LpVariable]
    ) -> None:
        self._problem, self._lp, self._serves = problem, lp, serves
        self._stations: dict[tuple[int, int, int], list[int]] = defaultdict(list)
        for v, s in serves:
            if problem.compartments[v].any():
                for p in np.flatnonzero(problem.orders[s]).tolist():
                    self._stations[v, p, -1 if problem.metered[v] else s].append(s)
        self._holds = {
            order: self._variables(number, *order[:2])
            for number, order in enumerate(self._stations)
        }
        uses = defaultdict(list)
        for order, holds in self._holds.items():
            self._require_room(order)
            for c, variable in holds.items():
                uses[order[0], c].append(variable)
        for variables in uses.values():
            self._lp += pulp.lpSum(variables) <= 1

    def _variables(self, number: int, v: int, p: int) -> dict[int, pulp.LpVariable]:
        usable = (self._problem.compartments[v] > 0) & np.isin(self._problem.dedicated[v], (-1, p))
        return {
            c: self._lp.add_variable(f"holds_{number}_{c}", 0, 1, pulp.LpInteger)
            for c in np.flatnonzero(usable).tolist()
        }

    def _require_room(self, order: tuple[int, int, int]) -> None:
        """Coarse units, rounded in favour of the plan. Solutions are checked exactly afterwards."""
        (v, p, _), problem, holds = order, self._problem, self._holds[order]
        unit = -(-int(problem.compartments[v].max()) // _UNITS)
        room = pulp.lpSum(-(-int(problem.compartments[v, c]) // unit) * x for c, x in holds.items())
        stations = self._stations[order]
        self._lp += (
            pulp.lpSum(int(problem.orders[s, p]) // unit * self._serves[v, s] for s in stations)
            <= room
        )
        for s in stations:
            self._lp += self._serves[v, s] <= pulp.lpSum(holds.values())

    def forbid_spills(self, routes: list[list[int]]) -> bool:
        """Rule out each filling that slipped through the rounding. Returns if there was one."""
        problem, found = self._problem, False
        for (v, p, s), holds in self._holds.items():
            served = [station for station in self._stations[v, p, s] if station in routes[v]]
            given = [c for c, x in holds.items() if (x.varValue or 0) > 0.5]
            if problem.orders[served, p].sum() > problem.compartments[v, given].sum():
                others = pulp.lpSum(x for c, x in holds.items() if c not in given)
                self._lp += (
                    pulp.lpSum(self._serves[v, s] for s in served) <= len(served) - 1 + others
                )
                found = True
        return found
