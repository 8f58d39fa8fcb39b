"""What the JSON formats share: the header, typed fields, and a layout with one item a line."""

import json
import math
from collections.abc import Callable, Collection, Mapping
from typing import Any

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import quoted, suggestion

Document = dict[str, Any]
encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


class _Number(str):
    """A JSON number as it was typed, so that the id 1.10 does not become 1.1."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)


def _parsed(text: str) -> Any:
    try:
        return json.loads(
            text,
            parse_int=_Number,
            parse_float=_Number,
            parse_constant=_Number,
            object_pairs_hook=_without_repeats,
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})"
        ) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None


def parse_object(text: str) -> Document:
    if not isinstance(document := _parsed(text), dict):
        raise InputError("it must be a JSON object")
    return document


def parse_document(text: str, format_name: str, newest: int) -> Document:
    """Parse JSON text, and check its `format` and `version`."""
    if not isinstance(document := _parsed(text), dict):
        raise InputError(f'it must be a JSON object with "format": "{format_name}"')
    if document.get("format") != format_name:
        found = quoted(document["format"]) if "format" in document else "missing"
        raise InputError(f'"format" is {found}; it must be "{format_name}"')
    version = number(document, "version")
    if version > newest:
        raise InputError(
            f"it has format version {version:g}, and this fdpbench reads up to {newest}; "
            "upgrade fdpbench"
        )
    if version < 1 or version % 1:
        raise InputError(f'"version" is {version:g}; it must be a whole number from 1')
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> Document:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        keys = [key for key, _ in pairs]
        repeated = next(key for key in keys if fields.pop(key, keys) is keys)
        raise InputError(f"the key {quoted(repeated)} stands twice in one object")
    return fields


def required(fields: Document, key: str) -> Any:
    if fields.get(key) is None:
        raise InputError(f'"{key}" is missing')
    return fields[key]


def number(fields: Document, key: str) -> float:
    if not isinstance(value := fields.get(key), _Number):
        raise InputError(f'"{key}" is {quoted(required(fields, key))}; it must be a number')
    if not math.isfinite(result := float(value)):
        raise InputError(f'"{key}" is {quoted(value)}; it must be a finite number')
    return result


def optional_number(fields: Document, key: str) -> float | None:
    return None if fields.get(key) is None else number(fields, key)


def are_numbers(value: object) -> bool:
    """Whether it is a list of numbers. `float` reads each of them."""
    return isinstance(value, list) and {*map(type, value)} <= {_Number}


def as_text(value: object, what: str) -> str:
    """An id or a name. A number is read as its text."""
    if not isinstance(value, str) or not value:
        raise InputError(f"{what} is {quoted(value)}; it must be text that is not empty")
    if not value.isascii() and any("\ud800" <= letter <= "\udfff" for letter in value):
        raise InputError(f"{what} is {quoted(value)}, which is not valid Unicode")
    return str(value)


def text(fields: Document, key: str) -> str:
    if type(value := fields.get(key)) is str and value and value.isascii():
        return value  # the usual case, millions of times in a road network
    return as_text(required(fields, key), f'"{key}"')


def optional_text(fields: Document, key: str) -> str | None:
    return None if fields.get(key) is None else text(fields, key)


def items(fields: Document, key: str) -> list[Any]:
    value = required(fields, key)
    if not isinstance(value, list):
        raise InputError(f'"{key}" must be a list')
    return value


def for_each(fields: Document, key: str, read: Callable[[Document], object]) -> None:
    """Call `read` on each object of the list `key`, and name the one that fails."""
    for position, item in enumerate(items(fields, key)):
        try:
            if not isinstance(item, dict):
                raise InputError(f"{quoted(item)} must be an object")
            read(item)
        except InputError as error:
            raise InputError(f"{key}[{position}]: {error}") from None


def require_known(fields: Document, known: Collection[str]) -> None:
    for key in (key for key in fields if key not in known):
        hint = suggestion(key, known) or f"; the keys here are {', '.join(known)}"
        raise InputError(f"the key {quoted(key)} is unknown{hint}")


def mention_unknown(
    found: set[str], known: Collection[str], where: str, newer: Mapping[str, int] | None = None
) -> None:
    """Say what a file of version 1 holds in vain. `newer` has later keys, with their versions."""
    for key in sorted(found.difference(known)):
        if newer and key in newer:
            hint = f'; it counts with "version": {newer[key]}'
        else:
            hint = suggestion(key, known)
        notice(f"{where}: the key {quoted(key)} is ignored{hint}")


def plain(value: float) -> int | float | None:
    """A number as JSON should show it: 12 rather than 12.0, and null if it is not finite."""
    if not math.isfinite(value):
        return None
    return int(value) if value == int(value) and abs(value) < 1e15 else float(value)


class Encoded(list[str]):
    """A list whose items are JSON already. For millions of items, that is far quicker."""


def dump_document(document: Mapping[str, Any]) -> str:
    """JSON with a line for each key and each item of a list, so that it reads and diffs well."""

    def lay_out(value: Any) -> str:
        if isinstance(value, list) and value:
            lines = value if isinstance(value, Encoded) else map(encode, value)
            return "[\n    " + ",\n    ".join(lines) + "\n  ]"
        return encode(value)

    lines = (f"  {encode(key)}: {lay_out(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"
