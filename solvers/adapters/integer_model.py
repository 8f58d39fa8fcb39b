"""A problem in the whole numbers that routing libraries work with."""

import math
from functools import cached_property
from itertools import islice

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
_LEAST_STEP = 16
"""However large the day, a station's prize outweighs this many of the next lower priority."""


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
        prizes *= int(_weights(problem, _LEAST_STEP).max())
        factors, largest_factor = problem.cost_factor, 1.0
        unit = next((u for u in _FACTOR_UNITS if _are_whole(u * factors)), 0)
        if not unit:  # the legs take over the largest factor, however small it is
            largest_factor, unit = float(factors.max()), _FACTOR_UNITS[-1]
            factors = factors / largest_factor
            legs, typical = legs * largest_factor, typical * largest_factor
        scale = min(short_leg / typical, largest / 4 / prizes / max(most, typical))
        scale = math.floor(scale) if scale > 1 else scale  # whole costs stay exact
        self._scale = scale * largest_factor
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
        by_priority = prize * _fitting_weights(problem, largest / (unit * prize))
        self.prize: Ints = unit * (by_priority - np.rint(problem.service * scale).astype(np.int64))
        """What leaving out each station costs."""
        self.dearest_trip = unit * scale * _dearest_trip(problem)
        common = np.gcd.reduce(np.r_[loads.demand.ravel(), loads.capacity.ravel()])
        self.demand: Ints = loads.demand // common
        self.capacity: Ints = loads.capacity // common
        """Loads are divided by their common factor and never rounded, so no overload can hide."""

    def cost_of_using(self, vehicle: int, terminal: int) -> int:
        """Its fixed cost, and that of the drive to the terminal of its first trip."""
        length = self._problem.legs[self._problem.start[vehicle], terminal]
        return int(self.fixed[vehicle] + self.factor[vehicle] * round(length * self._scale))

    @cached_property
    def horizon(self) -> float:
        """A minute by which any route without needless waiting has ended."""
        problem = self._problem
        longest = np.max(problem.times, axis=1, initial=0, where=np.isfinite(problem.times))
        opened = max(
            *(own[-1][0] for own in problem.windows),
            problem.ready.max(),
            problem.shift[:, 0].max(),
            problem.terminal_window[:, 0].max(),
            problem.break_window[:, 0].max(),
        )
        loading = (problem.load_time.max() + longest.max()) * problem.max_trips.max()
        work = longest.sum() + problem.service_time.sum() + loading + problem.break_minutes.max()
        return float(min(opened + work, problem.shift[:, 1].max()) + 1)

    @cached_property
    def ticks(self) -> float:
        """In a minute. OR-Tools may try a break at each, so then they are as few as are exact."""
        problem, ticks = self._problem, _TICKS
        if "breaks" in problem.rules:
            minutes = np.concatenate([np.ravel(own) for own in _all_times(problem)])
            minutes = minutes[np.isfinite(minutes)]
            exact = (
                t for t in (1, 10, 100) if np.abs(t * minutes - np.rint(t * minutes)).max() < 1e-7
            )
            ticks = next(exact, _TICKS)
        return min(ticks, self._largest / 2**10 / self.horizon)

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

    @cached_property
    def windows(self) -> list[list[list[int]]]:
        """Each station's windows, in order and apart: those that rounding joins are one."""
        problem = self._problem
        spans = iter(self.spans(np.array([span for own in problem.windows for span in own])))
        windows = []
        for own in problem.windows:
            apart = [next(spans)]
            for opens, closes in islice(spans, len(own) - 1):
                if opens > apart[-1][1]:
                    apart.append([opens, closes])
                else:
                    apart[-1][1] = closes
            windows.append(apart)
        return windows

    def drives(self, load_time: float) -> Ints:
        """The ticks of each leg, with the loading before each that leaves a depot."""
        minutes = _between_depots_too(self._problem, self._problem.times).copy()
        minutes[self._problem.stations :, : self._problem.stations] += load_time
        return self.at_least(minutes)


def _all_times(problem: Problem) -> list[Floats]:
    windows = np.array([span for own in problem.windows for span in own])
    of_stations = [windows, problem.service_time, problem.ready]
    of_vehicles = [problem.shift, problem.max_duration, problem.load_time]
    of_breaks = [problem.break_window, problem.break_minutes, problem.break_needed_above]
    return [problem.times, problem.terminal_window, *of_stations, *of_vehicles, *of_breaks]


def _weights(problem: Problem, step: int) -> Ints:
    """As `Problem.worth`, but no station outweighs more than `step` of the next lower priority."""
    low, normal, _ = np.minimum(np.bincount(problem.priority, minlength=3), step) + 1
    return np.array([1, low, low * normal], np.int64)[problem.priority]


def _fitting_weights(problem: Problem, most: float) -> Ints:
    """`Problem.worth` itself, unless its sum is above `most`."""
    step = problem.stations
    while step >= 2 * _LEAST_STEP and _weights(problem, step).sum() > most:
        step //= 2
    return _weights(problem, step)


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
