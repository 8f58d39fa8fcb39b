"""A plan as a CSV route sheet: a row for each stop, in the order of driving."""

from collections.abc import Collection, Iterator

from ..errors import notice, quoted
from ..model.checker import route_legs
from ..model.instance import Instance, millilitres
from ..model.plan import Plan
from .csv_text import dump_csv, unguarded
from .placing import loose_id
from .tables.sheet import text_sheets
from .tables.table import Field, Line, find_table

_HEADER = ("vehicle", "stop", "litres", "leg_cost", "load_left", "return_cost")
_FIELDS = {
    "vehicle": Field(("vehicleid", "tanker", "truck"), required=True),
    "stop": Field(("station", "stationid", "stopid"), required=True),
}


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
    vehicles = _Ids([vehicle.id for vehicle in instance.vehicles])
    stations = _Ids(instance.station_point)

    def read(line: Line) -> None:
        route = routes.setdefault(vehicles.meant(line.text("vehicle")), [])
        if stop := line.optional_text("stop"):
            route.append(stations.meant(stop))

    find_table(text_sheets(text), _FIELDS).for_each(read)
    return Plan.of(routes)


class _Ids:
    """Undoes what a spreadsheet does to an id, such as 007 to 7, where only one id fits."""

    def __init__(self, ids: Collection[str]) -> None:
        self._exact = set(ids)
        self._loose: dict[str, list[str]] = {}
        for name in ids:
            self._loose.setdefault(loose_id(name), []).append(name)

    def meant(self, cell: str) -> str:
        for name in (unguarded(cell), cell):
            if name in self._exact:
                return name
        fitting = self._loose.get(loose_id(unguarded(cell)), [])
        if len(fitting) != 1:
            return cell
        notice(f"{quoted(cell)} is read as {quoted(fitting[0])}")
        return fitting[0]
