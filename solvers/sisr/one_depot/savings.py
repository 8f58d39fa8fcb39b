"""Clarke and Wright's savings (1964): join routes end to end, where that saves most."""

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats, Ints

from ...common.compiled import kernel

_DEPOT = -1
_MOST_LOOSE_ENDS = 1_500


def savings_routes(problem: Problem, near: Ints) -> list[list[int]]:
    """First between near stations, then between any ends of routes that still have room.

    A join that costs more than it saves is made only while there are more routes than vehicles.
    """
    n, capacity = problem.stations, int(problem.capacity[0])
    depot_legs = problem.legs[problem.start[0], :n]
    beside = np.full((n, 2), _DEPOT)
    far_end, load = np.arange(n), problem.demand.copy()

    def surplus() -> int:
        """How many routes there are beyond the fleet."""
        return n - int(np.count_nonzero(beside != _DEPOT)) // 2 - problem.vehicles

    def join(ones: Ints, others: Ints, at_a_loss: bool) -> None:
        saving: Floats = depot_legs[ones] + depot_legs[others] - problem.legs[ones, others]
        order = np.argsort(-saving, kind="stable")
        most = surplus() if at_a_loss else n
        if not at_a_loss:
            order = order[saving[order] >= 0]
        _join_in_turn(ones[order], others[order], beside, far_end, load, capacity, most)

    for at_a_loss in (False, True):
        join(np.repeat(np.arange(n), near.shape[1]), near.ravel().astype(np.int64), at_a_loss)
        ends = np.flatnonzero(beside[:, 1] == _DEPOT)
        ends = ends[load[ends] + load[ends].min() <= capacity]
        ends = ends[np.argsort(load[ends], kind="stable")[:_MOST_LOOSE_ENDS]]
        ones, others = np.triu_indices(len(ends), 1)
        join(ends[ones], ends[others], at_a_loss)
        if surplus() <= 0:
            break
    starts = np.flatnonzero((beside[:, 1] == _DEPOT) & (np.arange(n) <= far_end))
    neighbours = beside.tolist()
    return [_route_from(start, neighbours) for start in starts.tolist()]


@kernel
def _join_in_turn(
    ones: Ints, others: Ints, beside: Ints, far_end: Ints, load: Ints, capacity: int, most: int
) -> None:
    """`far_end` and `load` hold only at the ends of a route. An end has the depot in column 1."""
    for pair in range(len(ones)):
        if most <= 0:
            return
        one, other = ones[pair], others[pair]
        are_ends = beside[one, 1] == _DEPOT and beside[other, 1] == _DEPOT
        if are_ends and far_end[one] != other and load[one] + load[other] <= capacity:
            most -= 1
            first, last = far_end[one], far_end[other]
            far_end[first], far_end[last] = last, first
            load[first] = load[last] = load[one] + load[other]
            beside[one, int(beside[one, 0] != _DEPOT)] = other
            beside[other, int(beside[other, 0] != _DEPOT)] = one


def _route_from(station: int, neighbours: list[list[int]]) -> list[int]:
    route, previous = [], _DEPOT
    while station != _DEPOT:
        route.append(station)
        one, other = neighbours[station]
        previous, station = station, other if one == previous else one
    return route
