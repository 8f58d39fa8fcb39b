"""Limits on when a tanker can be at a station, whatever else its route holds.

A leg follows the cheapest path, which need not be the quickest. So a way through other stops may
take less time than the direct leg, and only the quickest chain of legs proves that it is too late.
"""

import math
from functools import cache

import numpy as np

from ...contract.problem import Problem
from ...model.arrays import Floats
from ...model.rules.times import TOLERANCE


class Reach:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._minutes = cache(self._quickest)
        self._at_terminals = cache(self._soonest_at_terminals)

    def sources(self, vehicle: int, station: int) -> list[int]:
        """The vehicle's terminals that have the station's order, and that its load_at allows."""
        problem = self._problem
        points = problem.loading_points(vehicle)
        return [point for point in points if problem.supplies[point - problem.stations, station]]

    def way_there(self, vehicle: int, station: int) -> float:
        """The fewest minutes from a route's beginning to the station, with its order aboard."""
        at, load_time = self._at_terminals(vehicle, False), self._problem.load_time[vehicle]
        sources = self.sources(vehicle, station)
        ways = (at[point] + load_time + self._minutes(point)[station] for point in sources)
        return float(min(ways, default=math.inf))

    def arrival(self, vehicle: int, station: int) -> float:
        """No route brings the order there sooner. It is inf if no terminal is open for it."""
        problem, at = self._problem, self._at_terminals(vehicle, True)
        arrivals = (
            self._loading(point, max(at[point], problem.ready[station]))
            + problem.load_time[vehicle]
            + self._minutes(point)[station]
            for point in self.sources(vehicle, station)
        )
        return float(min(arrivals, default=math.inf))

    def soonest(self, vehicle: int, station: int) -> float:
        """No route of the vehicle begins to unload at the station before this minute."""
        return self._unloading(station, self.arrival(vehicle, station))

    def misses_window(self, vehicle: int, station: int) -> bool:
        return self._closed(station, self.soonest(vehicle, station))

    def overruns_shift(self, vehicle: int, station: int) -> bool:
        """Whether each route with the station ends after the shift, or lasts too long."""
        problem, back = self._problem, self._way_back(vehicle, station)
        return bool(
            self.soonest(vehicle, station) + back > problem.shift[vehicle, 1] + TOLERANCE
            or self.way_there(vehicle, station) + back > problem.max_duration[vehicle] + TOLERANCE
        )

    def leaves_no_break(self, vehicle: int, station: int) -> bool:
        """Whether each route with the station needs a break, with room for it on neither side."""
        problem = self._problem
        busy = self.way_there(vehicle, station) + self._way_back(vehicle, station)
        if busy <= problem.break_needed_above[vehicle] + TOLERANCE:
            return False
        if busy + problem.break_minutes[vehicle] > problem.max_duration[vehicle] + TOLERANCE:
            return True
        return not (
            self._may_rest_before(vehicle, station) or self._may_rest_after(vehicle, station)
        )

    def _may_rest_before(self, vehicle: int, station: int) -> bool:
        problem, arrives = self._problem, self.arrival(vehicle, station)
        (opens, closes), minutes = problem.break_window[vehicle], problem.break_minutes[vehicle]
        sets_out = free = problem.shift[vehicle, 0]
        if not problem.starts_empty[vehicle]:
            start, one_trip = int(problem.start[vehicle]), problem.max_trips[vehicle] == 1
            sets_out = self._loading(start, max(sets_out, problem.ready[station] * one_trip))
            free = sets_out + problem.load_time[vehicle]
        # The break may fall within a wait at a terminal, so it need not delay `arrives`.
        rested = max(opens, sets_out + self.way_there(vehicle, station)) + minutes
        begins = self._unloading(station, max(arrives, rested))
        return bool(
            free <= closes + TOLERANCE
            and not self._closed(station, begins)
            and begins + self._way_back(vehicle, station) <= problem.shift[vehicle, 1] + TOLERANCE
        )

    def _may_rest_after(self, vehicle: int, station: int) -> bool:
        problem, begins = self._problem, self.soonest(vehicle, station)
        ends = begins + self._way_back(vehicle, station) + problem.break_minutes[vehicle]
        return bool(
            begins + problem.service_time[station] <= problem.break_window[vehicle, 1] + TOLERANCE
            and ends <= problem.shift[vehicle, 1] + TOLERANCE
        )

    def clash(self, vehicle: int, station: int, other: int) -> bool:
        """Whether the vehicle misses the windows of whichever of the two it visits second."""
        service = self._problem.service_time
        onward, back = self._minutes(station)[other], self._minutes(station, True)[other]
        other_last = self.soonest(vehicle, station) + service[station] + onward
        station_last = self.soonest(vehicle, other) + service[other] + back
        return self._closed(other, other_last) and self._closed(station, station_last)

    def _way_back(self, vehicle: int, station: int) -> float:
        """The fewest minutes from the beginning of the unloading to the route's end."""
        problem = self._problem
        drive = self._minutes(int(problem.end[vehicle]), True)[station]
        return float(problem.service_time[station] + drive)

    def _closed(self, station: int, minute: float) -> bool:
        """Whether its last window is over."""
        return bool(minute > self._problem.window[station, 1] + TOLERANCE)

    def _unloading(self, station: int, arrives: float) -> float:
        """When it begins, in the first window that is not over; `arrives` if all are."""
        windows = self._problem.windows[station]
        usable = (opens for opens, closes in windows if arrives <= closes + TOLERANCE)
        return float(max(arrives, next(usable, arrives)))

    def _loading(self, terminal: int, arrives: float) -> float:
        """When it begins; inf if the terminal has closed."""
        opens, closes = self._problem.terminal_window[terminal - self._problem.stations]
        return float(max(arrives, opens)) if arrives <= closes + TOLERANCE else math.inf

    def _soonest_at_terminals(self, vehicle: int, by_the_clock: bool) -> dict[int, float]:
        """When the vehicle can first be at each; else how long that takes, with no waiting."""
        problem, start = self._problem, int(self._problem.start[vehicle])
        sets_out = float(problem.shift[vehicle, 0]) if by_the_clock else 0.0
        first = {start: sets_out}
        if problem.starts_empty[vehicle]:
            first = {t: sets_out + problem.times[start, t] for t in problem.reload_at[vehicle]}
        soonest = dict.fromkeys(problem.loading_points(vehicle), math.inf) | first
        for terminal, arrives in first.items() if problem.max_trips[vehicle] > 1 else ():
            begins = self._loading(terminal, arrives) if by_the_clock else arrives
            for later in problem.reload_at[vehicle]:
                after_a_trip = begins + problem.load_time[vehicle] + self._minutes(terminal)[later]
                soonest[later] = min(soonest[later], after_a_trip)
        return soonest

    def _quickest(self, source: int, backwards: bool = False) -> Floats:
        """Dijkstra's method over the legs, with the service time of each stop on the way."""
        problem = self._problem
        times, stations = problem.times.T if backwards else problem.times, problem.stations
        minutes, is_open = np.full(len(times), math.inf), np.ones(len(times), bool)
        point, leaves = source, 0.0
        is_open[-1] = False  # it stands for no depot, so no way leads through it
        while leaves < math.inf:
            is_open[point] = False
            heads = len(times) if point < stations else stations  # each trip has a stop
            np.minimum(minutes[:heads], leaves + times[point, :heads], out=minutes[:heads])
            waiting = np.where(is_open, minutes, math.inf)
            point = int(waiting.argmin())
            leaves = waiting[point] + (problem.service_time[point] if point < stations else 0)
        return minutes
