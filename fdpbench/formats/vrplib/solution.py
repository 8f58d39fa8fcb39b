"""VRPLIB solutions. Route k belongs to the k-th vehicle.

Stops count from 0: first the depots, then the stations. Without rules, all depots count as one.

A replanned day has one more line, `Record {...}`. It holds the whole plan by ids, because the
numbers shift when a station is added or deleted.
"""

import json
import re
from dataclasses import replace
from typing import NamedTuple

from ...errors import InputError, located
from ...messages.wording import quoted
from ...model.checker import check
from ...model.instance import Instance
from ...model.plan import Plan, Reload, Route, unpinned
from ...model.straight import StraightNetwork
from ..native.plan_json import VERSION, plan_in, route_objects
from ..native.record_json import record_objects, with_records
from ..plumbing import json_document as js

_ROUTE = re.compile(r"route\s*#?\s*([0-9]{1,9})\s*:([0-9\s]*)", re.IGNORECASE)
_COST = re.compile(r"cost\s*:?\s*([0-9]{1,30})(?:[.,]([0-9]{0,30}))?", re.IGNORECASE)
_RECORD = re.compile(r"^[ \t]*record[ \t]*(\{.*)$", re.IGNORECASE | re.MULTILINE)


class StatedCost(NamedTuple):
    value: float
    decimals: int

    def matches(self, travel: float) -> bool:
        """To the digits that it is stated with. Some families state a whole multiple of it.

        Theirs is a sum of rounded legs, so it may differ in its last digits.
        """
        if abs(travel - self.value) <= 0.5 * 10.0**-self.decimals + 1e-9 * travel:
            return True
        multiples = () if self.decimals else (10, 1000, 100_000)
        return any(
            abs(travel * multiple - self.value) <= 1e-6 * self.value for multiple in multiples
        )


def parse_sol(text: str, instance: Instance) -> tuple[Plan, StatedCost | None]:
    """Read here, because `vrplib` drops the routes' numbers, which a mixed fleet depends on."""
    if record := _RECORD.search(text):
        with located(f"line {text.count(chr(10), 0, record.start()) + 1}"):
            return _recorded(js.parse_object(record[1]), text), None
    routes, stated, steps = [], None, numbered(instance)
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if route := _ROUTE.fullmatch(line):
            routes.append((int(route[1]), _stops(route[2], steps, number)))
        elif cost := _COST.fullmatch(line):
            stated = StatedCost(float(f"{cost[1]}.{cost[2] or 0}"), len(cost[2] or ""))
        elif re.match(r"route\b|[0-9]", line, re.IGNORECASE):
            raise InputError(f"line {number}: expected 'Route #1: 4 2 7', but found {quoted(line)}")
    if not routes and stated is None:
        raise InputError("it has no line like 'Route #1: 4 2 7'")
    first = min([1, *(place for place, _ in routes)])
    fleet = dict(enumerate((vehicle.id for vehicle in instance.vehicles), first))
    plan = Plan(tuple(Route.of(fleet.get(k, f"#{k}"), stops) for k, stops in routes if stops))
    return plan, stated


def _recorded(document: js.Document, text: str) -> Plan:
    routes = filter(None, map(_ROUTE.fullmatch, map(str.strip, text.split("\n"))))
    if [" ".join(route[2].split()) for route in routes] != document.get("lines"):
        raise InputError(
            "the Route lines are no longer those of this record; to edit a replanned day, write it "
            "as .xlsx, .csv or .json"
        )
    return with_records(plan_in(document), document)


def numbered(instance: Instance) -> list[str | Reload | None]:
    """What each number in a route stands for."""
    network, depots = instance.network, {*filter(None, instance.depot_point)}
    if isinstance(network, StraightNetwork):
        depots |= {*network.nodes} - instance.station_point.keys()
    # Ids sort as numbers do, and alike wherever the instance was saved and read again.
    ordered = sorted(depots, key=lambda node: (len(node), node)) if instance.rules else []
    reloads: list[Reload | None] = [*map(Reload, ordered)] or [None]
    return [*reloads, *instance.station_point]


def _stops(text: str, steps: list[str | Reload | None], line: int) -> list[str | Reload]:
    found = []
    for stop in text.split():
        if len(stop) > 9 or int(stop) >= len(steps) or (step := steps[int(stop)]) is None:
            span = f"{int(steps[0] is None)} and {len(steps) - 1}"
            raise InputError(f"line {line}: stop {stop[:20]} is not between {span}")
        found.append(step)
    return found


def dump_sol(instance: Instance, plan: Plan) -> str:
    """Where vehicles differ, an idle one keeps its empty line, so that the numbers hold."""
    stops = {route.vehicle: route.steps for route in plan.routes}
    routes = [stops.get(vehicle.id, ()) for vehicle in instance.vehicles]
    alike = len({replace(vehicle, id="") for vehicle in instance.vehicles}) == 1
    if alike and "access" not in instance.rules:
        routes = [route for route in routes if route]
    numbers = {step: str(number) for number, step in enumerate(numbered(instance))}
    stated = [[numbers[step] for step in unpinned(route) if step in numbers] for route in routes]
    lines = [" ".join([f"Route #{number}:", *own]) for number, own in enumerate(stated, 1)]
    cost = f"{check(instance, plan).travel:.6f}".rstrip("0").rstrip(".")
    record = [] if plan.now is None else [_record_line(plan, stated)]
    return "\n".join([*lines, f"Cost {cost}", *record]) + "\n"


def _record_line(plan: Plan, stated: list[list[str]]) -> str:
    document = {
        "version": VERSION,
        "lines": [" ".join(own) for own in stated],
        "routes": route_objects(plan),
        "record": record_objects(plan),
    }
    # Other programs take any line with the word Route for a route, and an id may hold that word.
    return "Record " + json.dumps(document).replace("Route", "\\u0052oute")
