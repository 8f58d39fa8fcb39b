"""The keys of the tanker rules in an instance file. Each is a keyword of Station or Vehicle."""

from collections.abc import Callable, Mapping
from typing import Any

from ...errors import InputError, located
from ...messages.wording import quoted
from ...model.rules.breaks import DriverBreak
from ...model.rules.compartments import Compartment
from ...model.rules.terminals import Terminal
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


def _spans(item: Document, key: str) -> tuple[tuple[float | None, ...], ...]:
    spans = js.items(item, key)
    if not all(isinstance(span, list) for span in spans):
        raise InputError(f'"{key}" must be a list of windows, like [[360, 720], [840, 1080]]')
    named = {f"{key}[{place}]": span for place, span in enumerate(spans)}
    return tuple(_span(named, name) for name in named)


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


def _driver_break(item: Document, key: str) -> DriverBreak:
    if not isinstance(fields := item[key], dict):
        raise InputError(f'"{key}" must be an object like {{"window": [660, 810], "minutes": 45}}')
    with located(key):
        js.require_known(fields, _OF_BREAKS)
        js.required(fields, "minutes")
        return DriverBreak(**keywords(fields, _OF_BREAKS))


def _labels(item: Document, key: str) -> dict[str, str]:
    """A number is read as its text. A label that is null is not there."""
    if not isinstance(labels := item[key], dict):
        raise InputError(f'"{key}" must be an object like {{"name": "North Garage"}}')
    with located(key):
        return {
            js.as_text(title, "a title"): "" if text == "" else js.text(labels, title)
            for title, text in labels.items()
            if text is not None
        }


def read_terminal(item: Document) -> Terminal:
    js.require_known(item, ("id", *_OF_TERMINALS))
    return Terminal(js.text(item, "id"), **keywords(item, _OF_TERMINALS))


_OF_BREAKS: dict[str, Reader] = {"window": _span, "minutes": js.number, "needed_above": js.number}
_OF_TERMINALS: dict[str, Reader] = {"products": _ids, "window": _span}
OF_STATIONS: dict[str, Reader] = {
    "orders": _orders,
    "window": _span,
    "service_time": js.number,
    "ready": js.number,
    "vehicles": _ids,
    "windows": _spans,
    "priority": js.text,
    "load_at": _ids,
    "labels": _labels,
}
OF_VEHICLES: dict[str, Reader] = {
    "compartments": _compartments,
    "metered": _truth,
    "reload_at": _ids,
    "shift": _span,
    **dict.fromkeys(
        ("max_trips", "load_time", "max_duration", "fixed_cost", "cost_factor"), js.number
    ),
    "starts_empty": _truth,
    "driver_break": _driver_break,
    "labels": _labels,
}
OF_VERSION_3 = (
    *("terminals", "windows", "priority", "load_at"),
    *("starts_empty", "driver_break", "labels", "units"),
)


def keywords(item: Document, readers: Mapping[str, Reader]) -> dict[str, Any]:
    return {key: read(item, key) for key, read in readers.items() if item.get(key) is not None}


def as_json(value: Any) -> Any:
    if isinstance(value, Compartment):
        return as_json(value.litres if value.product is None else value._asdict())
    if isinstance(value, DriverBreak):
        return as_json({key: inner for key, inner in vars(value).items() if inner})
    if isinstance(value, Mapping):
        return {key: as_json(inner) for key, inner in value.items()}
    if isinstance(value, tuple):
        return [*map(as_json, value)]
    return value if isinstance(value, str | bool | None) else js.plain(value)
