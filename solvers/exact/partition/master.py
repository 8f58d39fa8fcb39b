"""The restricted master: the set-partitioning program in HiGHS, over the columns found so far."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import eye_array, hstack

from fdpbench.contract.solver import Run
from fdpbench.model.arrays import Bools, Floats, Ints

from ..relaxation.linear_program import LinearProgram
from .routes import Routes
from .rows import Row, Rows

_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_NOTHING = 1e-7
_PLAN, _ROUTE, _MISS = range(3)


class FractionalSolution(NamedTuple):
    """A solution: the routes that it uses, and how much of each."""

    routes: Routes
    shares: Floats

    def flows(self, kinds: int) -> Floats:
        """Its features: a row for each tail, and then for each kind."""
        totals = self.shares @ self.routes.features(kinds)
        return np.asarray(totals.reshape(-1, self.routes.stations + 1))


class Master:
    """Its first column stands for the incumbent: it costs as much, and meets each row exactly.

    So the program always has a solution, and its value is the true one unless that is higher.
    """

    def __init__(self, run: Run, rows: Rows, routes: Routes, ceiling: float) -> None:
        self.rows, self.routes = rows, Routes.none(rows.stations)
        self._program, self._method = LinearProgram(run), _DUAL_SIMPLEX
        self._program.set(presolve="off")
        self._program.add_rows(np.empty((len(rows), 0)), *rows.ranges())
        self._program.add_columns(rows.limit[:, None], ceiling, np.inf)
        self._columns = np.array([_PLAN])
        self._append(routes)

    def hold_duals(self, centre: Floats, pull: float) -> None:
        """Draw the duals towards the centre, by letting each row be missed by `pull`."""
        self.free_duals()
        each = eye_array(len(centre))
        self._program.add_columns(hstack([each, -each]), np.r_[centre, -centre], pull)
        self._columns = np.r_[self._columns, np.full(2 * len(centre), _MISS)]

    def free_duals(self) -> None:
        self._delete(np.flatnonzero(self._columns == _MISS))

    def _delete(self, columns: Ints) -> None:
        self._program.delete_columns(columns)
        self._columns = np.delete(self._columns, columns)

    def add_routes(self, routes: Routes) -> int:
        """Returns how many of them were new."""
        routes = routes[~np.isin(routes.names(), self.routes.names())]
        self._append(routes)
        self._method = _PRIMAL_SIMPLEX
        return len(routes)

    def _append(self, routes: Routes) -> None:
        self._program.add_columns(self.rows.coefficients(routes).T, routes.cost, np.inf)
        self.routes += routes
        self._columns = np.r_[self._columns, np.full(len(routes), _ROUTE)]

    def keep_routes(self, kept: Bools) -> None:
        self._delete(np.flatnonzero(self._columns == _ROUTE)[~kept])
        self.routes = self.routes[kept]

    def add_rows(self, rows: list[Row]) -> None:
        new = self.rows.like(rows)
        self._program.add_rows(
            np.vstack([new.limit, new.coefficients(self.routes)]).T, *new.ranges()
        )
        self.rows, self._method = self.rows.like(self.rows.all + rows), _DUAL_SIMPLEX

    def keep_rows(self, kept: Bools) -> None:
        self._program.delete_rows(np.flatnonzero(~kept))
        self.rows = self.rows.like([self.rows.all[place] for place in np.flatnonzero(kept)])

    def solve(self) -> Floats:
        """Returns the duals."""
        self._program.set(simplex_strategy=self._method)
        if not self._program.solve():
            if self._program.infeasible():
                raise RuntimeError("HiGHS calls a program infeasible that has a solution")
            raise TimeoutError
        return self._program.duals()

    def value_with(self, row: Row) -> float:
        """What the program would be worth with this row, and no new columns."""
        basis = self._program.highs.getBasis()
        self.add_rows([row])
        self.solve()
        value = self.value()
        self.keep_rows(np.arange(len(self.rows)) < len(self.rows) - 1)
        self._program.highs.setBasis(basis)
        return value

    def value(self) -> float:
        return float(self._program.highs.getObjectiveValue())

    def slack(self) -> Bools:
        """For each row: does the solution stay clear of its limit?"""
        reached = np.array(self._program.highs.getSolution().row_value)
        return np.asarray(np.abs(reached - self.rows.limit) > 1e-6)

    def solution(self) -> FractionalSolution:
        shares = self._program.values()[self._columns == _ROUTE]
        return FractionalSolution(self.routes[shares > _NOTHING], shares[shares > _NOTHING])

    def solve_in_whole_numbers(self, gap: float) -> tuple[Routes, float]:
        """The best routes that it found, and a bound. It ends once they are within `gap`.

        The plan's column is whole if the others are. Left undeclared, it keeps HiGHS from pruning
        by a whole step of the costs, where a rounding error can lose a better plan.
        """
        program = self._program
        program.require_whole(np.flatnonzero(self._columns == _ROUTE))
        program.set(mip_rel_gap=0.0, mip_abs_gap=gap, simplex_strategy=_DUAL_SIMPLEX)
        program.start_from(1.0 * (self._columns == _PLAN))
        program.solve()
        if program.infeasible():
            raise RuntimeError("HiGHS calls a program infeasible that has a solution")
        chosen = self.routes[program.values()[self._columns == _ROUTE] > 0.5]
        return chosen, float(program.highs.getInfo().mip_dual_bound)
