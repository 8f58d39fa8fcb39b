"""Which problems the search takes, and the plan that it begins with."""

from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Ints

from ...common.scales import typical_leg
from ...common.warm_up import is_plain
from ..neighbours import nearest
from .savings import savings_routes

_FULLEST_FLEET = 0.99
"""Savings hardly ever pack a fleet more tightly than this."""
_SHORTEST_LEG = 1e-20
"""Legs are kept in single precision, in which much shorter ones vanish."""
_EXACT_MILLILITRES = 2**52
"""Loads are floats, which are whole numbers up to here."""


class FirstPlan(NamedTuple):
    routes: list[list[int]]
    near: Ints


def takes(problem: Problem) -> bool:
    """Whether `first_plan` gives one. With a vehicle for each station, that is known at once."""
    return _is_classic(problem) and (
        problem.vehicles >= problem.stations or first_plan(problem) is not None
    )


def first_plan(problem: Problem) -> FirstPlan | None:
    """None if the search does not suit the problem, or the fleet is too small for the savings."""
    if not _is_classic(problem):
        return None
    near = nearest(problem)[0]
    routes = savings_routes(problem, near)
    return FirstPlan(routes, near) if len(routes) <= problem.vehicles else None


def _is_classic(problem: Problem) -> bool:
    total, capacity = int(problem.demand.sum()), int(problem.capacity[0])
    return bool(
        is_plain(problem.rules)
        and problem.stations > 1
        and not problem.instance.network.directed
        and (problem.capacity == capacity).all()
        and len({*problem.start.tolist(), *problem.end.tolist()}) == 1
        and problem.demand.max() <= capacity
        and total <= _FULLEST_FLEET * capacity * problem.vehicles
        and max(total, capacity) < _EXACT_MILLILITRES
        and problem.legs.max() < np.inf
        and typical_leg(problem) > _SHORTEST_LEG
    )
