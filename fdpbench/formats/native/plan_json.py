"""The `fdp-plan` format."""

from collections.abc import Sequence
from typing import Any

from ...errors import InputError
from ...messages.wording import suggestion
from ...model.itinerary import Call, Itinerary
from ...model.limits import require_amount
from ...model.plan import Plan, Reload, Route
from ...model.rules.times import LATEST
from ..plumbing import json_document as js
from ..plumbing.json_document import Document
from .rule_keys import as_json

FORMAT, VERSION = "fdp-plan", 2
_KEYS = ("vehicle", "stops", "reload", "loads_at", "loading", "load")


def parse_plan(text: str, as_timed: bool = False) -> Plan:
    """`as_timed`, each loading without a pin gets the minute that the file's timetable gives."""
    plan = plan_in(document := js.parse_document(text, FORMAT, VERSION))
    begins: dict[tuple[str, float], float] = {}

    def read_call(call: Document) -> None:
        if call.get("action") == "load":
            begins[js.text(call, "vehicle"), js.number(call, "trip")] = js.number(call, "begins")

    def timed(route: Route) -> Route:
        trips = [
            trip
            if trip.loads_at is not None
            else trip._replace(loads_at=begins.get((route.vehicle, n)))
            for n, trip in enumerate(route.trips, 1)
        ]
        return Route.of_trips(route.vehicle, trips, route.starts_empty)

    if not (as_timed and document.get("timetable")):
        return plan
    js.for_each(document, "timetable", read_call)
    return Plan(tuple(map(timed, plan.routes)))


def plan_in(document: Document) -> Plan:
    """The plan under the key `routes`. Any other key is passed over."""
    routes: list[Route] = []
    plain = js.number(document, "version") == 1

    def read_step(step: Any) -> str | Reload:
        if not isinstance(step, dict):
            return js.as_text(step, "a stop")
        if plain:
            raise InputError('a stop is an object; a reload needs "version": 2')
        _mention_slips(step)
        return Reload(js.text(step, "reload"), _pin(step))

    def read_route(item: Document) -> None:
        if plain:
            js.mention_unknown({"loads_at"} & item.keys(), (), "the plan", {"loads_at": 2})
        _mention_slips(item)
        steps = map(read_step, js.items(item, "stops"))
        routes.append(Route.of(js.text(item, "vehicle"), steps, None if plain else _pin(item)))

    js.for_each(document, "routes", read_route)
    return Plan(tuple(routes))


def _mention_slips(item: Document) -> None:
    slips = {key for key in item if key not in _KEYS and suggestion(key, ["loads_at"])}
    js.mention_unknown(slips, ["loads_at"], "the plan")


def _pin(item: Document) -> float | None:
    minute = js.optional_number(item, "loads_at")
    require_amount('"loads_at"', minute or 0, LATEST)
    return minute


def step_objects(route: Route) -> list[object]:
    return [
        {"reload": step.at, **_pinned(step.loads_at)} if isinstance(step, Reload) else step
        for step in route.steps
    ]


def _pinned(minute: float | None) -> Document:
    return {} if minute is None else {"loads_at": js.plain(minute)}


def route_objects(plan: Plan) -> list[Document]:
    return [
        {"vehicle": route.vehicle, **_pinned(route.loads_at), "stops": step_objects(route)}
        for route in plan.routes
    ]


def itinerary_objects(days: Sequence[Itinerary]) -> Document:
    """The keys `loading` and `timetable`, which are for people: the checker does not read them."""

    def plain(row: Any) -> Document:
        return {
            k: js.plain(round(v, 6)) if isinstance(v, float) else v
            for k, v in row._asdict().items()
        }

    def window(day: Itinerary, call: Call) -> Document:
        if call.action == "unload" and call.place in day.windows:
            return {"window": as_json(day.windows[str(call.place)])}
        return {}

    return {
        "loading": [
            {"vehicle": day.vehicle, "trip": trip, **plain(fill)}
            for day in days
            for trip, fills in enumerate(day.loading, 1)
            for fill in fills or ()
        ],
        "timetable": [
            {"vehicle": day.vehicle, **plain(call), **window(day, call)}
            for day in days
            for call in day.timetable
        ],
    }


def dump_plan(plan: Plan, days: Sequence[Itinerary] = (), **about: object) -> str:
    simple = not any(route.reloads or route.loads_at is not None for route in plan.routes)
    header = {"format": FORMAT, "version": 1 if simple else 2}
    worked_out = itinerary_objects(days) if days else {}
    return js.dump_document({**header, **about, "routes": route_objects(plan), **worked_out})
