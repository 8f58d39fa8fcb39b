"""A vehicle's arcs at its own prices. The last node is both its start and its end."""

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats


def own_legs(problem: Problem, vehicle: int, table: Floats) -> Floats:
    stations = [*range(problem.stations)]
    tails, heads = [*stations, problem.start[vehicle]], [*stations, problem.end[vehicle]]
    return np.asarray(table[np.ix_(tails, heads)])


def arc_costs(problem: Problem, vehicle: int) -> Floats:
    """Infinite where the vehicle cannot drive, may not stop, or cannot hold both orders."""
    legs, demand = own_legs(problem, vehicle, problem.legs), np.r_[problem.demand, 0]
    takes = np.r_[problem.allowed[vehicle], True]
    usable = np.isfinite(legs) & takes & takes[:, None] & ~np.eye(len(legs), dtype=bool)
    usable &= demand + demand[:, None] <= problem.capacity[vehicle]
    costs = problem.cost_factor[vehicle] * np.where(usable, legs, 0)
    costs[-1] += problem.fixed_cost[vehicle]
    return np.where(usable, costs, np.inf)
