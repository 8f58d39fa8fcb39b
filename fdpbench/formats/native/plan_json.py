"""The `fdp-plan` format."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...messages.wording import suggestion
from ...model.calls import Call, Cargo, Entry
from ...model.itinerary import Itinerary
from ...model.limits import require_amount
from ...model.litres import millilitres
from ...model.plan import Plan, Reload, Route
from ...model.rules.compartments import Fill
from ...model.rules.times import LATEST
from ..plumbing import json_document as js
from ..plumbing.json_document import Document
from .record_json import (
    call_in,
    cargo_object,
    fill_in,
    numbered_by_trip,
    record_objects,
    with_records,
)
from .rule_keys import as_json

FORMAT, VERSION = "fdp-plan", 3
_WITH_A_RECORD = 3
_KEYS = ("vehicle", "stops", "reload", "loads_at", "loading", "load")


def parse_plan(text: str, as_timed: bool = False) -> Plan:
    """`as_timed`, a route has the file's timetable as its `shown`. One with a record always has."""
    plan = plan_in(document := js.parse_document(text, FORMAT, VERSION))
    if js.number(document, "version") < _WITH_A_RECORD:
        js.mention_unknown({"record"} & document.keys(), (), "the plan", {"record": _WITH_A_RECORD})
    elif document.get("record") is not None:
        return with_records(plan, document)
    if not as_timed:
        return plan
    timetables = _timetables_in(document)
    return Plan(tuple(replace(r, shown=timetables.get(r.vehicle)) for r in plan.routes))


def _timetables_in(document: Document) -> dict[str, tuple[Entry, ...]]:
    """By vehicle. These keys are no part of the plan, so one that cannot be read states nothing."""
    fills: dict[tuple[str, float], list[Fill]] = defaultdict(list)
    entries: dict[str, list[Entry]] = defaultdict(list)

    def trip_of(item: Document) -> tuple[str, float]:
        return js.text(item, "vehicle"), js.number(item, "trip")

    def read_call(item: Document) -> None:
        call, trip = call_in(item), trip_of(item)
        cargo = Cargo(millilitres(call.litres), None) if call.action == "unload" else None
        entries[trip[0]].append(Entry(call, cargo, tuple(fills[trip]) * (call.action == "load")))

    try:
        if document.get("loading"):
            js.for_each(document, "loading", lambda it: fills[trip_of(it)].append(fill_in(it)))
        js.for_each(document, "timetable", read_call)
    except InputError:
        return {}
    return {vehicle: numbered_by_trip(own) for vehicle, own in entries.items()}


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


def past_objects(plan: Plan, days: Sequence[Itinerary]) -> Document:
    """The keys `now`, `aboard` and `record` of a replanned day. The checker reads only the last."""
    if plan.now is None:
        return {}
    aboard = [
        {"vehicle": day.vehicle, "station": station, **cargo_object(cargo)}
        for day in days
        for station, cargo in day.left_over.items()
    ]
    return {"now": js.plain(plan.now), "aboard": aboard, "record": record_objects(plan)}


def dump_plan(plan: Plan, days: Sequence[Itinerary] = (), **about: object) -> str:
    simple = not any(route.reloads or route.loads_at is not None for route in plan.routes)
    version = _WITH_A_RECORD if plan.now is not None else 1 if simple else 2
    header = {"format": FORMAT, "version": version}
    worked_out = itinerary_objects(days) if days or plan.now is not None else {}
    routes = {"routes": route_objects(plan)}
    return js.dump_document({**header, **about, **routes, **worked_out, **past_objects(plan, days)})
