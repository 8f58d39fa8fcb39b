"""Subtour and capacity cuts for `mip`, found by looking at every set of stations."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats, Ints

MAX_STATIONS = 20
_VIOLATION = 0.05
_MOST_CUTS = 25


class SetLimits:
    """A set S that needs r vehicles holds at most |S| - r legs. Sets are numbered as bitsets."""

    def __init__(self, problem: Problem, complete: bool) -> None:
        load = _totals(problem.demand * problem.servable())
        if complete:
            needed = 1 + np.searchsorted(np.cumsum(np.sort(problem.capacity)[::-1]), load)
        else:
            # A station that is left out saves at most one of the largest vehicles, and a leg.
            needed = np.maximum(1, -(-load // problem.capacity.max()))
        self._size = _totals(np.ones(problem.stations, np.int64))
        self._limit = np.maximum(0, self._size - needed)

    def broken_by(self, driven: Floats) -> list[tuple[list[int], int]]:
        """The stations and the limit of the sets that `driven[a, b]` overfills most."""
        inside, both = np.zeros(1), driven + driven.T
        for station in range(len(both)):
            inside = np.r_[inside, inside + _totals(both[station, :station])]
        excess = inside - self._limit
        broken = np.flatnonzero(excess > _VIOLATION)
        worst = broken[np.argsort(-excess[broken] / np.sqrt(self._size[broken]), kind="stable")]
        return [
            ([s for s in range(len(both)) if members >> s & 1], int(self._limit[members]))
            for members in worst[:_MOST_CUTS]
        ]


def _totals(values: Floats | Ints) -> NDArray[Any]:
    """The sum of each subset. `dp` has its own, so that the two solvers check each other."""
    totals: NDArray[Any] = np.zeros(1, values.dtype)
    for value in values:
        totals = np.r_[totals, totals + value]
    return totals
