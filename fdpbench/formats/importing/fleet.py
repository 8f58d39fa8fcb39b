"""The table of vehicles."""

from collections.abc import Callable

from ...errors import InputError
from ...messages.wording import quoted
from ...model.instance import Vehicle
from ...model.limits import MAX_COUNT, require_count
from ..tables.table import Line, Table
from .rows import Site, site_in, whole_in, without_total


def without_fleet_total(table: Table) -> Table:
    return without_total(table, ["capacity", "count"])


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


def read_fleet(table: Table, is_node: Callable[[str], bool]) -> dict[str, list[Vehicle]]:
    """The vehicles of each row, by the row's id. With a count of 2, T gives T-1 and T-2."""
    fleet: dict[str, list[Vehicle]] = {}
    rows: dict[str, int] = {}

    def place(line: Line, side: str) -> str | None:
        node = line.optional_text(column := _column(line, side))
        if node is not None and not is_node(node):
            raise line.fault(column, f"{quoted(node)} is neither a station nor a node of the roads")
        return node

    def read(line: Line) -> None:
        name, count = line.text("id"), whole_in(line, "count", MAX_COUNT["vehicles"])
        ids = [name] if count in (None, 1) else [f"{name}-{k + 1}" for k in range(count or 0)]
        for taken in (taken for taken in (name, *ids) if taken in rows):
            raise line.fault("id", f"vehicle {quoted(taken)} is repeated from row {rows[taken]}")
        rows.update(dict.fromkeys([name, *ids], line.row))
        require_count("vehicles", len(rows) // 2)
        capacity = line.amount("capacity", "type what the vehicle holds")
        fleet[name] = [Vehicle(v, capacity, place(line, "start"), place(line, "end")) for v in ids]

    table.for_each(read)
    if not any(fleet.values()):
        raise InputError("there are no vehicles under the header")
    return fleet
