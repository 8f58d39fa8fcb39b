"""A thin layer over HiGHS for programs that grow by rows and columns."""

from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_array, csr_array

from fdpbench.contract.solver import Run
from fdpbench.model.arrays import Floats, Ints


class LinearProgram:
    def __init__(self, run: Run) -> None:
        self.highs, self._run = highspy.Highs(), run
        self.set(output_flag=False, threads=1)

    def set(self, **options: object) -> None:
        for name, value in options.items():
            self.highs.setOptionValue(name, value)

    def add_rows(self, matrix: Any, lower: ArrayLike, upper: ArrayLike) -> None:
        rows = csr_array(matrix, dtype=float)
        limits = _spread(rows.shape[0], lower, upper)
        self.highs.addRows(
            rows.shape[0], *limits, rows.nnz, rows.indptr[:-1], rows.indices, rows.data
        )

    def add_columns(self, matrix: Any, cost: ArrayLike, upper: ArrayLike) -> None:
        columns = csc_array(matrix, dtype=float)
        count, entries = columns.shape[1], (columns.indptr[:-1], columns.indices, columns.data)
        self.highs.addCols(count, *_spread(count, cost, 0, upper), columns.nnz, *entries)

    def delete_rows(self, rows: Ints) -> None:
        self.highs.deleteRows(len(rows), rows.astype(np.int32))

    def solve(self, seconds: float = np.inf) -> bool:
        """Whether it reached the optimum. The limit of HiGHS counts all its runs together."""
        self.set(time_limit=self.highs.getRunTime() + min(seconds, self._run.seconds_left()))
        self.highs.run()
        return bool(self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def infeasible(self) -> bool:
        return bool(self.highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible)

    def values(self) -> Floats:
        return np.array(self.highs.getSolution().col_value)

    def duals(self) -> Floats:
        return np.array(self.highs.getSolution().row_dual)


def _spread(count: int, *values: ArrayLike) -> list[Floats]:
    return [np.broadcast_to(np.asarray(value, float), count).copy() for value in values]
