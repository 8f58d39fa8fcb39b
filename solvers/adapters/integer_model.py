"""A problem in the whole numbers that routing libraries work with."""

import math
from functools import cached_property

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats, Ints

from ..common.scales import most_travel, typical_leg
from ..common.warm_up import is_plain
from .load_vectors import LoadVectors

SHORT_LEG = 1e4
_TICKS = 1000
"""In a minute, unless the day is too long for that."""
_FACTOR_UNITS = (1, 4, 10, 100, 1000)
_PRIZE_IN_ROUND_TRIPS = 3


class IntegerModel:
    """Costs are scaled so that a good leg costs about `short_leg`, and nothing above `largest`."""

    def __init__(
        self, problem: Problem, loads: LoadVectors, largest: int, short_leg: float = SHORT_LEG
    ) -> None:
        self._problem, self._largest, n = problem, largest, problem.stations
        legs = _between_depots_too(problem, problem.legs)
        self.drivable = np.isfinite(legs)
        most, typical = most_travel(problem) + problem.service.sum(), typical_leg(problem)
        prizes = 1 if self.drivable.all() and loads.allowed.all() else n + 1
        factors = problem.cost_factor
        unit = next((u for u in _FACTOR_UNITS if _are_whole(u * factors)), 0)
        if not unit:  # the legs take over the largest factor, however small it is
            largest_factor, unit = float(factors.max()), _FACTOR_UNITS[-1]
            factors = factors / largest_factor
            legs, typical = legs * largest_factor, typical * largest_factor
        scale = min(short_leg / typical, largest / 4 / prizes / max(most, typical))
        scale = math.floor(scale) if scale > 1 else scale  # whole costs stay exact
        self.factor: Ints = np.rint(unit * factors).astype(np.int64)
        """What each vehicle pays for a unit of `legs`."""
        self.fixed: Ints = np.rint(unit * scale * problem.fixed_cost).astype(np.int64)
        self.short_leg = typical * scale * unit * (float(factors.mean()) or 1.0)
        prize = 2 * math.ceil(most * scale) + len(legs) + problem.vehicles
        self.blocked = prizes * prize
        """The length of a leg that must not be driven: more than all prizes together."""
        self.legs: Ints = np.where(
            self.drivable, np.rint(np.nan_to_num(legs, posinf=0) * scale), self.blocked
        ).astype(np.int64)
        if not is_plain(problem.rules):
            prize = min(prize, math.ceil(scale * _enough_to_serve(problem)) + 1)
        self.prize: Ints = unit * (prize - np.rint(problem.service * scale).astype(np.int64))
        """What leaving out each station costs."""
        self.dearest_trip = unit * scale * _dearest_trip(problem)
        common = np.gcd.reduce(np.r_[loads.demand.ravel(), loads.capacity.ravel()])
        self.demand: Ints = loads.demand // common
        self.capacity: Ints = loads.capacity // common
        """Loads are divided by their common factor and never rounded, so no overload can hide."""

    @cached_property
    def horizon(self) -> float:
        """A minute by which any route without needless waiting has ended."""
        problem = self._problem
        longest = np.max(problem.times, axis=1, initial=0, where=np.isfinite(problem.times))
        opened = max(problem.window[:, 0].max(), problem.ready.max(), problem.shift[:, 0].max())
        loading = (problem.load_time.max() + longest.max()) * problem.max_trips.max()
        return float(
            min(
                opened + longest.sum() + problem.service_time.sum() + loading,
                problem.shift[:, 1].max(),
            )
            + 1
        )

    @cached_property
    def ticks(self) -> float:
        return min(_TICKS, self._largest / 2**10 / self.horizon)

    def at_least(self, minutes: Floats) -> Ints:
        """Durations and openings are rounded up, and limits down, so that no lateness can hide."""
        return np.asarray(
            np.ceil(np.minimum(minutes, 2 * self.horizon) * self.ticks - 1e-6), np.int64
        )

    def at_most(self, minutes: Floats) -> Ints:
        return np.asarray(
            np.floor(np.minimum(minutes, 2 * self.horizon) * self.ticks + 1e-6), np.int64
        )

    def spans(self, limits: Floats) -> list[list[int]]:
        """Windows or shifts. One too short for a whole tick gets one."""
        opens = self.at_least(limits[:, 0])
        return list(np.c_[opens, np.maximum(opens, self.at_most(limits[:, 1]))].tolist())

    def drives(self, load_time: float) -> Ints:
        """The ticks of each leg, with the loading before each that leaves a depot."""
        minutes = _between_depots_too(self._problem, self._problem.times).copy()
        minutes[self._problem.stations :, : self._problem.stations] += load_time
        return self.at_least(minutes)


def _are_whole(values: Floats) -> bool:
    return np.allclose(values, np.rint(values), atol=0)


def _between_depots_too(problem: Problem, matrix: Floats) -> Floats:
    """A library may try an empty trip, and that must be no free way from one depot to another."""
    if "reloads" not in problem.rules:
        return matrix
    n, matrix = problem.stations, matrix.copy()
    for depot in range(n, len(matrix)):
        matrix[depot, n:] = (matrix[depot, :n, None] + matrix[:n, n:]).min(axis=0)
        matrix[depot, depot] = 0
    return matrix


def _dearest_trip(problem: Problem) -> float:
    """No vehicle costs more for serving one station alone."""
    dearest = np.max(problem.legs, initial=0, where=np.isfinite(problem.legs))
    return float(problem.fixed_cost.max() + 2 * problem.cost_factor.max() * dearest)


def _enough_to_serve(problem: Problem) -> float:
    """Prizes above any plan's cost would drown the penalties for loads and times."""
    return float(_PRIZE_IN_ROUND_TRIPS * _dearest_trip(problem) + 2 * problem.service.max())
