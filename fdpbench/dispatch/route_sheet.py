"""A plan as a CSV route sheet: a row for each stop, in the order of driving."""

from collections.abc import Iterator

from ..formats.plumbing.csv_text import dump_csv, unguarded
from ..formats.plumbing.ids import Spellings
from ..formats.tables.columns import Field, Layout
from ..formats.tables.sheet import text_sheets
from ..formats.tables.table import Line, find_table
from ..messages.notices import notice
from ..messages.wording import quoted
from ..model.checker import route_legs
from ..model.instance import Instance, millilitres
from ..model.plan import Plan

_HEADER = ("vehicle", "stop", "litres", "leg_cost", "load_left", "return_cost")
_LAYOUT = Layout(
    "plan",
    {
        "vehicle": Field("vehicle", "id name", required=True),
        "stop": Field("station | stop, customer", "id name", required=True),
    },
)


def dump_route_sheet(instance: Instance, plan: Plan) -> str:
    """Excel reads UTF-8 only after a byte-order mark, so text beyond ASCII gets one."""
    text = dump_csv([_HEADER, *_rows(instance, plan)])
    return text if text.isascii() else f"\ufeff{text}"


def _rows(instance: Instance, plan: Plan) -> Iterator[list[object]]:
    vehicles = {vehicle.id: vehicle for vehicle in instance.vehicles}
    demand = {station.id: millilitres(station.demand) for station in instance.stations}
    for route in (route for route in plan.routes if route.stops):
        vehicle, left = vehicles[route.vehicle], sum(demand[stop] for stop in route.stops)
        legs = [0.0] * (vehicle.start is None)
        legs += [cost for _, _, cost in route_legs(instance, vehicle, list(route.stops))]
        for place, stop in enumerate(route.stops, 1):
            left -= demand[stop]
            home = legs[-1] if vehicle.end is not None and place == len(route.stops) else None
            yield [vehicle.id, stop, demand[stop] / 1000, legs[place - 1], left / 1000, home]


def parse_route_sheet(text: str, instance: Instance) -> Plan:
    """Only the columns vehicle and stop count."""
    routes: dict[str, list[str]] = {}
    vehicles = Spellings(vehicle.id for vehicle in instance.vehicles)
    stations = Spellings(instance.station_point)

    def read(line: Line) -> None:
        route = routes.setdefault(_meant(line.text("vehicle"), vehicles), [])
        if stop := line.optional_text("stop"):
            route.append(_meant(stop, stations))

    find_table(text_sheets(text), _LAYOUT).for_each(read)
    return Plan.of(routes)


def _meant(cell: str, ids: Spellings) -> str:
    """Undoes what a spreadsheet does to an id, such as 007 to 7, where only one id fits."""
    for name in (unguarded(cell), cell):
        if name in ids:
            return name
    if (name := ids.meant(unguarded(cell))) not in ids:
        return cell
    notice(f"{quoted(cell)} is read as {quoted(name)}")
    return name
