"""A problem as VROOM's input, and routes from its solutions."""

from typing import Any

import numpy as np

from fdpbench.model.arrays import Ints

from ..common.scales import most_travel, typical_leg
from .first_loading import BEGINS_AT_ONCE, FirstLoading, chosen_loadings
from .incumbent import Incumbent, Routes
from .integer_model import SHORT_LEG, IntegerModel

ALWAYS_RESTS = "a break is planned even on a route that is short enough to need none"
_LARGEST = 2**30
_HIGHEST_PRIORITY = 100


class Model:
    """A vehicle starts at its terminal. Skills stand for access and for what that supplies."""

    def __init__(self, incumbent: Incumbent) -> None:
        import vroom

        self._problem = problem = incumbent.without_outliers()
        self._numbers = IntegerModel(problem, incumbent.loads, _LARGEST)
        self._remarks, self._timed = incumbent.remarks, "times" in problem.rules
        self._skilled = "access" in problem.rules or "terminals" in problem.rules
        leg = typical_leg(problem) * (float(problem.cost_factor.mean()) or 1.0)
        self._scale = min(SHORT_LEG / leg, _LARGEST / max(most_travel(problem), leg))
        self._profiles: dict[tuple[float, float], str] = {}
        self.input = vroom.Input()
        self.terminals: dict[int, int] = {}
        """For each vehicle in the input, the point at which it loads."""
        loadings = chosen_loadings(incumbent, incumbent.routes)
        for kind in incumbent.vehicle_kinds():
            for vehicle in kind[: incumbent.useful_vehicles(kind)]:
                if vehicle in loadings:
                    self._add_vehicle(vehicle, loadings[vehicle])
        priorities = _priorities(problem.priority)
        for station in np.flatnonzero(incumbent.servable).tolist():
            self._add_job(station, priorities[station])

    def routes(self, solution: Any) -> Routes:
        routes: Routes = [[] for _ in range(self._problem.vehicles)]
        for route in solution.to_dict()["routes"]:
            vehicle = route["vehicle"]
            first = [self.terminals[vehicle]] if self._problem.starts_empty[vehicle] else []
            routes[vehicle] = first + [s["id"] for s in route["steps"] if s["type"] == "job"]
        return routes

    def _add_vehicle(self, v: int, loading: FirstLoading) -> None:
        """A break may lie anywhere on a leg, so with one the loading is no part of the first."""
        import vroom

        problem, terminal = self._problem, loading.terminal
        leaves, longest = loading.earliest - loading.drive, problem.max_duration[v]
        begins, ends = loading.earliest, min(problem.shift[v, 1], leaves + longest)
        load_time, breaks = float(problem.load_time[v]), []
        if problem.break_minutes[v] and ends > (unrested := leaves + problem.break_needed_above[v]):
            breaks = self._breaks(v, begins + load_time, ends)
            if breaks:
                begins, load_time = begins + load_time, 0.0
            else:
                ends = unrested
            if ends < problem.shift[v, 1]:
                self._remarks.add(BEGINS_AT_ONCE)
        if ends < begins:
            return
        may_serve = problem.allowed[v] & problem.supplies[terminal - problem.stations]
        way = problem.legs[problem.start[v], terminal] if problem.starts_empty[v] else 0.0
        fixed = problem.fixed_cost[v] + problem.cost_factor[v] * way
        shift = self._numbers.spans(np.array([[begins, ends]]))[0] if self._timed else None
        vehicle = vroom.Vehicle(
            v,
            terminal,
            int(problem.end[v]),
            profile=self._profile(float(problem.cost_factor[v]), load_time),
            capacity=self._numbers.capacity[v].tolist(),
            skills=set(np.flatnonzero(may_serve).tolist()) if self._skilled else None,
            time_window=vroom.TimeWindow(*shift) if shift else None,
            breaks=breaks,
            costs=vroom.VehicleCosts(fixed=round(self._scale * fixed)),
        )
        self.input.add_vehicle(vehicle)
        self.terminals[v] = terminal

    def _breaks(self, vehicle: int, loaded: float, ends: float) -> list[Any]:
        """The break, unless it cannot lie between these minutes."""
        import vroom

        problem, numbers = self._problem, self._numbers
        first, last = numbers.spans(np.array([[loaded, ends]]))[0]
        opens, closes = numbers.spans(problem.break_window[[vehicle]])[0]
        lasts = int(numbers.at_least(problem.break_minutes[vehicle]))
        opens, closes = max(opens, first), min(closes, last - lasts)
        if closes < opens:
            return []
        if problem.break_needed_above[vehicle]:
            self._remarks.add(ALWAYS_RESTS)
        return [vroom.Break(vehicle, [vroom.TimeWindow(opens, closes)], lasts)]

    def _profile(self, factor: float, load_time: float) -> str:
        numbers = self._numbers
        if (key := (factor, load_time)) not in self._profiles:
            profile = self._profiles[key] = str(len(self._profiles))
            costs = np.rint(factor * self._scale * self._problem.legs)
            drives = numbers.drives(load_time) if self._timed else np.zeros_like(numbers.legs)
            self.input.set_costs_matrix(profile, costs)
            self.input.set_durations_matrix(profile, drives)
        return self._profiles[key]

    def _add_job(self, s: int, priority: int) -> None:
        import vroom

        numbers, timed = self._numbers, self._timed
        job = vroom.Job(
            s,
            s,
            default_service=int(numbers.at_least(self._problem.service_time[s])) if timed else 0,
            delivery=vroom.Amount(numbers.demand[s].tolist()),
            skills={s} if self._skilled else None,
            priority=priority,
            time_windows=[vroom.TimeWindow(*span) for span in numbers.windows[s]] if timed else [],
        )
        self.input.add_job(job)


def _priorities(priority: Ints) -> list[int]:
    """The library ranks by their sum and then by the number served, so the lowest can be 0.

    That is our own ranking, unless the middle one of three has 100 stations or more.
    """
    ranks = np.unique(priority, return_inverse=True)[1]
    highest = min(int(np.count_nonzero(ranks == 1)) + 1, _HIGHEST_PRIORITY)
    return [(0, 1, highest)[rank] for rank in ranks]
