"""A problem as PyVRP's data, and routes to and from its solutions."""

from typing import Any

import numpy as np
import pyvrp

from .incumbent import Incumbent, Routes
from .integer_model import IntegerModel

_LARGEST = 2**44


class Model:
    """Stations that no vehicle may serve are left out. Access and loading times make profiles."""

    def __init__(self, incumbent: Incumbent, optional: bool) -> None:
        self.problem, self.optional = (problem := incumbent.problem), optional
        self.numbers = IntegerModel(incumbent.without_outliers(), incumbent.loads, _LARGEST)
        self.timed = "times" in problem.rules
        self._stations: list[int] = np.flatnonzero(incumbent.servable).tolist()
        self._remarks = incumbent.remarks
        self._kinds = incumbent.vehicle_kinds()
        self._profiles: dict[tuple[bytes, float], int] = {}
        self._matrices: tuple[list[Any], list[Any]] = [], []  # PyVRP's stubs fit no array
        fleet = [self._vehicle_type(kind) for kind in self._kinds]
        points = range(len(problem.legs))
        locations = [pyvrp.Location(0, 0) for _ in points]
        depots = [*map(pyvrp.Depot, points[problem.stations :])]
        self.data = pyvrp.ProblemData(locations, self._clients(), depots, fleet, *self._matrices)

    def _clients(self) -> list[pyvrp.Client]:
        problem, numbers = self.problem, self.numbers
        columns: dict[str, Any] = {
            "delivery": numbers.demand,
            "prize": numbers.prize if self.optional else np.zeros_like(numbers.prize),
        }
        if self.timed:
            columns["tw_early"], columns["tw_late"] = np.array(numbers.spans(problem.window)).T
            columns["service_duration"] = numbers.at_least(problem.service_time)
            columns["release_time"] = np.minimum(
                numbers.at_least(problem.ready), columns["tw_late"]
            )
        columns = {name: values.tolist() for name, values in columns.items()}
        return [
            pyvrp.Client(s, required=not self.optional, **{k: v[s] for k, v in columns.items()})
            for s in self._stations
        ]

    def _vehicle_type(self, kind: list[int]) -> pyvrp.VehicleType:
        problem, numbers, v, n = self.problem, self.numbers, kind[0], self.problem.stations
        hours: dict[str, Any] = {}
        if self.timed:
            hours["tw_early"], hours["tw_late"] = numbers.spans(problem.shift[[v]])[0]
            hours["shift_duration"] = int(numbers.at_most(problem.max_duration[v]))
        if problem.reload_at[v] and problem.ready.any() and np.isfinite(problem.max_duration[v]):
            # With these three together, the library's local search can cycle without end.
            latest = hours["tw_early"] + hours.pop("shift_duration")
            hours["tw_late"] = min(hours["tw_late"], latest)
            self._remarks.add("max_duration is approximated by a shift that begins at once")
        return pyvrp.VehicleType(
            min(len(kind), n),
            capacity=numbers.capacity[v].tolist(),
            start_depot=int(problem.start[v]) - n,
            end_depot=int(problem.end[v]) - n,
            fixed_cost=int(numbers.fixed[v]),
            unit_distance_cost=int(numbers.factor[v]),
            profile=self._profile(v),
            reload_depots=[point - n for point in problem.reload_at[v]],
            max_reloads=int(problem.max_trips[v]) - 1,
            **hours,
        )

    def _profile(self, vehicle: int) -> int:
        """Loads keep a vehicle from what is too large for it, so only access and roads need one."""
        problem, numbers = self.problem, self.numbers
        barred = np.flatnonzero(~problem.allowed[vehicle])
        key = barred.tobytes(), float(problem.load_time[vehicle]) if self.timed else 0.0
        if key not in self._profiles:
            self._profiles[key] = len(self._profiles)
            # No price of lateness or overload may make a barred leg the cheaper way out.
            blocked = max(numbers.blocked, _LARGEST // max(1, int(numbers.factor.max())))
            legs = np.where(numbers.drivable, numbers.legs, blocked)
            drives = numbers.drives(key[1]) if self.timed else np.zeros_like(legs)
            legs[:, barred], legs[barred, barred] = blocked, 0
            self._matrices[0].append(legs)
            self._matrices[1].append(drives)
        return self._profiles[key]

    def solution(self, routes: Routes) -> pyvrp.Solution:
        kinds, n = pyvrp.ActivityType, self.problem.stations
        steps = {s: pyvrp.Activity(kinds.CLIENT, place) for place, s in enumerate(self._stations)}
        steps |= {p: pyvrp.Activity(kinds.DEPOT, p - n) for p in range(n, len(self.problem.legs))}
        used = [
            pyvrp.Route(self.data, [steps[point] for point in routes[v]], number)
            for number, kind in enumerate(self._kinds)
            for v in kind
            if routes[v]
        ]
        return pyvrp.Solution(self.data, used)

    def routes(self, solution: pyvrp.Solution) -> Routes:
        routes: Routes = [[] for _ in range(self.problem.vehicles)]
        free, n = [iter(kind) for kind in self._kinds], self.problem.stations
        for route in solution.routes():
            steps = route.schedule()  # much quicker than iterating over the route
            points = [self._stations[s.idx] if s.is_client() else n + s.idx for s in steps]
            routes[next(free[route.vehicle_type()])] = points[1:-1]
        return routes
