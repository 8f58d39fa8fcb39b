"""The relaxation's view of a problem: stations, one merged depot, and the links between them."""

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats, Ints

from ...common.scales import typical_leg

_CELLS_PER_BLOCK = 2_000_000
# A few links may cost vastly more than the rest. Capping them keeps a bound valid, and HiGHS sane.
DEAREST = 1e7
_LEAST_LEG = 1e-300
"""It keeps the unit from underflowing to 0."""


class Links:
    """Node n is the depot: a link from it costs the cheapest start, one to it the cheapest end.

    Where every link costs the same both ways, only those with tail < head exist.
    """

    def __init__(self, problem: Problem) -> None:
        n, legs = problem.stations, problem.legs
        self.depot, self._legs = n, legs
        self._outward = legs[np.unique(problem.start), :n].min(axis=0)
        self._inward = legs[:n, np.unique(problem.end)].min(axis=1)
        two_way = not problem.instance.network.directed or np.array_equal(
            legs[:n, :n], legs[:n, :n].T
        )
        self.symmetric = two_way and np.array_equal(self._outward, self._inward)
        self.unit = 2.0 ** np.floor(np.log2(max(typical_leg(problem), _LEAST_LEG)) - 3)
        """Costs are in multiples of this, so that HiGHS's tolerances mean the same everywhere."""
        self.whole = all(np.array_equal(row, np.rint(row)) for row in legs)

    def blocks(self) -> list[Ints]:
        """The nodes in groups whose links fit into memory at once."""
        nodes = np.arange(self.depot + 1)
        return np.array_split(nodes, min(len(nodes), 1 + len(nodes) ** 2 // _CELLS_PER_BLOCK))

    def costs_from(self, tails: Ints, both_ways: bool = False) -> Floats:
        """A row of costs for each of the consecutive `tails`; inf where there is no link."""
        n, stations = self.depot, tails[tails < self.depot]
        costs = np.empty((len(tails), n + 1))
        costs[: len(stations), :n] = self._legs[tails[0] : tails[0] + len(stations), :n]
        costs[: len(stations), n] = self._inward[stations]
        costs[len(stations) :, :n] = self._outward
        costs[np.arange(len(tails)), tails] = np.inf
        if self.symmetric and not both_ways:
            costs[tails[:, None] > np.arange(n + 1)] = np.inf
        return self._scaled(costs)

    def costs(self, pairs: Ints) -> Floats:
        tails, heads = np.minimum(pairs, self.depot - 1).T
        costs = np.where(pairs[:, 0] == self.depot, self._outward[heads], self._legs[tails, heads])
        return self._scaled(np.where(pairs[:, 1] == self.depot, self._inward[tails], costs))

    def most_uses(self, pairs: Ints) -> Ints:
        """A route with one stop uses its two-way link to the depot twice."""
        return np.where(self.symmetric & (pairs[:, 1] == self.depot), 2, 1)

    def distinct(self, pairs: Ints) -> Ints:
        pairs = np.sort(pairs, axis=1) if self.symmetric else pairs
        pairs = np.unique(pairs[pairs[:, 0] != pairs[:, 1]], axis=0)
        return np.asarray(pairs[np.isfinite(self.costs(pairs))])

    def as_travel(self, objective: float) -> float:
        """A bound from the relaxation, less a margin for rounding; whole if all costs are."""
        travel = max(0.0, (objective - 1e-5 - 1e-8 * abs(objective)) * self.unit)
        return float(np.ceil(travel) if self.whole else travel)

    def _scaled(self, costs: Floats) -> Floats:
        """The cap comes first, so that no link overflows into a missing one."""
        np.minimum(costs, DEAREST * self.unit, out=costs, where=costs < np.inf)
        costs /= self.unit
        return costs
