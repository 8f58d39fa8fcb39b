"""The keys of the tanker rules in an instance file. Each is a keyword of Station or Vehicle."""

from collections.abc import Callable, Mapping
from typing import Any

from ...errors import InputError, located
from ...messages.wording import quoted
from ...model.rules.compartments import Compartment
from ..plumbing import json_document as js
from ..plumbing.json_document import Document

Reader = Callable[[Document, str], Any]


def _orders(item: Document, key: str) -> dict[str, float]:
    if item.get("demand") is not None:
        raise InputError('it has both "orders" and "demand"; give one of them')
    if not isinstance(orders := item[key], dict):
        raise InputError('"orders" must be an object like {"diesel": 9000}')
    with located(key):
        return {js.as_text(product, "a product"): js.number(orders, product) for product in orders}


def _span(item: Document, key: str) -> tuple[float | None, ...]:
    if len(ends := js.items(item, key)) != 2:
        raise InputError(f'"{key}" must be two minutes, like [360, 720]; either may be null')
    return tuple(js.optional_number({key: end}, key) for end in ends)


def _ids(item: Document, key: str) -> tuple[str, ...]:
    return tuple(js.as_text(name, f'an id in "{key}"') for name in js.items(item, key))


def _compartments(item: Document, key: str) -> tuple[Compartment, ...]:
    parts = []
    for place, part in enumerate(js.items(item, key)):
        with located(f"{key}[{place}]"):
            fields = part if isinstance(part, dict) else {"litres": part}
            js.require_known(fields, Compartment._fields)
            parts.append(
                Compartment(js.number(fields, "litres"), js.optional_text(fields, "product"))
            )
    return tuple(parts)


def _truth(item: Document, key: str) -> bool:
    if not isinstance(value := item[key], bool):
        raise InputError(f'"{key}" is {quoted(value)}; it must be true or false')
    return value


OF_STATIONS: dict[str, Reader] = {
    "orders": _orders,
    "window": _span,
    "service_time": js.number,
    "ready": js.number,
    "vehicles": _ids,
}
OF_VEHICLES: dict[str, Reader] = {
    "compartments": _compartments,
    "metered": _truth,
    "reload_at": _ids,
    "shift": _span,
    **dict.fromkeys(
        ("max_trips", "load_time", "max_duration", "fixed_cost", "cost_factor"), js.number
    ),
}


def keywords(item: Document, readers: Mapping[str, Reader]) -> dict[str, Any]:
    return {key: read(item, key) for key, read in readers.items() if item.get(key) is not None}


def as_json(value: Any) -> Any:
    if isinstance(value, Compartment):
        return as_json(value.litres if value.product is None else value._asdict())
    if isinstance(value, Mapping):
        return {key: as_json(inner) for key, inner in value.items()}
    if isinstance(value, tuple):
        return [*map(as_json, value)]
    return value if isinstance(value, str | bool | None) else js.plain(value)
