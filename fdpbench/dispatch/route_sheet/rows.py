"""A plan as a CSV route sheet: a row for each stop, in the order of driving."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...formats.native.record_json import numbered_by_trip, with_records
from ...formats.plumbing.csv_text import dump_csv, unguarded
from ...formats.plumbing.ids import Spellings
from ...formats.tables.columns import Field, Layout
from ...formats.tables.header import find_table
from ...formats.tables.sheet import Sheet
from ...formats.tables.table import Line, Table
from ...messages.notices import notice
from ...messages.wording import printable, quoted
from ...model.calls import Call, Entry
from ...model.checker import itineraries
from ...model.instance import Instance
from ...model.itinerary import Itinerary
from ...model.litres import millilitres
from ...model.plan import Plan, Reload, Route
from ...model.rules.times import clock
from ...model.units import AmountUnit, Units
from ..call_windows import span_in_words, window_of
from ..labels import LabelColumns
from ..outdated_deliveries import outdated_deliveries
from ..printed_plan import fills_in_words
from .record import COLUMN, records_in, with_record_cells
from .timetable import entry_in, unrounded

SHEET = "plan"
"""Its name in a workbook."""
_NO_STOPS = ("break", "failed", "pass", "now")
"""Actions whose rows may name a station, and do not serve it."""
_HEADER = ("vehicle", "stop", "litres", "leg_cost", "load_left", "return_cost")
FULL_HEADER = (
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
        "litres": Field("", kind="number"),
        "amount": Field("", kind="number"),
        "leg_cost": Field("", kind="number"),
        **dict.fromkeys(("arrives", "begins", "leaves", "compartments", COLUMN), Field("")),
    },
)


class Particulars:
    """The columns for a unit, priorities and labels. An instance has only those that it uses."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._ranked = instance, "priorities" in instance.rules
        self._stations = LabelColumns("station", instance.stations)
        self._vehicles = LabelColumns("vehicle", instance.vehicles)
        self.station_header = [*["priority"] * self._ranked, *self._stations.header]
        self.header = [*self.station_header, *self._vehicles.header]
        self._cost_unit = [*filter(None, [instance.units.legs])]
        self.plan_header = [*["cost_unit"] * len(self._cost_unit), *self.header]

    def of_station(self, name: str | None) -> list[str]:
        stations, points = self._instance.stations, self._instance.station_point
        name = name if name in points else None
        priority = "" if name is None else stations[points[name]].priority
        return [*[priority] * self._ranked, *self._stations.cells(name)]

    def of_row(self, day: Itinerary, call: Call) -> list[str]:
        """Under `plan_header`, for a table that has the legs' costs."""
        return [*self._cost_unit, *self.of_call(day, call)]

    def of_call(self, day: Itinerary, call: Call) -> list[str]:
        station = call.place if call.action == "unload" else None
        if station and station in outdated_deliveries(self._instance, day.vehicle, day.past):
            station = None
        return [*self.of_station(station), *self._vehicles.cells(day.vehicle)]


def with_units(header: Iterable[str], units: Units) -> list[str]:
    """Users' programs read these titles, so only a wrong one changes."""
    return [
        f"amount ({units.amounts})" if title == "litres" and units.amounts != "l" else title
        for title in header
    ]


def dump_route_sheet(instance: Instance, plan: Plan) -> str:
    """Excel reads UTF-8 only after a byte-order mark, so text beyond ASCII gets one."""
    days, more = itineraries(instance, plan), Particulars(instance)
    if instance.rules or any(trip.loads_at is not None for day in days for trip in day.trips):
        text = dump_csv(_full_table(instance, plan, more))
    else:
        rows = (row for day in days for row in _plain_rows(day, more))
        text = dump_csv([[*with_units(_HEADER, instance.units), *more.plan_header], *rows])
    return text if text.isascii() else f"\ufeff{text}"


def _full_table(instance: Instance, plan: Plan, more: Particulars) -> Iterator[Sequence[object]]:
    timed, unit = "times" in instance.rules, instance.units.amounts
    has_window = timed and not {"windows", "terminals", "breaks"}.isdisjoint(instance.rules)
    header = [*with_units(FULL_HEADER, instance.units), *["window"] * has_window, *more.plan_header]

    def rows_of(route: Route) -> Iterator[list[object]]:
        for day in itineraries(instance, Plan((route,))):
            for row, call in zip(full_rows(day, timed, unit), day.timetable, strict=True):
                window = [span_in_words(window_of(instance, day, call))] if has_window else []
                yield [*row, *window, *more.of_row(day, call)]

    yield [*header, *[COLUMN] * (plan.now is not None)]
    for route in plan.routes:
        yield from with_record_cells(route, rows_of(route), header)


def _plain_rows(day: Itinerary, more: Particulars) -> Iterator[list[object]]:
    load, *stops, end = day.timetable
    left = millilitres(load.litres)
    for stop in stops:
        left -= (litres := millilitres(stop.litres))
        home = end.leg if end.place is not None and stop is stops[-1] else None
        row = [day.vehicle, stop.place, litres / 1000, stop.leg, left / 1000, home]
        yield [*row, *more.of_row(day, stop)]


def full_rows(day: Itinerary, timed: bool, unit: AmountUnit) -> Iterator[list[object]]:
    """The first row is the `start`, also where nothing loads there. Any other loading reloads."""
    left = 0
    for call in day.timetable:
        loads, litres = call.action == "load", millilitres(call.litres)
        left = litres if loads else left - litres
        fills = [f for f in day.loading[call.trip - 1] or () if loads or f.station == call.place]
        loading = "start" if call.trip == 1 and day.trips[0].reload is None else "reload"
        yield [
            day.vehicle,
            call.trip,
            loading if loads else call.action,
            call.place,
            *(clock(minute) if timed and math.isfinite(minute) else None for minute in call[-3:]),
            litres / 1000,
            call.leg,
            left / 1000,
            fills_in_words(fills, unit) if call.action in ("load", "unload") else None,
            day.trips[call.trip - 1].loads_at if loads else None,
        ]


def parse_route_sheet(sheets: Iterable[Sheet], instance: Instance, as_timed: bool = False) -> Plan:
    """The columns vehicle, stop, action, loads_at and record count.

    `as_timed`, a route without a record has the sheet's timetable as its `shown`.
    """
    table = find_table(sheets, _LAYOUT)
    records = records_in(table)
    recorded = with_records(Plan(()), records) if records else Plan(())
    rows = _Rows(instance, recorded, table, as_timed and not records)
    table.for_each(rows.read)
    plan = Plan(tuple(map(rows.route, rows.steps)))
    return with_records(plan, records) if records else plan


class _Rows:
    """Collects each vehicle's steps, in the order of its rows."""

    def __init__(self, instance: Instance, recorded: Plan, table: Table, as_timed: bool) -> None:
        self._instance, self._as_timed = instance, as_timed
        self.steps: dict[str, list[str | Reload]] = {}
        self._pins: dict[str, float | None] = {}
        self._shown: dict[str, list[Entry | None]] = {}
        self._within: str | None = None
        past = [step for route in recorded.routes for step in route.recorded]
        served = [step for step in past if isinstance(step, str)]
        loaded_at = [step.at for step in past if isinstance(step, Reload)]
        drivers = [route.vehicle for route in recorded.routes]
        self._vehicles = _Ids([*instance.vehicle_named, *drivers], table, "vehicle")
        self._stations = _Ids([*instance.station_point, *served], table, "stop")
        self._terminals = _Ids([*filter(None, instance.depot_point), *loaded_at], table, "stop")
        self._places = _Ids(instance.places, table, "stop")

    def read(self, line: Line) -> None:
        action, place = line.cell("action").casefold(), None
        if action == "break" and not (self._as_timed and line.cell("vehicle")):
            return  # the checker places it anew
        steps = self.steps.setdefault(vehicle := self._vehicles.meant(line.text("vehicle")), [])
        if action == "start":
            self._pins[vehicle], self._within = line.optional_number("loads_at"), vehicle
        elif action == "end":
            self._within = None
        elif action == "reload":
            place = self._terminals.meant(line.text("stop"))
            steps.append(Reload(place, line.optional_number("loads_at")))
        elif action not in _NO_STOPS and (stop := line.optional_text("stop")):
            steps.append(place := self._stations.meant(stop))
            if self._within not in (None, vehicle):
                notice(
                    f"warning: row {line.row} stands among those of {self._within}, and names "
                    f"{vehicle}. So {vehicle} serves {stop}, in the order of its own rows"
                )
        if self._as_timed:
            if place is None and line.cell("stop"):
                place = self._places.meant(line.cell("stop"))
            entry = entry_in(line, place, self._stations.meant)
            self._shown.setdefault(vehicle, []).append(entry)

    def route(self, vehicle: str) -> Route:
        route = Route.of(vehicle, self.steps[vehicle], self._pins.get(vehicle))
        if not (entries := [entry for entry in self._shown.get(vehicle, ()) if entry]):
            return route
        if route.starts_empty and not entries[0].call.litres:
            entries[0] = Entry(entries[0].call._replace(action="start"))
        return replace(route, shown=unrounded(self._instance, route, numbered_by_trip(entries)))


class _Ids:
    """Undoes what a spreadsheet does to an id, such as 007 to 7, where only one id fits.

    It does the same to every row. So an id that the column holds as it is has not been changed,
    and one like it belongs to something else, such as a station that has been deleted.
    """

    def __init__(self, ids: Iterable[str], table: Table, column: str) -> None:
        names, self._guarded = [*ids], table.sheet.delimiter is not None
        self._typed = {*table.values(table.columns[column].place)}
        self._spellings, self._shown = Spellings(names), {printable(name): name for name in names}

    def meant(self, cell: str) -> str:
        bare = unguarded(cell) if self._guarded else str(cell)
        for name in (bare, str(cell), self._shown.get(bare, bare)):
            if name in self._spellings:
                return name
        if (name := self._spellings.meant(bare)) not in self._spellings or self._is_another(
            bare, name
        ):
            return str(cell)
        notice(f"{quoted(cell)} is read as {quoted(name)}")
        return name

    def _is_another(self, cell: str, name: str) -> bool:
        """A slip in case or spacing is a person's, who may have made it in one row only."""
        return name in self._typed and "".join(cell.casefold().split()) != "".join(
            name.casefold().split()
        )
