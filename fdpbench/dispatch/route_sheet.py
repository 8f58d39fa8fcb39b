"""A plan as a CSV route sheet: a row for each stop, in the order of driving."""

from collections.abc import Iterator

from ..formats.plumbing.csv_text import dump_csv, unguarded
from ..formats.plumbing.ids import Spellings
from ..formats.tables.columns import Field, Layout
from ..formats.tables.sheet import text_sheets
from ..formats.tables.table import Line, find_table
from ..messages.notices import notice
from ..messages.wording import quoted
from ..model.checker import itineraries
from ..model.instance import Instance
from ..model.itinerary import Itinerary
from ..model.litres import millilitres
from ..model.plan import Plan, Reload, Route
from ..model.rules.times import clock
from .printed_plan import fills_in_words

_HEADER = ("vehicle", "stop", "litres", "leg_cost", "load_left", "return_cost")
_FULL_HEADER = (
    *("vehicle", "trip", "action", "stop", "arrives", "begins", "leaves"),
    *("litres", "leg_cost", "load_left", "compartments", "loads_at"),
)
_LAYOUT = Layout(
    "plan",
    {
        "vehicle": Field("vehicle", "id name", required=True),
        "stop": Field("station | stop, customer", "id name", required=True),
        "action": Field(""),
        "loads_at": Field("", kind="minutes"),
    },
)


def dump_route_sheet(instance: Instance, plan: Plan) -> str:
    """Excel reads UTF-8 only after a byte-order mark, so text beyond ASCII gets one."""
    days = itineraries(instance, plan)
    if instance.rules or any(trip.loads_at is not None for day in days for trip in day.trips):
        rows = (row for day in days for row in _full_rows(day, "times" in instance.rules))
        text = dump_csv([_FULL_HEADER, *rows])
    else:
        text = dump_csv([_HEADER, *(row for day in days for row in _plain_rows(day))])
    return text if text.isascii() else f"\ufeff{text}"


def _plain_rows(day: Itinerary) -> Iterator[list[object]]:
    load, *stops, end = day.timetable
    left = millilitres(load.litres)
    for stop in stops:
        left -= (litres := millilitres(stop.litres))
        home = end.leg if end.place is not None and stop is stops[-1] else None
        yield [day.vehicle, stop.place, litres / 1000, stop.leg, left / 1000, home]


def _full_rows(day: Itinerary, timed: bool) -> Iterator[list[object]]:
    left = 0
    for call in day.timetable:
        loads, litres = call.action == "load", millilitres(call.litres)
        left = litres if loads else left - litres
        fills = [f for f in day.loading[call.trip - 1] or () if loads or f.station == call.place]
        yield [
            day.vehicle,
            call.trip,
            ("reload" if call.trip > 1 else "start") if loads else call.action,
            call.place,
            *(clock(minute) if timed else None for minute in call[-3:]),
            litres / 1000,
            call.leg,
            left / 1000,
            fills_in_words(fills) if call.action != "end" else None,
            day.trips[call.trip - 1].loads_at if loads else None,
        ]


def parse_route_sheet(text: str, instance: Instance) -> Plan:
    """Only the columns vehicle, stop, action and loads_at count."""
    routes: dict[str, list[str | Reload]] = {}
    pins: dict[str, float | None] = {}
    vehicles = Spellings(vehicle.id for vehicle in instance.vehicles)
    stations = Spellings(instance.station_point)
    terminals = Spellings(filter(None, instance.depot_point))

    def read(line: Line) -> None:
        vehicle = _meant(line.text("vehicle"), vehicles)
        route, action = routes.setdefault(vehicle, []), line.cell("action").casefold()
        if action == "start":
            pins[vehicle] = line.optional_number("loads_at")
        elif action == "reload":
            terminal = _meant(line.text("stop"), terminals)
            route.append(Reload(terminal, line.optional_number("loads_at")))
        elif action != "end" and (stop := line.optional_text("stop")):
            route.append(_meant(stop, stations))

    find_table(text_sheets(text), _LAYOUT).for_each(read)
    return Plan(tuple(Route.of(name, steps, pins.get(name)) for name, steps in routes.items()))


def _meant(cell: str, ids: Spellings) -> str:
    """Undoes what a spreadsheet does to an id, such as 007 to 7, where only one id fits."""
    for name in (unguarded(cell), cell):
        if name in ids:
            return name
    if (name := ids.meant(unguarded(cell))) not in ids:
        return cell
    notice(f"{quoted(cell)} is read as {quoted(name)}")
    return name
