"""The nodes of OR-Tools' routing model: the problem's points, reloads, and first loadings.

A vehicle that starts empty has a node of its own for each terminal at which it can load first.
One of them is always on its route, so that a single move can put an idle vehicle to use.
"""

import math
from collections.abc import Iterator

import numpy as np
from ortools.constraint_solver import pywrapcp

from fdpbench.model.arrays import Ints

from .incumbent import Incumbent
from .ortools_duties import Duty

_SPARE_RELOADS = 1.5


class Nodes:
    """Matrices go by node. Variables go by index, of which each start and end has its own."""

    def __init__(self, incumbent: Incumbent, duties: list[Duty]) -> None:
        problem, self.duties = incumbent.problem, duties
        points = [*range(len(problem.legs)), *_reload_nodes(incumbent)]
        reloads = range(len(problem.legs), len(points))
        firsts = [
            (vehicle, terminal)
            for vehicle in np.flatnonzero(problem.starts_empty).tolist()
            for terminal in duties[vehicle].terminals
        ]
        self.points = np.array([*points, *(terminal for _, terminal in firsts)])
        """The point of each node."""
        self.is_reload = np.isin(range(len(self.points)), reloads)
        ends = problem.start.tolist(), problem.end.tolist()
        self.manager = pywrapcp.RoutingIndexManager(len(self.points), problem.vehicles, *ends)
        index_of, indices = self.manager.NodeToIndex, range(self.manager.GetNumberOfIndices())
        self.point_at = self.points[[*map(self.manager.IndexToNode, indices)]]
        """The point of each index. The lists below hold indices."""
        self.stops: list[int] = [*map(index_of, range(problem.stations))]
        self.reloads: list[int] = [*map(index_of, reloads)]
        self.firsts: list[dict[int, int]] = [{} for _ in duties]
        """For each vehicle, its first loadings by terminal; none unless it starts empty."""
        for node, (vehicle, terminal) in enumerate(firsts, reloads.stop):
            self.firsts[vehicle][terminal] = index_of(node)
        self.at_terminals: list[int] = [*map(index_of, range(reloads.start, len(self.points)))]
        """The reloads and the first loadings."""
        loaded = [v for v, own in enumerate(duties) if own.terminals and not self.firsts[v]]
        self.loadings: list[int] = [*self.at_terminals, *map(self.manager.GetStartIndex, loaded)]
        """Wherever a trip begins."""

    def spread(self, matrix: Ints) -> Ints:
        """A matrix from point to point as one from node to node."""
        return np.asarray(matrix[np.ix_(self.points, self.points)])

    def first_nodes(self) -> Iterator[tuple[int, int, int]]:
        """The vehicle, the terminal and the node of each first loading."""
        for vehicle, firsts in enumerate(self.firsts):
            for terminal, index in firsts.items():
                yield vehicle, terminal, self.manager.IndexToNode(index)


def _reload_nodes(incumbent: Incumbent) -> list[int]:
    """The terminal of each: for all that the best plan has, and for some more."""
    problem, nodes = incumbent.problem, []
    served = sum(point < problem.stations for route in incumbent.routes for point in route)
    for terminal in sorted({point for points in problem.reload_at for point in points}):
        used = sum(route[1:].count(terminal) for route in incumbent.routes)
        most = sum(
            int(trips) - 1
            for trips, points in zip(problem.max_trips, problem.reload_at, strict=True)
            if terminal in points
        )
        nodes += [terminal] * min(
            most, math.ceil(_SPARE_RELOADS * used) + 2 + (problem.stations - served) // 2
        )
    return nodes
