"""A thin layer over HiGHS for programs that grow by rows and columns."""

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_array, csr_array, sparray

from fdpbench.contract.solver import Run
from fdpbench.model.arrays import Floats, Ints

from ..highs import accepted, answered, require_answer


class LinearProgram:
    def __init__(self, run: Run) -> None:
        self.highs, self._run = highspy.Highs(), run
        self.set(output_flag=False, threads=1)

    def set(self, **options: object) -> None:
        for name, value in options.items():
            accepted(self.highs.setOptionValue(name, value), f"the option {name}")

    def add_rows(self, matrix: Floats | sparray, lower: ArrayLike, upper: ArrayLike) -> None:
        rows = csr_array(matrix, dtype=float)
        limits = _spread(rows.shape[0], lower, upper)
        entries = rows.nnz, rows.indptr[:-1], rows.indices, rows.data
        accepted(self.highs.addRows(rows.shape[0], *limits, *entries), "new rows")

    def add_columns(self, matrix: Floats | sparray, cost: ArrayLike, upper: ArrayLike) -> None:
        columns = csc_array(matrix, dtype=float)
        count, entries = columns.shape[1], (columns.indptr[:-1], columns.indices, columns.data)
        limits = _spread(count, cost, 0, upper)
        accepted(self.highs.addCols(count, *limits, columns.nnz, *entries), "new columns")

    def delete_rows(self, rows: Ints) -> None:
        accepted(self.highs.deleteRows(len(rows), rows.astype(np.int32)), "to delete rows")

    def delete_columns(self, columns: Ints) -> None:
        accepted(self.highs.deleteCols(len(columns), columns.astype(np.int32)), "to delete columns")

    def start_from(self, values: Floats) -> None:
        columns = np.arange(len(values), dtype=np.int32)
        accepted(self.highs.setSolution(len(values), columns, values), "a first solution")

    def limit_columns(self, lower: Floats, upper: Floats) -> None:
        columns = np.arange(len(lower), dtype=np.int32)
        accepted(self.highs.changeColsBounds(len(lower), columns, lower, upper), "new bounds")

    def require_whole(self, columns: Ints) -> None:
        kinds = np.full(len(columns), highspy.HighsVarType.kInteger.value, np.uint8)
        status = self.highs.changeColsIntegrality(len(columns), columns.astype(np.int32), kinds)
        accepted(status, "whole columns")

    def solve(self, seconds: float = np.inf) -> bool:
        """Whether it reached the optimum. The limit of HiGHS counts all its runs together."""
        self.set(time_limit=self.highs.getRunTime() + min(seconds, self._run.seconds_left()))
        self.highs.run()
        if not answered(self.highs):  # a basis from earlier runs can lead it astray
            self.highs.clearSolver()
            self.highs.run()
        require_answer(self.highs)
        return bool(self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def infeasible(self) -> bool:
        return bool(self.highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible)

    def values(self) -> Floats:
        return np.array(self.highs.getSolution().col_value)

    def duals(self) -> Floats:
        return np.array(self.highs.getSolution().row_dual)


def _spread(count: int, *values: ArrayLike) -> list[Floats]:
    return [np.broadcast_to(np.asarray(value, float), count).copy() for value in values]
