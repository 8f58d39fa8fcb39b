"""The same rows over single arcs in place of routes: a quick bound, cuts, and duals to start at."""

import numpy as np
from scipy.sparse import coo_array, vstack

from fdpbench.contract.solver import Run
from fdpbench.model.arrays import Bools, Floats

from ..relaxation.linear_program import LinearProgram
from .rows import Row, Rows


class ArcProgram:
    """Each kind leaves a node as often as it enters it. As in the master, column 0 is the plan."""

    def __init__(self, run: Run, rows: Rows, costs: Floats, arcs: Bools, ceiling: float) -> None:
        self.rows, self._arcs, self._costs, nodes = rows, arcs, costs[arcs], rows.stations + 1
        (kind, tail, head), count = np.nonzero(arcs), np.count_nonzero(arcs)
        columns, ones = np.tile(np.arange(count), 2), np.ones(count)
        features = np.r_[tail * nodes + head, (nodes + kind) * nodes + head]
        shape = (nodes + rows.kinds) * nodes, count
        self._features = coo_array((np.r_[ones, ones], (features, columns)), shape=shape).tocsr()
        ends, shape = np.r_[kind * nodes + head, kind * nodes + tail], (rows.kinds * nodes, count)
        self._balance = coo_array((np.r_[ones, -ones], (ends, columns)), shape=shape).tocsr()
        self._program = LinearProgram(run)
        self._program.add_rows(np.empty((shape[0], 0)), 0, 0)
        self._program.add_columns(np.zeros((shape[0], 1)), ceiling, np.inf)
        self._program.add_columns(self._balance, self._costs, np.inf)
        self._append(rows)

    def add_rows(self, rows: list[Row]) -> None:
        self._append(self.rows.like(rows))
        self.rows = self.rows.like(self.rows.all + rows)

    def _append(self, rows: Rows) -> None:
        by_column = vstack([coo_array(rows.limit[None]), self._features.T @ rows.by_feature])
        self._program.add_rows(by_column.T, *rows.ranges())

    def solve(self) -> tuple[float, Floats, Floats]:
        """Lagrange's bound, the rows' duals, and what using each arc would add to the bound."""
        if not self._program.solve():
            raise TimeoutError
        potentials, duals = np.split(self._program.duals(), [self._balance.shape[0]])
        prices = self.rows.prices(duals)
        gains = np.vstack([prices.arcs, prices.entries]).ravel()
        reduced = np.full(self._arcs.shape, np.inf)
        reduced[self._arcs] = self._costs - gains @ self._features - potentials @ self._balance
        return prices.base + np.minimum(reduced, 0).sum(), duals, np.maximum(reduced, 0)

    def flows(self) -> Floats:
        """`[tail, head]`"""
        table = np.zeros(self._arcs.shape)
        table[self._arcs] = self._program.values()[1:]
        return np.asarray(table.sum(axis=0))
