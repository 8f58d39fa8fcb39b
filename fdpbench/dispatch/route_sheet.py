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
from ..model.itinerary import Itinerary, loading_minutes
from ..model.litres import millilitres
from ..model.plan import Plan, Reload, Route
from ..model.rules.times import clock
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


def dump_route_sheet(instance: Instance, plan: Plan) -> str:
    """Excel reads UTF-8 only after a byte-order mark, so text beyond ASCII gets one."""
    days = itineraries(instance, plan)
    if instance.rules or any(trip.loads_at is not None for day in days for trip in day.trips):
        rows = (row for day in days for row in full_rows(day, "times" in instance.rules))
        text = dump_csv([FULL_HEADER, *rows])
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


def full_rows(day: Itinerary, timed: bool) -> Iterator[list[object]]:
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
            *(clock(minute) if timed and math.isfinite(minute) else None for minute in call[-3:]),
            litres / 1000,
            call.leg,
            left / 1000,
            fills_in_words(fills) if call.action != "end" else None,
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
        vehicle = vehicles.meant(line.text("vehicle"))
        route, action = routes.setdefault(vehicle, []), line.cell("action").casefold()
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
    for trip, shown, exact in zip(
        route.trips, minutes, loading_minutes(instance, route), strict=True
    ):
        minute = exact if shown is None or (exact is not None and round(exact) == shown) else shown
        trips.append(trip._replace(loads_at=minute) if trip.loads_at is None else trip)
    return Route.of_trips(route.vehicle, trips)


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
