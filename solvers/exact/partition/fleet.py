"""Each kind of vehicle as a graph of its own, in which the last node is both its start and end."""

from typing import NamedTuple, cast

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Bools, Floats, Ints

from ...common.holds import OPEN_HOLD
from ...common.records import Records
from ...common.rules import Rules, Tanker
from ..arcs import arc_costs, own_legs

_NEIGHBOURS = 8


class Kind(NamedTuple):
    vehicles: list[int]
    """The vehicles of this kind."""
    tanker: Records[Tanker]
    """Its record of the rules, in an array of one."""
    costs: Floats
    """`[tail, head]`, at the vehicle's prices; infinite where it cannot drive."""
    times: Floats
    """`[tail, head]`: the minutes of driving."""
    ng_sets: Bools
    """`[station, other]`: a route remembers its visit to `other` there. The sets can grow."""
    orders: Ints
    """`[station, product]`, where the products' totals decide what can be loaded; else empty."""
    small: Bools
    """For each node: is it a station that orders next to nothing?"""
    least_load: int
    """What is left for it when all others are full. Only enumeration heeds that."""
    whole_clock: bool
    """Whether it matters when a route sets out, and not only when it arrives."""

    @property
    def capacity(self) -> int:
        return int(self.tanker[0].capacity)


def fleet_of(problem: Problem, rules: Rules, scale: float) -> list[Kind]:
    near = _neighbourhoods(problem)
    return [_kind(problem, rules, group, scale, near) for group in problem.vehicle_kinds()]


def _kind(problem: Problem, rules: Rules, vehicles: list[int], scale: float, near: Bools) -> Kind:
    vehicle = vehicles[0]
    tanker = cast(Records[Tanker], np.array(rules.tankers[vehicle : vehicle + 1]))  # a copy
    costs = arc_costs(problem, vehicle)
    capacity = tanker[0].capacity = int(min(problem.capacity[vehicle], problem.demand.sum()))
    least = max(0, int(problem.demand.sum()) - sum(np.delete(problem.capacity, vehicle).tolist()))
    divided = tanker[0].hold != OPEN_HOLD
    # Without a meter, only the stations themselves tell what else can still be loaded.
    ng_sets = np.ones_like(near) if divided and not problem.metered[vehicle] else near
    products = problem.orders.shape[1] if divided and problem.metered[vehicle] else 0
    return Kind(
        vehicles=vehicles,
        tanker=tanker,
        costs=scale * costs,
        times=np.where(costs < np.inf, own_legs(problem, vehicle, rules.times), 0.0),
        ng_sets=ng_sets,
        orders=problem.orders[:, :products].copy(),
        small=np.r_[problem.demand <= capacity // (2 * problem.stations), False],
        least_load=least,
        whole_clock=bool(problem.ready.any() or np.isfinite(problem.max_duration[vehicle])),
    )


def _neighbourhoods(problem: Problem) -> Bools:
    n = problem.stations
    there_and_back = problem.legs[:n, :n] + problem.legs[:n, :n].T
    near = np.eye(n, dtype=bool)
    nearest = np.argsort(there_and_back, axis=1, kind="stable")[:, :_NEIGHBOURS]
    np.put_along_axis(near, nearest, True, axis=1)
    return near
