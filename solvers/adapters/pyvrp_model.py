"""A problem as PyVRP's data, and routes to and from its solutions."""

from collections import defaultdict
from typing import Any

import numpy as np
import pyvrp

from fdpbench.model.arrays import Bools, Ints

from .first_loading import BEGINS_AT_ONCE, chosen_loadings, first_loadings
from .incumbent import Incumbent, Routes
from .integer_model import IntegerModel
from .pyvrp_visits import Visit, sources, visits, windows_used

_LARGEST = 2**44


def has_work(incumbent: Incumbent) -> bool:
    """Whether the model would have a client and a vehicle."""
    problem = incumbent.problem
    has_a_client = (incumbent.servable & sources(problem)[0]).any()
    return bool(has_a_client) and any(first_loadings(problem, v) for v in range(problem.vehicles))


class Model:
    """Stations that no vehicle may serve are left out. Access and loading times make profiles.

    A station with several visits is a group of clients. A vehicle starts at its first terminal.
    """

    def __init__(self, incumbent: Incumbent, optional: bool) -> None:
        self.problem, self.optional = (problem := incumbent.problem), optional
        self.numbers = IntegerModel(incumbent.without_outliers(), incumbent.loads, _LARGEST)
        self.timed = "times" in problem.rules
        self._remarks = incumbent.remarks
        servable = np.asarray(incumbent.servable)
        self._visits = [visit for visit in visits(problem) if servable[visit.station]]
        self._clients_of: dict[int, list[int]] = defaultdict(list)
        for client, visit in enumerate(self._visits):
            self._clients_of[visit.station].append(client)
        supplied, self._source_of = sources(problem)
        places = [(station, source) for source, station in np.argwhere(supplied).tolist()]
        places += enumerate(self._source_of, problem.stations)
        self._location = {place: number for number, place in enumerate(places)}
        self._points, self._sources = np.array(places).T
        """The point and the kind of terminal of each location."""
        self._loadings = chosen_loadings(incumbent, incumbent.run.start or incumbent.routes)
        self._kinds = self._parted_by_terminal(incumbent.vehicle_kinds())
        self._profiles: dict[tuple[bytes, float], int] = {}
        self._matrices: tuple[list[Any], list[Any]] = [], []  # PyVRP's stubs fit no array
        self._has_hours = bool((problem.terminal_window != (0, np.inf)).any())
        depots = self._depots()
        fleet = [self._vehicle_type(kind) for kind in self._kinds]
        locations = [pyvrp.Location(0, 0) for _ in places]
        grouped = [station for station, own in self._clients_of.items() if len(own) > 1]
        groups = [pyvrp.ClientGroup(self._clients_of[s], required=not optional) for s in grouped]
        clients = self._clients({station: group for group, station in enumerate(grouped)})
        self.data = pyvrp.ProblemData(locations, clients, depots, fleet, *self._matrices, groups)

    def _parted_by_terminal(self, kinds: list[list[int]]) -> list[list[int]]:
        parted = defaultdict(list)
        for number, kind in enumerate(kinds):
            for vehicle in (vehicle for vehicle in kind if vehicle in self._loadings):
                parted[number, self._loadings[vehicle].terminal].append(vehicle)
        return list(parted.values())

    def _depots(self) -> list[pyvrp.Depot]:
        """A depot's hours would bind the routes that end there, so those get a second one."""
        locations = np.flatnonzero(self._points >= self.problem.stations).tolist()
        always_open = [*map(pyvrp.Depot, locations)]
        if not self._has_hours:
            return always_open
        hours = zip(locations, self.numbers.spans(self.problem.terminal_window), strict=True)
        return [*(pyvrp.Depot(location, *span) for location, span in hours), *always_open]

    def _clients(self, group_of: dict[int, int]) -> list[pyvrp.Client]:
        problem, numbers, clients = self.problem, self.numbers, []
        demand, prize = numbers.demand.tolist(), (numbers.prize * self.optional).tolist()
        if self.timed:
            takes = numbers.at_least(problem.service_time).tolist()
            ready = numbers.at_least(problem.ready).tolist()
        for s, source, window in self._visits:
            hours: dict[str, Any] = {}
            if self.timed:
                opens, closes = numbers.windows[s][min(window, len(numbers.windows[s]) - 1)]
                hours = {"tw_early": opens, "tw_late": closes, "service_duration": takes[s]}
                hours["release_time"] = min(ready[s], closes)
            client = pyvrp.Client(
                self._location[s, source],
                delivery=demand[s],
                prize=prize[s],
                required=not self.optional and s not in group_of,
                group=group_of.get(s),
                **hours,
            )
            clients.append(client)
        return clients

    def _vehicle_type(self, kind: list[int]) -> pyvrp.VehicleType:
        problem, numbers, v, n = self.problem, self.numbers, kind[0], self.problem.stations
        terminal, drive, earliest = self._loadings[v]
        reload_at = problem.reload_at[v] if problem.max_trips[v] > 1 else ()
        hours: dict[str, Any] = {}
        if self.timed:
            shift = np.array([[earliest, problem.shift[v, 1]]])
            hours["tw_early"], hours["tw_late"] = numbers.spans(shift)[0]
            closes = numbers.spans(problem.terminal_window)[terminal - n][1]
            hours["tw_early"] = min(hours["tw_early"], closes)
            hours["shift_duration"] = max(0, int(numbers.at_most(problem.max_duration[v] - drive)))
        if reload_at and problem.ready.any() and np.isfinite(problem.max_duration[v]):
            # With these three together, the library's local search can cycle without end.
            latest = hours["tw_early"] + hours.pop("shift_duration")
            hours["tw_late"] = min(hours["tw_late"], latest)
            self._remarks.add(BEGINS_AT_ONCE)
        return pyvrp.VehicleType(
            min(len(kind), n),
            capacity=numbers.capacity[v].tolist(),
            start_depot=terminal - n,
            end_depot=int(problem.end[v]) - n + self._has_hours * len(self._source_of),
            fixed_cost=numbers.cost_of_using(v, terminal),
            unit_distance_cost=int(numbers.factor[v]),
            profile=self._profile(v),
            reload_depots=[point - n for point in reload_at],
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
            legs[:, barred] = blocked
            if "terminals" in problem.rules:
                legs, drives = self._between_locations(legs), self._between_locations(drives)
                legs[self._changes_source()] = blocked
            np.fill_diagonal(legs, 0)
            self._matrices[0].append(legs)
            self._matrices[1].append(drives)
        return self._profiles[key]

    def _changes_source(self) -> Bools:
        """The legs to another kind's visit, and those that would skip the loading at a start."""
        problem, points, sources = self.problem, self._points, self._sources
        loads_at_start = np.isin(points, problem.start[~problem.starts_empty])
        barred = (points < problem.stations) | (loads_at_start[:, None] & (sources >= 0))
        for vehicle, loading in self._loadings.items():  # the way of an idle vehicle stays open
            barred[points == loading.terminal, points == problem.end[vehicle]] = False
        return np.asarray(barred & (sources[:, None] != sources))

    def _between_locations(self, matrix: Ints) -> Ints:
        return np.asarray(matrix[np.ix_(self._points, self._points)])

    def solution(self, routes: Routes) -> pyvrp.Solution:
        used = [
            pyvrp.Route(self.data, self._activities(v, routes[v]), number)
            for number, kind in enumerate(self._kinds)
            for v in kind
            if routes[v]
        ]
        return pyvrp.Solution(self.data, used)

    def _activities(self, vehicle: int, route: list[int]) -> list[pyvrp.Activity]:
        problem, kinds, n = self.problem, pyvrp.ActivityType, self.problem.stations
        terminal = self._loadings[vehicle].terminal
        route = route[1:] if problem.starts_empty[vehicle] else route
        activities = []
        for point, window in zip(
            route, windows_used(problem, vehicle, terminal, route), strict=True
        ):
            if point >= n:
                activities.append(pyvrp.Activity(kinds.DEPOT, (terminal := point) - n))
            else:
                visit = Visit(point, self._source_of[terminal - n], window)
                client = max(self._clients_of[point], key=lambda c: self._visits[c] == visit)
                activities.append(pyvrp.Activity(kinds.CLIENT, client))
        return activities

    def routes(self, solution: pyvrp.Solution) -> Routes:
        routes: Routes = [[] for _ in range(self.problem.vehicles)]
        free, n = [iter(kind) for kind in self._kinds], self.problem.stations
        for route in solution.routes():
            steps = route.schedule()  # much quicker than iterating over the route
            points = [self._visits[s.idx].station if s.is_client() else n + s.idx for s in steps]
            vehicle = next(free[route.vehicle_type()])
            routes[vehicle] = points[0 if self.problem.starts_empty[vehicle] else 1 : -1]
        return routes
