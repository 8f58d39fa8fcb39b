"""The table of vehicles."""

import math
import re
from collections.abc import Callable, Mapping
from typing import Any

from ...errors import InputError
from ...messages.notices import notice
from ...messages.wording import quoted
from ...model.limits import MAX_COUNT, require_count
from ...model.parties import Vehicle
from ...model.rules.compartments import MAX_COMPARTMENTS, Compartment
from ..tables.numbers import readings
from ..tables.table import Line, Table
from .products import ProductNames
from .rows import (
    Site,
    ids_in,
    mention_short_times,
    site_in,
    span_in,
    truth_in,
    whole_in,
    without_total,
)

_COMPARTMENT = re.compile(
    r"(?:(?P<times>\d{1,2}) ?[x×*] ?)?(?P<litres>\d(?:[\d.,'\s]*\d)?)(?: ?l\b)?"
    r"(?:[\s:(]+(?P<product>[^()]+?)\)?)?",
    re.IGNORECASE,
)


def without_fleet_total(table: Table) -> Table:
    mention_short_times(table, ["shift_start", "shift_end", "max_duration"])
    return without_total(table, ["capacity", "count", *table.series])


def places_named(table: Table) -> list[Site]:
    """Each start and end, with the position that some row gives for a start."""
    places: dict[str, Site] = {}

    def read(line: Line) -> None:
        start, end = (line.optional_text(_column(line, side)) for side in ("start", "end"))
        site = site_in(line, start or "")
        if site.position and not start:
            raise InputError("it has a position; name that place in the column start or depot")
        earlier = places.get(site.id)
        if earlier and earlier.position and site.position not in (None, earlier.position):
            raise InputError(f"{quoted(start)} has another position in row {earlier.row}")
        if start and not (earlier and earlier.position):
            places[start] = site
        if end:
            places.setdefault(end, Site(end, line.row, None, None, False))

    table.for_each(read)
    return list(places.values())


def _column(line: Line, side: str) -> str:
    return side if line.cell(side) else "depot"


def vehicle_ids(table: Table) -> dict[str, list[str]]:
    """The vehicles that each id stands for. With a count of 2, the row T gives T-1 and T-2."""
    ids: dict[str, list[str]] = {}
    rows: dict[str, int] = {}

    def read(line: Line) -> None:
        name, count = line.text("id"), whole_in(line, "count", MAX_COUNT["vehicles"])
        own = [name] if count in (None, 1) else [f"{name}-{k + 1}" for k in range(count or 0)]
        for taken in (taken for taken in (name, *own) if taken in rows):
            raise line.fault("id", f"vehicle {quoted(taken)} is repeated from row {rows[taken]}")
        rows.update(dict.fromkeys([name, *own], line.row))
        require_count("vehicles", len(rows) // 2)
        ids.update({vehicle: [vehicle] for vehicle in own} | {name: own})

    table.for_each(read)
    if not any(ids.values()):
        raise InputError("there are no vehicles under the header")
    return ids


def read_fleet(
    table: Table,
    ids: Mapping[str, list[str]],
    is_node: Callable[[str], bool],
    products: ProductNames,
) -> tuple[Vehicle, ...]:
    fleet: list[Vehicle] = []

    def place(line: Line, side: str) -> str | None:
        node = line.optional_text(column := _column(line, side))
        if node is not None and not is_node(node):
            raise line.fault(column, f"{quoted(node)} is neither a station nor a node of the roads")
        return node

    def read(line: Line) -> None:
        parts, capacity = _compartments(line, products), line.optional_number("capacity")
        if capacity is None and not parts:
            empty = next(
                n for n in ("capacity", "compartments", *table.series) if n in table.columns
            )
            raise line.fault(empty, "it is empty; type what the vehicle holds")
        ends = place(line, "start"), place(line, "end")
        rules = {key: value for key, value in _rules(line, is_node).items() if value is not None}
        most = math.inf if capacity is None else capacity
        fleet.extend(
            Vehicle(v, most, *ends, compartments=parts, **rules) for v in ids[line.text("id")]
        )
        if parts and fleet and fleet[-1].capacity < most < math.inf:
            notice(f"row {line.row}: its compartments hold less than its capacity, and they count")

    table.for_each(read)
    return tuple(fleet)


def _rules(line: Line, is_node: Callable[[str], bool]) -> dict[str, Any]:
    numbers = ("load_time", "max_duration", "fixed_cost", "cost_factor")
    return {
        "metered": truth_in(line, "metered"),
        "reload_at": ids_in(
            line, "reload_at", is_node, "a depot, a station or a node of the roads"
        ),
        "max_trips": whole_in(line, "max_trips", MAX_COUNT["stations"]),
        "shift": span_in(line, "shift_start", "shift_end", "shift"),
        **{name: line.optional_number(name) for name in numbers},
    }


def _compartments(line: Line, products: ProductNames) -> tuple[Compartment, ...]:
    """From a cell like '2x7000 + 5000 + 3000 petrol', or from numbered columns."""
    parts: list[Compartment] = []
    for name in sorted(line.table.series, key=lambda name: (len(name), name)) or ["compartments"]:
        cell = line.cell(name) if line.optional_text(name) else ""
        for text in [cell] if readings(cell) else filter(None, re.split(r"\s*[+;|/]\s*", cell)):
            form = _COMPARTMENT.fullmatch(text)
            if not form:
                raise line.fault(
                    name, f"it is {quoted(cell)}; it must be like 7000+6000+3000 petrol"
                )
            litres = line.number_in(name, text if readings(text) else form["litres"])
            product = products.spelt(form["product"]) if form["product"] else None
            parts += [Compartment(litres, product)] * int(form["times"] or 1) * bool(litres)
    if line.table.series and (cell := line.cell("compartments")) not in ("", str(len(parts))):
        raise line.fault("compartments", f"it is {quoted(cell)}, beside numbered compartments")
    if len(parts) == 1 and parts[0].litres <= MAX_COMPARTMENTS and not line.table.series:
        raise line.fault("compartments", "it looks like their number; give litres, like 7000+6000")
    return tuple(parts)
