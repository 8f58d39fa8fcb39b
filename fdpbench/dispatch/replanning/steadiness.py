"""Choosing among new plans so that a driver's day changes only for a gain."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from ...contract.problem import Problem
from ...model.instance import Instance
from ...model.plan import Plan
from ...model.ranking import exceeds
from ...model.rules.priorities import PRIORITIES
from .tanker import Days, Steps, Tanker, stops_in

_DEARER = 4
"""Beyond one driver in three, each further call costs this many times the price."""


class Worth(NamedTuple):
    served: tuple[int, ...]
    """By priority, the highest first."""
    cost: float

    def beats(self, other: "Worth") -> bool:
        if self.served != other.served:
            return self.served > other.served
        return exceeds(other.cost, self.cost)


class Steadiness:
    """The ranking of plans, with a price for each driver who must be rung."""

    def __init__(
        self,
        instance: Instance,
        tankers: Mapping[str, Tanker],
        told: Days,
        price: float,
        drivers: int,
    ) -> None:
        """`told` has the steps of each driver who need not be rung anyway."""
        self.instance, self.tankers = instance, tankers
        self._told, self.price, self._few_calls = told, price, max(2, drivers // 3)

    def is_changed(self, name: str, steps: Steps) -> bool:
        return self._told.get(name) != steps

    def is_better(self, new: Days, old: Days) -> bool:
        names = [name for name in old if new[name] != old[name]]
        return self._worth(new, names).beats(self._worth(old, names))

    def _worth(self, days: Days, names: Collection[str]) -> Worth:
        """Of these tankers' part in the plan, with the price of all calls."""
        stations, points = self.instance.stations, self.instance.station_point
        served = [stations[points[stop]] for name in names for stop in stops_in(days[name])]
        counts = Counter(station.priority for station in served)
        cost = self.instance.service_rate * sum(station.demand for station in served)
        cost += sum(self.tankers[name].travel(days[name]) for name in names)
        calls = sum(self.is_changed(name, steps) for name, steps in days.items())
        cost += self.price * (calls + (_DEARER - 1) * max(0, calls - self._few_calls))
        return Worth(tuple(counts[priority] for priority in PRIORITIES), cost)

    def where_it_gains(self, days: Days, new: Days) -> Days:
        """Each group of tankers that trade stops among themselves changes, or stays, as one."""
        for group in [*_groups(days, new)]:
            trial = days | {name: new[name] for name in group}
            if self.is_better(trial, days) and all(
                self.tankers[n].can_drive(new[n]) for n in group
            ):
                days = trial
        return days


def _groups(old: Days, new: Days) -> Iterator[list[str]]:
    groups = {name: [name] for name in new if new[name] != old[name]}
    owner = {stop: name for name in groups for stop in stops_in(old[name])}
    for name in list(groups):
        for other in (owner[stop] for stop in stops_in(new[name]) if stop in owner):
            if groups[other] is not groups[name]:
                joined = groups[name] + groups[other]
                groups |= dict.fromkeys(joined, joined)
    return (group for name, group in groups.items() if group[0] == name)


def matched(problem: Problem, old: Days, plan: Plan) -> Days:
    """Among equal vehicles, each gets the new route that is most like its old one."""
    given, renamed = {route.vehicle: route for route in plan.routes}, {}
    for kind in problem.vehicle_kinds():
        names = [problem.instance.vehicles[vehicle].id for vehicle in kind]
        routes = [given[name] for name in names if name in given]
        owner = {stop: v for v, name in enumerate(names) for stop in stops_in(old.get(name, ()))}
        shared = np.zeros((len(routes), len(names)))
        for row, route in enumerate(routes):
            np.add.at(shared[row], [owner[stop] for stop in route.stops if stop in owner], 1)
        for row, column in zip(*linear_sum_assignment(shared, maximize=True), strict=True):
            renamed[names[column]] = routes[row].steps
    return renamed
