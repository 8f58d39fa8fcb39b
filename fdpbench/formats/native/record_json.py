"""The record of a replanned day as JSON. Each plan format holds these same objects."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, cast, get_args

from ...errors import InputError, located
from ...messages.wording import listed, quoted
from ...model.calls import Action, Call, Cargo, Entry
from ...model.limits import MAX_LITRES, require_amount
from ...model.litres import millilitres
from ...model.past import Leg, Past
from ...model.plan import Plan, Route
from ...model.rules.compartments import Fill
from ...model.rules.times import LATEST
from ..plumbing import json_document as js
from ..plumbing.json_document import Document

_MINUTES = ("arrives", "begins", "leaves")


def record_objects(plan: Plan) -> list[Document]:
    return [record_object(route) for route in plan.routes if route.past]


def record_object(route: Route) -> Document:
    """Its numbers are exact, so that a day does not drift as it is replanned."""
    past = route.past
    assert past is not None
    return {
        "vehicle": route.vehicle,
        "now": js.plain(past.now),
        "free": js.plain(past.free),
        "out_of_service": past.out_of_service,
        "way": [_plain(leg) for leg in past.way],
        "aboard": [{"station": name, **cargo_object(cargo)} for name, cargo in past.aboard.items()],
        "done": [*map(_entry_object, past.entries)],
        "planned": [*map(_entry_object, route.shown or ())],
    }


def cargo_object(cargo: Cargo) -> Document:
    given = cargo.products
    products = None if given is None else {p: js.plain(given[p] / 1000) for p in given}
    return {"litres": js.plain(cargo.millilitres / 1000), "products": products}


def _entry_object(entry: Entry) -> Document:
    fields = _plain(entry.call)
    fields |= {"order": cargo_object(entry.cargo)} if entry.cargo else {}
    return fields | ({"loading": [*map(_plain, entry.fills)]} if entry.fills else {})


def _plain(row: Any) -> Document:
    return {k: js.plain(v) if isinstance(v, float) else v for k, v in row._asdict().items()}


def with_records(plan: Plan, document: Document) -> Plan:
    """With the list under the key `record`. A tanker that has lost its route gets an empty one."""
    routes = list(plan.routes)

    def read(item: Document) -> None:
        name = js.text(item, "vehicle")
        if name not in (names := [route.vehicle for route in routes]):
            routes.append(Route(name, ()))
        place = [*names, name].index(name)
        if routes[place].past is not None:
            raise InputError(f"the vehicle {quoted(name)} has two records")
        routes[place] = _with_record(routes[place], item)

    js.for_each(document, "record", read)
    return Plan(tuple(routes))


def _with_record(route: Route, item: Document) -> Route:
    done, planned = _each(item, "done", _entry), _each(item, "planned", _entry)
    if done and done[0].call.action not in ("start", "load"):
        raise InputError(f"done[0] is {quoted(done[0].call.action)}; it must be a start or a load")
    if not isinstance(out_of_service := item.get("out_of_service"), bool):
        raise InputError(f'"out_of_service" is {quoted(out_of_service)}; it must be true or false')
    entries = numbered_by_trip([*done, *planned])
    past = Past(
        _minute(item, "now"),
        _minute(item, "free"),
        entries[: len(done)],
        tuple(_each(item, "way", _leg)),
        dict(_each(item, "aboard", lambda part: (js.text(part, "station"), _cargo(part)))),
        out_of_service,
    )
    return replace(route, past=past, shown=entries[len(done) :])


def numbered_by_trip(entries: Iterable[Entry]) -> tuple[Entry, ...]:
    """A trip lasts from its loading to the next. No file's own numbers are trusted."""
    numbered, trips = [], 0
    for entry in entries:
        trips += entry.call.action == "load"
        numbered.append(entry._replace(call=entry.call._replace(trip=max(1, trips))))
    return tuple(numbered)


def _each(fields: Document, key: str, read: Any) -> Sequence[Any]:
    items: list[Any] = []
    js.for_each(fields, key, lambda item: items.append(read(item)))
    return items


def _entry(item: Document) -> Entry:
    call = call_in(item)
    fills = _each(item, "loading", fill_in) if "loading" in item else ()
    if call.action not in ("unload", "failed"):
        return Entry(call, fills=tuple(fills))
    js.text(item, "place")
    with located("order"):
        return Entry(call, _cargo(js.required(item, "order")))


def call_in(item: Document) -> Call:
    if (action := js.text(item, "action")) not in get_args(Action):
        raise InputError(f'"action" is {quoted(action)}; it must be {listed(get_args(Action))}')
    figures = _litres(item, "litres"), _cost(item, "leg"), *(_minute(item, k) for k in _MINUTES)
    return Call(cast(Action, action), js.optional_text(item, "place"), 1, *figures)


def fill_in(item: Document) -> Fill:
    number, product = js.number(item, "compartment"), item.get("product")
    if number < 1 or number % 1:
        raise InputError(f'"compartment" is {number:g}; it must be a whole number from 1')
    name = js.text(item, "product") if product != "" else ""
    return Fill(int(number), name, _litres(item, "litres"), js.optional_text(item, "station"))


def _leg(item: Document) -> Leg:
    return Leg(js.text(item, "place"), _cost(item, "cost"), _minute(item, "arrives"))


def _cargo(item: Any) -> Cargo:
    if not isinstance(item, dict) or not isinstance(item.get("products"), dict | None):
        raise InputError('it must be an object with "litres", and "products" as an object')
    given = item.get("products")
    products = None if given is None else {p: millilitres(_litres(given, p)) for p in given}
    return Cargo(millilitres(_litres(item, "litres")), products)


def _minute(item: Document, key: str) -> float:
    require_amount(f'"{key}"', minute := js.number(item, key), 2 * LATEST)
    return minute


def _litres(item: Document, key: str) -> float:
    require_amount(f'"{key}"', litres := js.number(item, key), MAX_LITRES)
    return litres


def _cost(item: Document, key: str) -> float:
    if (cost := js.number(item, key)) < 0:
        raise InputError(f'"{key}" is {cost:g}; it must not be negative')
    return cost
