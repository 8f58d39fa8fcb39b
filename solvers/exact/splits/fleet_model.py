"""The relaxation behind `splits`: each vehicle has its own links, and its share of each station."""

import numpy as np
from scipy.sparse import bmat, coo_array, csr_array, eye_array, kron

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Run
from fdpbench.model.arrays import Floats, Ints

from ..relaxation.linear_program import LinearProgram
from ..relaxation.links import Links
from ..relaxation.separation import Support, grow

_VIOLATION = 0.02
_MOST_CUTS = 150
_MARGIN = 0.01


class FleetModel:
    """The columns are each vehicle's share of each station, then each vehicle's links."""

    def __init__(self, problem: Problem, run: Run) -> None:
        links, self._run = Links(problem), run
        n, h = self._shape = problem.stations, problem.vehicles
        self._pairs = pairs = np.column_stack(np.triu_indices(n + 1, 1))
        self._upper = np.r_[np.ones(h * n), np.tile(links.most_uses(pairs), h)]
        ends = np.ones(pairs.size), (pairs.ravel(), np.repeat(np.arange(len(pairs)), 2))
        degree, fleet = csr_array(coo_array(ends)), eye_array(h)
        rows = [
            [kron(np.ones((1, h)), eye_array(n)), None],
            [kron(fleet, -2 * eye_array(n)), kron(fleet, degree[:n])],
            [None, kron(fleet, degree[n:])],
            [kron(fleet, problem.demand[None] / problem.capacity[0]), None],
        ]
        lower, upper = np.repeat([[1, 0, 0, 0], [1, 0, 2, 1 + 1e-6]], [n, h * n, h, h], axis=1)
        costs = np.r_[np.zeros(h * n), np.tile(links.costs(pairs) * links.unit, h)]
        self._program, self._fixed_rows = LinearProgram(run), len(lower)
        self._program.add_columns(csr_array((0, len(costs))), costs, self._upper)
        self._program.add_rows(bmat(rows), lower, upper)
        self._program.set(presolve="off")

    def free_bounds(self) -> tuple[Floats, Floats]:
        return np.zeros(len(self._upper)), self._upper

    def serves(self, columns: Floats) -> Floats:
        """A view with a row for each vehicle and a column for each station."""
        n, h = self._shape
        return columns[: h * n].reshape(h, n)

    def _drives(self, columns: Floats) -> Floats:
        n, h = self._shape
        return columns[h * n :].reshape(h, -1)

    def relax(self, lower: Floats, upper: Floats, most: float) -> Floats | None:
        """The optimum within the bounds, without subtours; None if it must exceed `most`."""
        program, highs = self._program, self._program.highs
        program.limit_columns(lower, upper)
        while True:
            if self._run.exhausted() or not (program.solve() or program.infeasible()):
                raise TimeoutError
            if program.infeasible() or highs.getObjectiveValue() > most + _MARGIN:
                return None
            values = program.values()
            if highs.getNumRow() > self._fixed_rows + _MOST_CUTS:
                slack = np.array(highs.getSolution().row_value)[self._fixed_rows :] < -0.01
                program.delete_rows(self._fixed_rows + np.flatnonzero(slack))
            if not (cuts := self._subtour_cuts(values)):
                return values
            program.add_rows(np.array(cuts), -np.inf, 0)

    def _subtour_cuts(self, values: Floats) -> list[Floats]:
        """A vehicle's links inside a set are at most its shares of the set, less the largest."""
        n, cuts = self._shape[0], []
        order, gain, scratch = np.empty(n, np.int64), np.empty(n), np.empty((2, n))
        for vehicle, (shares, uses) in enumerate(
            zip(self.serves(values), self._drives(values), strict=True)
        ):
            support, covered = Support.of(n, self._pairs, uses), shares < _VIOLATION
            for seed in np.argsort(-shares):
                if covered[seed]:
                    continue
                count = grow(support, seed, -shares, order, gain, scratch)
                excess = np.cumsum(gain[:count] - shares[order[:count]]) + shares[seed]
                if excess.max() > _VIOLATION:
                    members = order[: np.argmax(excess > excess.max() - 1e-6) + 1]
                    covered[members] = True
                    cuts.append(self._cut(vehicle, members))
        return cuts

    def _cut(self, vehicle: int, members: Ints) -> Floats:
        row, inside = np.zeros(len(self._upper)), np.zeros(self._shape[0] + 1, bool)
        inside[members] = True
        self.serves(row)[vehicle, members[1:]] = -1
        self._drives(row)[vehicle] = inside[self._pairs[:, 0]] & inside[self._pairs[:, 1]]
        return row

    def most_fractional(self, values: Floats) -> int | None:
        """A share if any is fractional, else a link; None if the solution is a plan."""
        off = np.abs(values - np.rint(values))
        for part in (self.serves(off), off):
            if part.max() > 1e-6:
                return int(np.argmax(part))
        return None

    def routes(self, values: Floats) -> list[list[int]]:
        depot, routes = self._shape[0], []
        for uses in self._drives(values):
            left, route = self._pairs[uses > 0.5].tolist(), [depot]
            while pair := next((pair for pair in left if route[-1] in pair), None):
                left.remove(pair)
                route.append(sum(pair) - route[-1])
            routes.append([stop for stop in route if stop != depot])
        return routes
