"""Each kind of vehicle as a graph of its own, in which the last node is both its start and end."""

from typing import Any, NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Bools, Floats, Ints

from ...common.holds import OPEN_HOLD
from ...common.rules import Rules
from ..arcs import arc_costs, own_legs

_NEIGHBOURS = 8


class Kind(NamedTuple):
    vehicles: list[int]
    tanker: Any
    """Its record of the rules, in an array of one."""
    costs: Floats
    """`[tail, head]`, at the vehicle's prices; infinite where it cannot drive."""
    times: Floats
    remembers: Bools
    """`[station, other]`: a route keeps its visit to `other` in mind there. These ng-sets grow."""
    orders: Ints
    """`[station, product]`, where the products' totals decide what can be loaded; else empty."""
    small: Bools
    """For each node: is it a station that orders next to nothing?"""
    least_load: int
    """What is left for it when all others are full. Pricing ignores that; a list heeds it."""
    whole_clock: bool
    """Whether it matters when a route sets out, and not only when it arrives."""

    @property
    def capacity(self) -> int:
        return int(self.tanker["capacity"][0])


def fleet_of(problem: Problem, rules: Rules, scale: float) -> list[Kind]:
    near = _neighbourhoods(problem)
    return [_kind(problem, rules, group, scale, near) for group in problem.vehicle_kinds()]


def _kind(problem: Problem, rules: Rules, vehicles: list[int], scale: float, near: Bools) -> Kind:
    vehicle = vehicles[0]
    tanker, costs = rules.tankers[[vehicle]], arc_costs(problem, vehicle)
    tanker["capacity"] = min(problem.capacity[vehicle], problem.demand.sum())
    capacity = int(tanker["capacity"][0])
    least = max(0, int(problem.demand.sum()) - sum(np.delete(problem.capacity, vehicle).tolist()))
    divided = tanker["hold"][0] != OPEN_HOLD
    # Without a meter, only the stations themselves tell what else can still be loaded.
    in_mind = np.ones_like(near) if divided and not problem.metered[vehicle] else near
    return Kind(
        vehicles,
        tanker,
        scale * costs,
        np.where(costs < np.inf, own_legs(problem, vehicle, rules.times), 0.0),
        in_mind,
        problem.orders[:, : None if divided and problem.metered[vehicle] else 0].copy(),
        np.r_[problem.demand <= capacity // (2 * problem.stations), False],
        least,
        bool(problem.ready.any() or np.isfinite(problem.max_duration[vehicle])),
    )


def _neighbourhoods(problem: Problem) -> Bools:
    n = problem.stations
    there_and_back = problem.legs[:n, :n] + problem.legs[:n, :n].T
    near = np.eye(n, dtype=bool)
    nearest = np.argsort(there_and_back, axis=1, kind="stable")[:, :_NEIGHBOURS]
    np.put_along_axis(near, nearest, True, axis=1)
    return near
