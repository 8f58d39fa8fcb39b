"""Setting the search up for a problem, and steering it from Python."""

import math

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Routes, Run
from fdpbench.model.arrays import Floats, Ints
from fdpbench.model.straight import StraightNetwork

from ...common.compiled import new_rng
from ...common.records import new_records
from ...common.reference import by_reference
from ...common.rules import POINT, Rules, new_rules
from ...common.scales import most_travel, typical_leg, typical_order
from ..neighbours import nearest
from ..schedule import QUENCH, QUENCH_FROM, Annealer
from ..settings import TripSettings
from .annealing import anneal, construct, recount, return_to_incumbent
from .fleet_trials import FleetTrials, TrialsFromAPlan
from .records import Kind, Place, Route, StepSettings, Stop, Totals
from .state import INCUMBENT, NOBODY, State

_FIRST_BATCH = 16
_TRYING_FOR_MORE = 0.6
"""After this share of a cooling, the search settles for the stations that it can serve."""


class TripSearch(Annealer):
    totals: Totals

    def __init__(self, problem: Problem, settings: TripSettings, run: Run) -> None:
        super().__init__(settings, run, problem.stations)
        rules, self._problem = new_rules(problem), problem
        self._servable = np.flatnonzero(rules.allowed.any(axis=0))
        self.state = state = _new_state(problem, rules, self._servable, run.seed)
        self.totals, self._settings = state.totals[0], state.settings[0]
        self._keys, self._places = _orderings(problem), new_records(Place)
        self._leg = typical_leg(problem) * (float(problem.cost_factor.mean()) or 1.0)
        self._returns_from = 0.0 if run.start else settings.returns_from
        self._configure(settings)
        self.totals.most_used = problem.vehicles
        self._begin_from(run.start or [])
        self._construct()
        served = max(1, self.served)
        mean_cost = (self.totals.best_cost - state.routes["service"].sum()) / served
        self.scale = math.sqrt(self._leg * max(self._leg, mean_cost))
        self._settings.reach = 2 * self.scale

    def best_routes(self) -> list[list[int]]:
        sizes = self.state.routes["best_count"].tolist()
        return [self.state.points[INCUMBENT, v, :size].tolist() for v, size in enumerate(sizes)]

    def search(self) -> None:
        while self._problem.most_served() and not self.run.exhausted(self.steps):
            self._cool_once()

    def _cool_once(self) -> None:
        trials, more, self.temperature_factor = (
            FleetTrials(self._problem, self.state, self._places),
            True,
            1.0,
        )
        if start := self.run.start:
            trials = TrialsFromAPlan(self._problem, self.state, self._places, sum(map(bool, start)))
        self._aim(more)
        for progress in self.cool():
            trials.advance(progress)
            if more and progress > _TRYING_FOR_MORE and self.served < len(self._servable):
                return_to_incumbent(self.state)
                self._aim(more := False)
            elif progress > QUENCH_FROM and self.temperature_factor == 1:
                return_to_incumbent(self.state)
                self.temperature_factor = QUENCH
            elif progress > self._returns_from and not trials.on_trial and self.is_due_to_return():
                return_to_incumbent(self.state)

    def _aim(self, more: bool) -> None:
        """With `more`, stations take turns at being unassigned. Else none may be left out."""
        self._settings.penalty_growth = self._penalty_growth if more else 1.0
        self.state.stops["penalty"] = self._settings.most_unassigned_penalty
        if more:
            self.state.stops["penalty"] = self.scale + self._problem.service + self._alone
        recount(self.state)

    def _anneal(self, temperature: float, steps: int) -> None:
        anneal(self.state, self._keys, self._places, temperature, steps)

    def _configure(self, given: TripSettings) -> None:
        problem, own = self._problem, self._settings
        own.string, own.strings, own.removed = given.string, given.strings, given.removed
        own.split, own.depth = given.split, given.depth
        own.places, own.blink = given.places, given.blink
        own.chains, own.swaps, own.fresh = given.chains, given.swaps, given.fresh
        own.feasible = given.feasible
        self._penalty_growth, own.longest = given.penalty_growth, _longest_route(problem)
        own.reloads = "reloads" in problem.rules
        own.larger = len(np.unique(problem.capacity)) > 1
        network = problem.instance.network
        own.detours_only_add = problem.instance.legs == "shortest" or isinstance(
            network, StraightNetwork
        )
        dearest = most_travel(problem) + problem.service.sum()
        own.most_unassigned_penalty = 4 * dearest + self._leg
        unit = np.gcd.reduce(np.r_[problem.demand, problem.capacity])
        own.least_overload_penalty = 1e-3 * self._leg / typical_order(problem.demand)
        own.most_overload_penalty = 4 * own.most_unassigned_penalty / unit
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
            self.state.stops["round_trip"] = problem.cost_factor.min() * nearest_terminal

    def _begin_from(self, routes: Routes) -> None:
        for vehicle, route in enumerate(routes):
            self.state.points[INCUMBENT, vehicle, : len(route)] = route
            self.state.routes["best_count"][vehicle] = len(route)
        return_to_incumbent(self.state)
        self.totals.best_served = len(self._servable) - self.totals.unassigned
        self.totals.best_cost = self.totals.cost

    def _construct(self) -> None:
        """The hardest stations first, with no overload."""
        state, left = (
            self.state,
            self._servable[self.state.stops["vehicle"][self._servable] == NOBODY],
        )
        order = np.lexsort(self._keys[[_LARGEST, _TIGHTEST]][:, left])
        state.stops["penalty"] = self._settings.most_unassigned_penalty
        self.totals.overload_penalty = self._settings.most_overload_penalty
        for batch in np.array_split(left[order], 1 + len(order) // _FIRST_BATCH):
            state.removed[: len(batch)], self.totals.removed = batch, len(batch)
            construct(state, self._places, NOBODY)
        self.totals.overload_penalty = 1e4 * self._settings.least_overload_penalty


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


def _new_state(problem: Problem, rules: Rules, servable: Ints, seed: int) -> State:
    n, kinds = problem.stations, problem.vehicle_kinds()
    groups, members = (
        new_records(Kind, len(kinds)),
        np.zeros((len(kinds), max(map(len, kinds))), int),
    )
    for number, kind in enumerate(kinds):
        groups[number].example, groups[number].idle = kind[0], len(kind)
        members[number, : len(kind)] = kind
    stops = new_records(Stop, n)
    stops["vehicle"] = stops["slot"] = NOBODY
    state = State(
        rules=rules,
        stops=stops,
        routes=new_records(Route, problem.vehicles),
        points=np.zeros((3, problem.vehicles, 2 * _longest_route(problem) + 4), POINT),
        near=nearest(problem)[0],
        kinds=groups,
        members=members,
        servable=servable.astype(np.uint32),
        touched=np.zeros(problem.vehicles, np.uint32),
        removed=np.zeros(n, np.uint32),
        unassigned=np.zeros(n, np.uint32),
        stale=np.zeros(problem.vehicles, np.uint32),
        trip_ends=np.zeros(n + 1, np.uint32),
        totals=new_records(Totals),
        settings=new_records(StepSettings),
        rng=new_rng(seed),
    )
    return by_reference(state)
