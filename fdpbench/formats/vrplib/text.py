"""The text of a `.vrp` file, checked and put in order before the `vrplib` package parses it.

That package drops the number of each row, stops at any line with "EOF" in it, and names no line in
its errors. A rule that it does not know, it passes on like any other.
"""

import re
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...messages.wording import quoted
from ...model.arrays import Floats
from ...model.limits import MAX_COST, require_count

_SPECIFICATIONS = (
    "TYPE",
    "DIMENSION",
    "CAPACITY",
    "VEHICLES",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
)
_WIDTHS = {"NODE_COORD": 3, "DISPLAY_DATA": 3, "DEMAND": 2, "CAPACITY": 2}
_SECTIONS = tuple(f"{name}_SECTION" for name in (*_WIDTHS, "DEPOT", "EDGE_WEIGHT"))
_HARMLESS = ("NAME", "COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "BEST_KNOWN", "OPTIMUM")
_RULES = {
    "TIME_WINDOW": "time windows",
    "DISTANCE_COST": "a cost for each vehicle's distance",
    "DISTANCE": "a route-length limit",
    "DURATION": "a route-duration limit",
    "FIXED_COST": "fixed costs",
    "SERVICE_TIME": "service times",
    "RELEASE": "release times",
    "BACKHAUL": "backhauls",
    "PICKUP": "pickups",
    "PRIZE": "prizes",
}
_KEYWORD = re.compile(r"(?!(?:nan|inf|infinity)\b)([A-Z_][A-Z0-9_]*)\s*:?\s*(.*)", re.IGNORECASE)


class _Entry(NamedTuple):
    line: int
    value: str
    rows: list[tuple[int, str]]


def parse_fields(text: str) -> dict[str, Any]:
    """What `vrplib` makes of the file, with the explicit costs as one flat array."""
    from vrplib.parse import parse_vrplib

    entries = _entries(text)
    _refuse_other_rules(entries)
    if "DIMENSION" not in entries:
        raise InputError("DIMENSION is missing")
    nodes = _count(entries, "DIMENSION")
    require_count("stations", nodes - 1)
    require_count("roads", nodes * (nodes - 1) // 2)
    if "VEHICLES" in entries:
        require_count("vehicles", _count(entries, "VEHICLES"))
    if "CAPACITY" in entries:
        _numbers([(entries["CAPACITY"].line, entries["CAPACITY"].value)], width=1)
    if "CAPACITY_SECTION" in entries:
        entries.pop("CAPACITY", None)
    lines = [f"{key}: {_word(entries[key])}" for key in _SPECIFICATIONS if key in entries]
    for name, width in _WIDTHS.items():
        if section := entries.get(f"{name}_SECTION"):
            rows = _in_order(section, width, len(section.rows) if name == "CAPACITY" else nodes)
            lines += [f"{name}_SECTION", *(" ".join(map(repr, row)) for row in rows.tolist())]
    fields: dict[str, Any] = parse_vrplib("\n".join(lines), compute_edge_weights=False)
    for name in ("DEPOT", "EDGE_WEIGHT"):
        if section := entries.get(f"{name}_SECTION"):
            fields[name.lower()] = _numbers(section.rows)
    return fields


def _entries(text: str) -> dict[str, _Entry]:
    entries: dict[str, _Entry] = {}
    section = None
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line.upper() == "EOF":
            break
        if keyword := _KEYWORD.match(line):
            key = keyword[1].upper()
            if key in entries and key != "COMMENT":
                raise InputError(f"line {number}: {key} stands twice")
            entries[key] = _Entry(number, keyword[2], [])
            section = entries[key] if key.endswith("_SECTION") else None
        elif line and not line.startswith("#"):
            if section is None:
                raise InputError(f"line {number}: {quoted(line)} is outside any section")
            section.rows.append((number, line))
    return entries


def _refuse_other_rules(entries: dict[str, _Entry]) -> None:
    others = [key for key in entries if key not in (*_SPECIFICATIONS, *_SECTIONS, *_HARMLESS)]
    if others:
        names = (
            next((v for k, v in _RULES.items() if k in key), "an unknown rule") for key in others
        )
        rules = " and ".join(
            f"{name} ({key[:60]})" for name, key in zip(names, others[:5], strict=False)
        )
        raise InputError(
            f"line {entries[others[0]].line}: the file has {rules}, which fdpbench does not model"
        )


def _word(entry: _Entry) -> str:
    word = (entry.value.strip('"').split() or [""])[0].upper()
    if not re.fullmatch(r"[-+.\w]+", word, re.ASCII) or re.search("EOF|_SECTION", word):
        raise InputError(f"line {entry.line}: {quoted(entry.value)} is not a valid value")
    return word


def _count(entries: dict[str, _Entry], key: str) -> int:
    line, value, _ = entries[key]
    if not re.fullmatch(r"[0-9]{1,18}", value) or int(value) < 1:
        raise InputError(f"line {line}: {key} is {quoted(value)}; it must be a whole number from 1")
    return int(value)


def _numbers(rows: list[tuple[int, str]], width: int | None = None) -> Floats:
    parsed = [np.empty(0)]
    for number, line in rows:
        try:
            values = np.array(line.split(), float)
        except ValueError:
            values = np.array([np.nan])
        if not (np.abs(values) <= MAX_COST).all() or len(values) != (width or len(values)):
            wanted = "a finite number" if width == 1 else f"{width or 'only'} finite numbers"
            raise InputError(f"line {number}: expected {wanted}, but found {quoted(line)}")
        parsed.append(values)
    return np.concatenate(parsed)


def _in_order(section: _Entry, width: int, count: int) -> Floats:
    rows = _numbers(section.rows, width).reshape(-1, width)
    rows = rows[np.argsort(rows[:, 0])]
    if not count or not np.array_equal(rows[:, 0], np.arange(1, count + 1)):
        raise InputError(
            f"line {section.line}: the section has {len(rows):,} rows; "
            f"it needs one for each number from 1 to {max(1, count):,}"
        )
    return rows
