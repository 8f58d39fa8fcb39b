"""Limits on when a tanker can be at a station, whatever else its route holds.

A leg follows the cheapest path, which need not be the quickest. So a way through other stops may
take less time than the direct leg, and only the quickest chain of legs proves that it is too late.
"""

import math
from functools import cache

import numpy as np

from ..contract.problem import Problem
from ..model.arrays import Floats
from ..model.rules.times import TOLERANCE


class Reach:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._minutes = cache(self._quickest)

    def soonest(self, vehicle: int, station: int) -> float:
        """No route of the vehicle begins to unload at the station before this minute."""
        problem = self._problem
        start, load_time = int(problem.start[vehicle]), problem.load_time[vehicle]
        begins = problem.shift[vehicle, 0]
        loadings = {start: begins}
        for terminal in problem.reload_at[vehicle]:
            loadings.setdefault(terminal, begins + load_time + self._minutes(start)[terminal])
        arrives = min(
            max(minute, problem.ready[station]) + load_time + self._minutes(place)[station]
            for place, minute in loadings.items()
        )
        return float(max(arrives, problem.window[station, 0]))

    def misses_window(self, vehicle: int, station: int) -> bool:
        closes = float(self._problem.window[station, 1])
        return self.soonest(vehicle, station) > closes + TOLERANCE

    def overruns_shift(self, vehicle: int, station: int) -> bool:
        """Whether each route with the station ends after the shift, or lasts too long."""
        problem = self._problem
        there = self._minutes(int(problem.start[vehicle]))[station] + problem.load_time[vehicle]
        back = (
            problem.service_time[station] + self._minutes(int(problem.end[vehicle]), True)[station]
        )
        return bool(
            self.soonest(vehicle, station) + back > problem.shift[vehicle, 1] + TOLERANCE
            or there + back > problem.max_duration[vehicle] + TOLERANCE
        )

    def clash(self, vehicle: int, station: int, other: int) -> bool:
        """Whether the vehicle misses the window of whichever of the two it visits second."""
        window, service = self._problem.window, self._problem.service_time
        onward, back = self._minutes(station)[other], self._minutes(station, True)[other]
        other_last = self.soonest(vehicle, station) + service[station] + onward
        station_last = self.soonest(vehicle, other) + service[other] + back
        return bool(
            other_last > window[other, 1] + TOLERANCE
            and station_last > window[station, 1] + TOLERANCE
        )

    def _quickest(self, source: int, backwards: bool = False) -> Floats:
        """Dijkstra's method over the legs, with the service time of each stop on the way."""
        problem = self._problem
        times, stations = problem.times.T if backwards else problem.times, problem.stations
        minutes, is_open = np.full(len(times), math.inf), np.ones(len(times), bool)
        point, leaves = source, 0.0
        is_open[-1] = False  # it stands for no depot, so no way leads through it
        while leaves < math.inf:
            is_open[point] = False
            heads = len(times) if point < stations else stations  # no leg joins two depots
            np.minimum(minutes[:heads], leaves + times[point, :heads], out=minutes[:heads])
            waiting = np.where(is_open, minutes, math.inf)
            point = int(waiting.argmin())
            leaves = waiting[point] + (problem.service_time[point] if point < stations else 0)
        return minutes
