"""A problem in the whole numbers that routing libraries work with."""

import math
from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Bools, Ints

from ..common.scales import most_travel, typical_leg


class IntegerModel(NamedTuple):
    legs: Ints
    """Scaled and rounded. A leg that cannot be driven costs more than all prizes together."""
    drivable: Bools
    demand: Ints
    capacity: Ints
    """Loads are divided by their common factor and never rounded, so no overload can hide."""
    prize: Ints
    """What leaving out each station costs: enough that more stations always come first."""
    short_leg: float
    """The scaled cost of a typical leg of a good plan."""


def integer_model(problem: Problem, short_leg: float, largest: int) -> IntegerModel:
    """Scale costs so that a good leg costs about `short_leg`, and nothing more than `largest`."""
    drivable = np.isfinite(problem.legs)
    legs = np.where(drivable, problem.legs, 0.0)
    most = most_travel(problem) + problem.service.sum()
    typical = typical_leg(problem)
    prizes = 1 if drivable.all() else problem.stations + 1
    scale = min(short_leg / typical, largest / 4 / prizes / max(most, typical))
    if scale > 1:
        scale = math.floor(scale)  # whole costs stay exact
    prize = 2 * math.ceil(most * scale) + len(legs) + problem.vehicles
    unit = int(np.gcd.reduce(np.concatenate([problem.demand, problem.capacity])))
    return IntegerModel(
        np.where(drivable, np.rint(legs * scale), prizes * prize).astype(np.int64),
        drivable,
        problem.demand // unit,
        problem.capacity // unit,
        prize - np.rint(problem.service * scale).astype(np.int64),
        typical * scale,
    )
