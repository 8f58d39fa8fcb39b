"""Sharing the search between cores: each anneals a region, a group of routes near one another.

A round divides the routes, the idle vehicles and the unassigned stations afresh. Each region has a
state of its own, in which all other stations and vehicles are absent, so the threads write to
nothing that they share. After the round the regions' plans are put together again.
"""

from concurrent.futures import ThreadPoolExecutor
from copy import copy
from statistics import geometric_mean

import numpy as np

from fdpbench.contract.solver import Run
from fdpbench.model.arrays import Bools, Ints

from ...common.records import copied
from ...common.reference import by_reference, by_value
from .annealing import anneal, load_plan
from .state import CURRENT, INCUMBENT, NOBODY, State

SECONDS_PER_ROUND = 0.04
_LEAST_ROUTES, _LEAST_STEPS = 6, 100
"""For each region."""
_SHARED = "rules", "worth", "weights", "near", "orderings", "members"
"""The fields of a state that no step changes, apart from the scratch space of the rules."""
_NO_INCUMBENT = -1
_STUCK_FACTOR = 2.0
"""The overload penalty rises by this after a round in which some region stayed overloaded."""


class Regions:
    def __init__(self, whole: State, run: Run) -> None:
        self._whole, self._cores, self._timed = whole, run.cores, run.time_limit is not None
        self._rng = np.random.default_rng(run.seed)
        self._states: list[State] = []

    def are_worthwhile(self, steps: int) -> bool:
        return self._count(steps) > 1

    def anneal(self, temperature: float, steps: int) -> None:
        """One round, whose `steps` the regions share."""
        count, totals = self._count(steps), self._whole.totals[0]
        while len(self._states) < count:
            self._states.append(self._new_state())
        regions = self._states[:count]
        of_vehicle, of_station = self._divide(count)
        openings = self._deal(max(0, totals.most_used - totals.used), count)
        for region in regions:
            region.totals[0].sweep = int(self._rng.integers(2**31))
        halt = np.zeros(1, bool)

        def work(number: int) -> None:
            region = regions[number]
            self._enter(region, of_vehicle == number, of_station == number)
            region.totals[0].most_used = region.totals[0].used + (openings == number).sum()
            anneal(region, temperature, (steps + number) // count, halt)
            if self._timed:
                halt[0] = True  # so that no core waits for a slower one

        with ThreadPoolExecutor(count) as threads:
            list(threads.map(work, range(count)))  # reading the results raises any failure
        self._unite(regions, of_vehicle, of_station)

    def _count(self, steps: int) -> int:
        routes = int(self._whole.totals[0].used)
        return min(self._cores, routes // _LEAST_ROUTES, steps // _LEAST_STEPS)

    def _new_state(self) -> State:
        fields, holds = by_value(self._whole), self._whole.rules.holds
        own = {name: copy(value) for name, value in fields._asdict().items() if name not in _SHARED}
        holds = holds._replace(
            memo=holds.memo.copy(), items=holds.items.copy(), progress=holds.progress.copy()
        )
        further = fields.rules.further
        if further is not None:
            further = further._replace(calls=copied(further.calls))
        state = fields._replace(rules=fields.rules._replace(holds=holds, further=further), **own)
        state.rng[:] = self._rng.integers(2**63)
        return by_reference(state)

    def _deal(self, things: int, count: int) -> Ints:
        """A region for each thing, at random but in even shares."""
        return self._rng.permutation((np.arange(things) + self._rng.integers(count)) % count)

    def _divide(self, count: int) -> tuple[Ints, Ints]:
        """The region of each vehicle, and that of each station: NOBODY if it is not servable."""
        whole, fleet = self._whole, len(self._whole.routes)
        vehicles = whole.stops["vehicle"][whole.servable]
        # A unit is what stays together: a route, or an unassigned station.
        units = np.where(vehicles == NOBODY, fleet + np.arange(len(vehicles)), vehicles)
        of_unit = self._deal(fleet + len(vehicles), count)
        self._bisect(whole.servable, units, range(count), of_unit)
        of_station = np.full(len(whole.stops), NOBODY)
        of_station[whole.servable] = of_unit[units]
        return of_unit[:fleet], of_station

    def _bisect(self, stations: Ints, units: Ints, regions: range, of_unit: Ints) -> None:
        """Sort the units by how much nearer they are to one random station than to another."""
        if len(regions) == 1:
            of_unit[units] = regions[0]
            return
        poles = self._whole.rules.legs[self._rng.choice(stations, 2, replace=False)][:, stations]
        one, other = np.nan_to_num(poles, posinf=0)
        _, unit_of, sizes = np.unique(units, return_inverse=True, return_counts=True)
        order = np.argsort(np.bincount(unit_of, one - other) / sizes, kind="stable")
        half = len(regions) // 2
        cut = np.searchsorted(np.cumsum(sizes[order]), len(stations) * half / len(regions))
        cut = np.clip(cut, half, len(order) - (len(regions) - half))  # a unit for each region
        first = np.isin(unit_of, order[:cut])
        self._bisect(stations[first], units[first], regions[:half], of_unit)
        self._bisect(stations[~first], units[~first], regions[half:], of_unit)

    def _enter(self, region: State, vehicles: Bools, stations: Bools) -> None:
        """Give the region its part of the whole plan, and the penalties that are in force."""
        whole, totals = self._whole, region.totals[0]
        np.copyto(np.asarray(region.settings), np.asarray(whole.settings))
        region.stops["penalty"] = whole.stops["penalty"]
        totals.overload_penalty = whole.totals[0].overload_penalty
        totals.lateness_penalty = whole.totals[0].lateness_penalty
        totals.reload_penalty = whole.totals[0].reload_penalty
        totals.steps = totals.feasible_steps = totals.punctual_steps = 0
        totals.servable, totals.best_worth = int(stations.sum()), _NO_INCUMBENT
        region.servable[: totals.servable] = whole.servable[stations[whole.servable]]
        region.routes["foreign"] = ~vehicles
        counts = np.where(vehicles, whole.routes["count"], 0)
        load_plan(region, whole.points[CURRENT], counts)
        idle_kinds = whole.rules.tankers["kind"][vehicles & (counts == 0)]
        region.kinds["idle"] = np.bincount(idle_kinds, minlength=len(region.kinds))

    def _unite(self, regions: list[State], of_vehicle: Ints, of_station: Ints) -> None:
        """The regions' incumbents together may make a new one. Their current plans go on."""
        whole, totals = self._whole, self._whole.totals[0]
        parts = [region.totals[0] for region in regions]
        totals.steps += sum(part.steps for part in parts)
        totals.overload_penalty = geometric_mean(part.overload_penalty for part in parts)
        totals.lateness_penalty = geometric_mean(part.lateness_penalty for part in parts)
        if any(part.overload and part.best_worth == _NO_INCUMBENT for part in parts):
            most = whole.settings[0].most_overload_penalty
            totals.overload_penalty = min(_STUCK_FACTOR * totals.overload_penalty, most)
        for number, region in enumerate(regions):
            np.copyto(whole.stops["penalty"], region.stops["penalty"], where=of_station == number)
        if all(part.best_worth != _NO_INCUMBENT for part in parts):
            self._load(regions, of_vehicle, INCUMBENT, "best_count")
        self._load(regions, of_vehicle, CURRENT, "count")

    def _load(self, regions: list[State], of_vehicle: Ints, layer: int, count: str) -> None:
        points, counts = np.empty_like(self._whole.points[layer]), np.empty_like(of_vehicle)
        for number, region in enumerate(regions):
            own = of_vehicle == number
            points[own], counts[own] = region.points[layer, own], region.routes[count][own]
        load_plan(self._whole, points, counts)
