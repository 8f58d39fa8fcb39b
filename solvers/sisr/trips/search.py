"""Setting the search up for a problem, and steering it from Python."""

import math

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Routes, Run
from fdpbench.model.arrays import Floats, Ints
from fdpbench.model.straight import StraightNetwork

from ...common.compiled import new_rng
from ...common.reference import by_reference
from ...common.rules import POINT, Rules, new_rules, record
from ...common.scales import most_travel, typical_leg, typical_order
from ..neighbours import nearest
from ..schedule import QUENCH, QUENCH_FROM, Annealer
from ..settings import TripSettings
from .annealing import anneal, construct, recount, return_to_best
from .fleet_trials import FleetTrials, TrialsFromAPlan
from .places import PLACE
from .state import BEST, ENDS, FIRST_MEMBER, NOBODY, REMOVED, ROUTE, SERVABLE, STOP, TALLY, Day

SETTINGS = record(
    "servable longest strings places blink reloads larger detours_only_add",
    "string removed split depth mean_trip chains swaps fresh reach feasible least_price most_price "
    "urge most_absence",
)
_FIRST_BATCH = 16
_TRYING_FOR_MORE = 0.6
"""After this share of a cooling, the search settles for the stations that it can serve."""


class TripSearch(Annealer):
    def __init__(self, problem: Problem, settings: TripSettings, run: Run) -> None:
        super().__init__(settings, run, problem.stations)
        rules, self._problem = new_rules(problem), problem
        self._servable = np.flatnonzero(rules.allowed.any(axis=0))
        self.day = day = _new_day(problem, rules, self._servable, run.seed)
        self.tally, self._settings = day.tally[0], day.settings[0]
        self._keys, self._places = _orderings(problem), np.zeros(1, PLACE)
        self._leg = typical_leg(problem) * (float(problem.cost_factor.mean()) or 1.0)
        self._returns_from = 0.0 if run.start else settings.returns_from
        self._configure(settings)
        self.tally["most_used"] = problem.vehicles
        self._begin_from(run.start or [])
        self._construct()
        served = max(1, self.served)
        mean_cost = (self.tally["best_cost"] - day.routes["service"].sum()) / served
        self.scale = math.sqrt(self._leg * max(self._leg, mean_cost))
        self._settings["reach"] = 2 * self.scale

    def best_routes(self) -> list[list[int]]:
        sizes = self.day.routes["best_size"].tolist()
        return [self.day.points[BEST, v, :size].tolist() for v, size in enumerate(sizes)]

    def search(self) -> None:
        while self._problem.most_served() and not self.run.exhausted(self.steps):
            self._cool_once()

    def _cool_once(self) -> None:
        trials, more, self.chill = FleetTrials(self._problem, self.day, self._places), True, 1.0
        if start := self.run.start:
            trials = TrialsFromAPlan(self._problem, self.day, self._places, sum(map(bool, start)))
        self._aim(more)
        for progress in self.cool():
            trials.advance(progress)
            if more and progress > _TRYING_FOR_MORE and self.served < len(self._servable):
                return_to_best(self.day)
                self._aim(more := False)
            elif progress > QUENCH_FROM and self.chill == 1:
                return_to_best(self.day)
                self.chill = QUENCH
            elif progress > self._returns_from and not trials.on_trial and self.is_due_to_return():
                return_to_best(self.day)

    def _aim(self, more: bool) -> None:
        """With `more`, stations take turns at waiting, until all are served. Else none may wait."""
        self._settings["urge"] = self._urge if more else 1.0
        self.day.stops["price"] = self._settings["most_absence"]
        if more:
            self.day.stops["price"] = self.scale + self._problem.service + self._alone
        recount(self.day)

    def _anneal(self, temperature: float, steps: int) -> None:
        anneal(self.day, self._keys, self._places, temperature, steps)

    def _configure(self, given: TripSettings) -> None:
        problem, own = self._problem, self._settings
        for name in (
            "string",
            "strings",
            "removed",
            "split",
            "depth",
            "places",
            "chains",
            "feasible",
            "swaps",
            "fresh",
            "blink",
        ):
            own[name] = getattr(given, name)
        self._urge, own["longest"] = given.urge, _longest_route(problem)
        own["servable"], own["reloads"] = len(self._servable), "reloads" in problem.rules
        own["larger"] = len(np.unique(problem.capacity)) > 1
        network = problem.instance.network
        own["detours_only_add"] = problem.instance.legs == "shortest" or isinstance(
            network, StraightNetwork
        )
        dearest = most_travel(problem) + problem.service.sum()
        own["most_absence"] = 4 * dearest + self._leg
        unit = np.gcd.reduce(np.r_[problem.demand, problem.capacity])
        own["least_price"] = 1e-3 * self._leg / typical_order(problem.demand)
        own["most_price"] = 4 * own["most_absence"] / unit
        n = problem.stations
        there = problem.legs[np.unique(problem.start), :n].min(axis=0)
        back = problem.legs[:n, np.unique(problem.end)].min(axis=1)
        self._alone = (
            np.nan_to_num(there + back, posinf=0) * problem.cost_factor.max()
            + problem.fixed_cost.max()
        )
        terminals = sorted({point for points in problem.reload_at for point in points})
        if terminals:
            nearest_terminal = np.nan_to_num(problem.legs[terminals, :n].min(axis=0), posinf=0)
            self.day.stops["round_trip"] = problem.cost_factor.min() * nearest_terminal

    def _begin_from(self, routes: Routes) -> None:
        for vehicle, route in enumerate(routes):
            self.day.points[BEST, vehicle, : len(route)] = route
            self.day.routes["best_size"][vehicle] = len(route)
        return_to_best(self.day)
        self.tally["best_served"] = len(self._servable) - self.tally["waiting"]
        self.tally["best_cost"] = self.tally["cost"]

    def _construct(self) -> None:
        """The hardest stations first, with no overload."""
        day, left = self.day, self._servable[self.day.stops["vehicle"][self._servable] == NOBODY]
        order = np.lexsort(self._keys[[_LARGEST, _TIGHTEST]][:, left])
        day.stops["price"] = self._settings["most_absence"]
        self.tally["price"] = self._settings["most_price"]
        for batch in np.array_split(left[order], 1 + len(order) // _FIRST_BATCH):
            day.lists[REMOVED, : len(batch)], self.tally["removed"] = batch, len(batch)
            construct(day, self._places, NOBODY)
        self.tally["price"] = 1e4 * self._settings["least_price"]


_LARGEST, _TIGHTEST = 4, 11


def _orderings(problem: Problem) -> Floats:
    """Rows of sort keys, each as often as it should be drawn. A row of zeros is a random order."""
    n = problem.stations
    far = problem.legs[np.unique(problem.start), :n].min(axis=0)
    opens, closes = np.minimum(problem.window, 1e12).T
    rows = [*[np.zeros(n)] * 4, *[-problem.demand] * 4, -far, -far, far, closes - opens]
    return np.array(rows + [closes - opens, opens, -closes] * ("times" in problem.rules), float)


def _longest_route(problem: Problem) -> int:
    """In points, with room for some overload. An exchange may join two such routes."""
    smallest = np.cumsum(np.sort(problem.demand), dtype=float)
    most = (problem.capacity * problem.max_trips.astype(float)).max()
    stops = min(problem.stations, 2 + int(np.searchsorted(smallest, 1.5 * most, side="right")))
    return stops + min(stops, int(problem.max_trips.max())) + 2


def _new_day(problem: Problem, rules: Rules, servable: Ints, seed: int) -> Day:
    n, kinds = problem.stations, problem.vehicle_kinds()
    fleet = np.zeros((len(kinds), FIRST_MEMBER + max(map(len, kinds))), np.int64)
    for row, kind in zip(fleet, kinds, strict=True):
        row[:] = kind[0]
        row[: FIRST_MEMBER + len(kind)] = len(kind), len(kind), *kind
    lists = np.zeros((ENDS + 1, 2 * max(n, problem.vehicles) + 2), np.uint32)
    lists[SERVABLE, : len(servable)] = servable
    stops = np.zeros(n, STOP)
    stops["vehicle"] = stops["waiting"] = NOBODY
    points = np.zeros((3, problem.vehicles, 2 * _longest_route(problem) + 4), POINT)
    state = stops, np.zeros(problem.vehicles, ROUTE), points, nearest(problem)[0], fleet, lists
    return by_reference(
        Day(rules, *state, np.zeros(1, TALLY), np.zeros(1, SETTINGS), new_rng(seed))
    )
