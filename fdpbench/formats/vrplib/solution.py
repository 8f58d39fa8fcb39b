"""VRPLIB solutions. Route k belongs to the k-th vehicle, and stop k is the k-th station."""

import re
from typing import NamedTuple

from ...errors import InputError
from ...messages.wording import quoted
from ...model.checker import check
from ...model.instance import Instance
from ...model.plan import Plan, Route

_ROUTE = re.compile(r"route\s*#?\s*([0-9]{1,9})\s*:([0-9\s]*)", re.IGNORECASE)
_COST = re.compile(r"cost\s*:?\s*([0-9]{1,30})(?:[.,]([0-9]{0,30}))?", re.IGNORECASE)


class StatedCost(NamedTuple):
    value: float
    decimals: int

    def matches(self, travel: float) -> bool:
        """To the digits that it is stated with."""
        return abs(travel - self.value) <= 0.5 * 10.0**-self.decimals + 1e-9 * travel


def parse_sol(text: str, instance: Instance) -> tuple[Plan, StatedCost | None]:
    """Read here, because `vrplib` drops the routes' numbers, which a mixed fleet depends on."""
    routes, stated = [], None
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if route := _ROUTE.fullmatch(line):
            routes.append((int(route[1]), _stops(route[2], instance, number)))
        elif cost := _COST.fullmatch(line):
            stated = StatedCost(float(f"{cost[1]}.{cost[2] or 0}"), len(cost[2] or ""))
        elif re.match(r"route\b|[0-9]", line, re.IGNORECASE):
            raise InputError(f"line {number}: expected 'Route #1: 4 2 7', but found {quoted(line)}")
    if not routes and stated is None:
        raise InputError("it has no line like 'Route #1: 4 2 7'")
    first = min([1, *(place for place, _ in routes)])
    fleet = dict(enumerate((vehicle.id for vehicle in instance.vehicles), first))
    plan = Plan(tuple(Route(fleet.get(k, f"#{k}"), stops) for k, stops in routes if stops))
    return plan, stated


def _stops(text: str, instance: Instance, line: int) -> tuple[str, ...]:
    stations = instance.stations
    for stop in text.split():
        if len(stop) > 9 or not 1 <= int(stop) <= len(stations):
            raise InputError(f"line {line}: stop {stop[:20]} is not between 1 and {len(stations)}")
    return tuple(stations[int(stop) - 1].id for stop in text.split())


def dump_sol(instance: Instance, plan: Plan) -> str:
    """Where vehicles differ, an idle one keeps its empty line, so that the numbers hold."""
    stops = {route.vehicle: route.stops for route in plan.routes}
    routes = [stops.get(vehicle.id, ()) for vehicle in instance.vehicles]
    if len({(v.capacity, v.start, v.end) for v in instance.vehicles}) == 1:
        routes = [route for route in routes if route]
    lines = [
        " ".join([f"Route #{number}:", *(str(instance.station_point[s] + 1) for s in route)])
        for number, route in enumerate(routes, 1)
    ]
    cost = f"{check(instance, plan).travel:.6f}".rstrip("0").rstrip(".")
    return "\n".join([*lines, f"Cost {cost}"]) + "\n"
