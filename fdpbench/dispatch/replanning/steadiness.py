"""Choosing among new plans so that a driver's day changes only for a gain."""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy.optimize import linear_sum_assignment

from ...contract.problem import Problem
from ...model.checker import check
from ...model.instance import Instance
from ...model.plan import Plan, Route
from ...model.ranking import Standing

Routes = dict[str, Route]
WORTH_A_CHANGE = 0.005
"""The share of a mean route's travel that changing one driver's day must gain."""


def steadiest(problem: Problem, start: Plan, candidates: Iterable[Plan]) -> Plan:
    """The best of the start and the candidates, when each changed route costs a little more."""
    instance, old = problem.instance, {route.vehicle: route for route in start.routes}
    price = WORTH_A_CHANGE * check(instance, start).travel / max(1, len(old))
    plans = [old]
    for candidate in candidates:
        if check(instance, candidate).feasible:
            plans.append(_where_it_gains(instance, old, matched(problem, old, candidate), price))
    best = min(plans, key=lambda routes: _worth(instance, old, routes, price).order)
    return Plan(tuple(best[vehicle.id] for vehicle in instance.vehicles if vehicle.id in best))


def _worth(instance: Instance, old: Routes, routes: Routes, price: float) -> Standing:
    standing = check(instance, Plan(tuple(routes.values()))).standing
    extra = price * sum(old.get(name) != routes.get(name) for name in old.keys() | routes.keys())
    return standing._replace(travel=standing.travel + extra, cost=standing.cost + extra)


def matched(problem: Problem, old: Routes, plan: Plan) -> Routes:
    """Among equal vehicles, each gets the new route that is most like its old one."""
    given, renamed = {route.vehicle: route for route in plan.routes}, {}
    for kind in problem.vehicle_kinds():
        names = [problem.instance.vehicles[vehicle].id for vehicle in kind]
        routes = [given[name] for name in names if name in given]
        owner = {stop: v for v, name in enumerate(names) if name in old for stop in old[name].stops}
        shared = np.zeros((len(routes), len(names)))
        for row, route in enumerate(routes):
            np.add.at(shared[row], [owner[stop] for stop in route.stops if stop in owner], 1)
        for row, column in zip(*linear_sum_assignment(shared, maximize=True), strict=True):
            renamed[names[column]] = Route.of(names[column], routes[row].steps)
    return renamed


def _where_it_gains(instance: Instance, old: Routes, new: Routes, price: float) -> Routes:
    """Each group of vehicles that trade stops among themselves changes, or stays, as one."""
    chosen: Routes = {}
    for group in _groups(old, new):
        before, after = ({name: r[name] for name in group if name in r} for r in (old, new))
        gains = before != after and _worth(instance, before, after, price).beats(
            _worth(instance, before, before, price)
        )
        chosen |= after if gains else before
    return chosen


def _groups(old: Routes, new: Routes) -> Iterator[list[str]]:
    groups = {name: [name] for name in (*old, *new)}
    owner = {stop: name for name, route in old.items() for stop in route.stops}
    for name, route in new.items():
        for other in (owner[stop] for stop in route.stops if stop in owner):
            if groups[other] is not groups[name]:
                joined = groups[name] + groups[other]
                groups |= dict.fromkeys(joined, joined)
    return (group for name, group in groups.items() if group[0] == name)
