"""The checker: the only code whose scores reach a user. No solver shares any of it."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from .instance import Instance, Vehicle, in_litres, millilitres
from .plan import Plan
from .ranking import Standing

BETA = 4


@dataclass(frozen=True)
class Score:
    """What a plan achieves, and every rule that it breaks."""

    stations: int
    served: int
    travel: float
    service: float
    violations: tuple[str, ...]
    unserved: tuple[str, ...]

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def cost(self) -> float:
        return self.travel + self.service

    @property
    def standing(self) -> Standing:
        return Standing(self.stations, self.served, self.travel, self.cost)

    @property
    def fitness(self) -> float:
        """The paper's Eq. 1."""
        return fitness_of(self.stations, self.served, self.cost)


def fitness_of(stations: int, served: int, cost: float) -> float:
    return cost / served * (1 + math.pow(stations - served, BETA)) if served else math.inf


def check(instance: Instance, plan: Plan) -> Score:
    """Score `plan`, and list in words each rule that it breaks."""
    vehicles = {vehicle.id: vehicle for vehicle in instance.vehicles}
    demand = {station.id: millilitres(station.demand) for station in instance.stations}
    violations = list(_unknown_and_repeated(instance, plan))
    legs: list[float] = []
    served: set[str] = set()
    for route in plan.routes:
        vehicle = vehicles.get(route.vehicle)
        stops = [stop for stop in route.stops if stop in demand]
        if vehicle is None or not stops:
            continue
        served.update(stops)
        load, capacity = sum(demand[stop] for stop in stops), millilitres(vehicle.capacity)
        if load > capacity:
            violations.append(
                f"vehicle {vehicle.id} carries {in_litres(load)}; "
                f"its capacity is {in_litres(capacity)}"
            )
        for tail, head, cost in route_legs(instance, vehicle, stops):
            legs.append(cost)
            if cost == math.inf:
                violations.append(f"vehicle {vehicle.id} cannot drive from {tail} to {head}")
    return Score(
        stations=len(demand),
        served=len(served),
        travel=math.fsum(legs),
        service=instance.service_rate * (sum(demand[stop] for stop in served) / 1000),
        violations=tuple(violations),
        unserved=tuple(station for station in demand if station not in served),
    )


def route_legs(
    instance: Instance, vehicle: Vehicle, stops: list[str]
) -> list[tuple[str, str, float]]:
    """Each leg of a route with stops, as (from, to, cost), depot legs included."""
    names, points = list(stops), [instance.station_point[stop] for stop in stops]
    if vehicle.start is not None:
        names, points = [vehicle.start, *names], [instance.depot_point[vehicle.start], *points]
    if vehicle.end is not None:
        names, points = [*names, vehicle.end], [*points, instance.depot_point[vehicle.end]]
    costs = instance.leg_costs[points[:-1], points[1:]].tolist()
    return list(zip(names[:-1], names[1:], costs, strict=True))


def _unknown_and_repeated(instance: Instance, plan: Plan) -> Iterator[str]:
    fleet = {vehicle.id for vehicle in instance.vehicles}
    for vehicle, routes in Counter(route.vehicle for route in plan.routes).items():
        if vehicle not in fleet:
            yield f"vehicle {vehicle} is not in the fleet"
        elif routes > 1:
            yield f"vehicle {vehicle} has {routes} routes; it may have one"
    visitors = defaultdict(list)
    for route in plan.routes:
        for stop in route.stops:
            if stop in instance.station_point:
                visitors[stop].append(route.vehicle)
            else:
                what = "a junction" if stop in instance.network.index else "not in the instance"
                yield f"vehicle {route.vehicle} stops at {stop}, which is {what}"
    for stop, by in visitors.items():
        if len(by) > 1:
            names = " and ".join(f"vehicle {vehicle}" for vehicle in dict.fromkeys(by))
            yield f"station {stop} is served {len(by)} times, by {names}"
