"""The stations near each station, which are all that a step looks at."""

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats, Ints

NEIGHBOURS = 48
_CELLS_PER_BLOCK = 2_000_000


def nearest(problem: Problem) -> tuple[Ints, Floats]:
    """For each station, the nearest others in either direction, and the cost to each."""
    n, legs = problem.stations, problem.legs
    count = min(NEIGHBOURS, n - 1)
    near, costs = np.empty((n, count), np.uint32), np.empty((n, count))
    for first in range(0, n if count else 0, rows := max(1, _CELLS_PER_BLOCK // n)):
        block = slice(first, min(first + rows, n))
        between = legs[block, :n].copy()
        if problem.instance.network.directed:
            np.minimum(between, legs[:n, block].T, out=between)
        np.fill_diagonal(between[:, first:], np.nan)  # sorts after inf
        chosen = np.argpartition(between, count - 1, axis=1)[:, :count]
        order = np.lexsort((chosen, np.take_along_axis(between, chosen, axis=1)))
        near[block] = np.take_along_axis(chosen, order, axis=1)
        costs[block] = np.take_along_axis(between, near[block], axis=1)
    return near, costs
