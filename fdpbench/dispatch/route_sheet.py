"""A plan as a CSV route sheet: a row for each stop, in the order of driving."""

import math
import re
from collections.abc import Iterable, Iterator

from ..formats.plumbing.csv_text import dump_csv, unguarded
from ..formats.plumbing.ids import Spellings
from ..formats.tables.columns import Field, Layout
from ..formats.tables.numbers import clock_minutes
from ..formats.tables.sheet import Sheet
from ..formats.tables.table import Line, find_table
from ..messages.notices import notice
from ..messages.wording import printable, quoted
from ..model.checker import itineraries
from ..model.instance import Instance
from ..model.itinerary import Call, Itinerary, loading_minutes
from ..model.litres import millilitres
from ..model.plan import Plan, Reload, Route
from ..model.rules.times import clock
from .hours import span_in_words, window_of
from .labels import LabelColumns
from .printed_plan import fills_in_words

SHEET = "plan"
"""Its name in a workbook."""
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
        "begins": Field(""),
    },
)


class Particulars:
    """The columns for priorities and labels. An instance has only those that it uses."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._ranked = instance, "priorities" in instance.rules
        self._stations = LabelColumns("station", instance.stations)
        self._vehicles = LabelColumns("vehicle", instance.vehicles)
        self.station_header = [*["priority"] * self._ranked, *self._stations.header]
        self.header = [*self.station_header, *self._vehicles.header]

    def of_station(self, name: str | None) -> list[str]:
        stations, points = self._instance.stations, self._instance.station_point
        priority = "" if name is None else stations[points[name]].priority
        return [*[priority] * self._ranked, *self._stations.cells(name)]

    def of_call(self, day: Itinerary, call: Call) -> list[str]:
        station = call.place if call.action == "unload" else None
        return [*self.of_station(station), *self._vehicles.cells(day.vehicle)]


def dump_route_sheet(instance: Instance, plan: Plan) -> str:
    """Excel reads UTF-8 only after a byte-order mark, so text beyond ASCII gets one."""
    days, more = itineraries(instance, plan), Particulars(instance)
    if instance.rules or any(trip.loads_at is not None for day in days for trip in day.trips):
        text = dump_csv(_full_table(instance, days, more))
    else:
        rows = (row for day in days for row in _plain_rows(day, more))
        text = dump_csv([[*_HEADER, *more.header], *rows])
    return text if text.isascii() else f"\ufeff{text}"


def _full_table(
    instance: Instance, days: Iterable[Itinerary], more: Particulars
) -> Iterator[list[object]]:
    timed = "times" in instance.rules
    has_window = timed and not {"windows", "terminals", "breaks"}.isdisjoint(instance.rules)
    yield [*FULL_HEADER, *["window"] * has_window, *more.header]
    for day in days:
        for row, call in zip(full_rows(day, timed), day.timetable, strict=True):
            window = [span_in_words(window_of(instance, day, call))] if has_window else []
            yield [*row, *window, *more.of_call(day, call)]


def _plain_rows(day: Itinerary, more: Particulars) -> Iterator[list[object]]:
    load, *stops, end = day.timetable
    left = millilitres(load.litres)
    for stop in stops:
        left -= (litres := millilitres(stop.litres))
        home = end.leg if end.place is not None and stop is stops[-1] else None
        row = [day.vehicle, stop.place, litres / 1000, stop.leg, left / 1000, home]
        yield [*row, *more.of_call(day, stop)]


def full_rows(day: Itinerary, timed: bool) -> Iterator[list[object]]:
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
            fills_in_words(fills) if call.action in ("load", "unload") else None,
            day.trips[call.trip - 1].loads_at if loads else None,
        ]


def parse_route_sheet(sheets: Iterable[Sheet], instance: Instance, as_timed: bool = False) -> Plan:
    """Only the columns vehicle, stop, action and loads_at count; `as_timed`, also begins."""
    shown: dict[str, list[float | None]] = {}
    routes: dict[str, list[str | Reload]] = {}
    pins: dict[str, float | None] = {}
    table, within = find_table(sheets, _LAYOUT), None
    vehicles, stations, terminals = (
        _Ids(ids, guarded=table.sheet.delimiter is not None)
        for ids in (
            instance.vehicle_named,
            instance.station_point,
            filter(None, instance.depot_point),
        )
    )

    def read(line: Line) -> None:
        nonlocal within
        if (action := line.cell("action").casefold()) == "break":
            return  # the checker places it anew
        route = routes.setdefault(vehicle := vehicles.meant(line.text("vehicle")), [])
        if action == "start":
            pins[vehicle], within = line.optional_number("loads_at"), vehicle
            shown.setdefault(vehicle, [None])[0] = _minute(line.cell("begins"))
        elif action == "end":
            within = None
        elif action == "reload":
            route.append(
                Reload(terminals.meant(line.text("stop")), line.optional_number("loads_at"))
            )
            shown.setdefault(vehicle, [None]).append(_minute(line.cell("begins")))
        elif stop := line.optional_text("stop"):
            route.append(stations.meant(stop))
            if within not in (None, vehicle):
                notice(
                    f"warning: row {line.row} stands among those of {within}, and names {vehicle}. "
                    f"So {vehicle} serves {stop}, in the order of its own rows"
                )

    table.for_each(read)
    given = (Route.of(name, steps, pins.get(name)) for name, steps in routes.items())
    return Plan(
        tuple(
            _as_shown(instance, r, shown[r.vehicle]) if as_timed and r.vehicle in shown else r
            for r in given
        )
    )


def _as_shown(instance: Instance, route: Route, minutes: list[float | None]) -> Route:
    """A sheet rounds its times. Where the checker's round to the same, they are the exact ones."""
    trips = []
    if route.starts_empty:
        minutes = minutes[1:]  # its start is no loading
    for trip, shown, exact in zip(
        route.trips, minutes, loading_minutes(instance, route), strict=True
    ):
        minute = exact if shown is None or (exact is not None and round(exact) == shown) else shown
        trips.append(trip._replace(loads_at=minute) if trip.loads_at is None else trip)
    return Route.of_trips(route.vehicle, trips, route.starts_empty)


def _minute(cell: str) -> float | None:
    """The reverse of `clock`."""
    later = re.fullmatch(r"(.+) on day (\d{1,6})", cell)
    minute = clock_minutes(later[1] if later else cell)
    return minute if minute is None or not later else minute + 1440 * (int(later[2]) - 1)


class _Ids:
    """Undoes what a spreadsheet does to an id, such as 007 to 7, where only one id fits."""

    def __init__(self, ids: Iterable[str], guarded: bool) -> None:
        names, self._guarded = [*ids], guarded
        self._spellings, self._shown = Spellings(names), {printable(name): name for name in names}

    def meant(self, cell: str) -> str:
        bare = unguarded(cell) if self._guarded else str(cell)
        for name in (bare, str(cell), self._shown.get(bare, bare)):
            if name in self._spellings:
                return name
        if (name := self._spellings.meant(bare)) not in self._spellings:
            return str(cell)
        notice(f"{quoted(cell)} is read as {quoted(name)}")
        return name
