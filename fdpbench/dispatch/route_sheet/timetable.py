"""The timetable that a route sheet shows. A sheet rounds its times to the minute."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import cast

from ...errors import InputError
from ...formats.tables.numbers import clock_minutes
from ...formats.tables.table import Line
from ...model.calls import Action, Call, Cargo, Entry, is_in_order
from ...model.checker import drive_of
from ...model.instance import Instance
from ...model.litres import millilitres
from ...model.plan import Route
from ...model.resumed import vehicle_of
from ...model.rules.compartments import Fill
from ...model.rules.times import LATEST, limits

_FILL = re.compile(
    r"(\d{1,2}): (?:(.*?) )??(\d[\d,]{0,20}(?:\.\d+)?) (?:l|kg)"
    r"(?: for (.*?))?(?:; (?=\d{1,2}: )|\Z)",
    re.DOTALL,
)
_ROUNDING = 0.5


def minute_in(cell: str) -> float | None:
    """The reverse of `clock`."""
    later = re.fullmatch(r"(.+) on day (\d{1,6})", cell)
    minute = clock_minutes(later[1] if later else cell)
    return minute if minute is None or not later else minute + 1440 * (int(later[2]) - 1)


def entry_in(line: Line, place: str | None, station_meant: Callable[[str], str]) -> Entry | None:
    """None for a row that has been typed by hand, or whose figures cannot be read."""
    action = line.cell("action").casefold()
    minutes = [minute_in(line.cell(name)) for name in ("arrives", "begins", "leaves")]
    try:
        litres = line.optional_number("litres" if line.cell("litres") else "amount")
        leg = line.optional_number("leg_cost")
    except InputError:
        return None
    known = [minute for minute in minutes if minute is not None and minute <= LATEST]
    if litres is None or leg is None or len(known) < 3:
        return None
    action = "load" if action in ("start", "reload") else action
    if action not in ("load", "unload", "break", "end"):
        return None
    call = Call(cast(Action, action), place, 1, litres, leg, *known)
    if action == "unload":
        return Entry(call, Cargo(millilitres(litres), None))
    fills = _fills_in(line.cell("compartments"), station_meant) if action == "load" else ()
    return Entry(call, fills=tuple(fills))


def _fills_in(cell: str, station_meant: Callable[[str], str]) -> Iterator[Fill]:
    """The reverse of `fills_in_words`."""
    for number, product, litres, station in _FILL.findall(cell):
        amount = float(litres.replace(",", ""))
        yield Fill(int(number), product, amount, station_meant(station) if station else None)


def unrounded(instance: Instance, route: Route, entries: Sequence[Entry]) -> tuple[Entry, ...]:
    """With the exact times that the instance gives, wherever those round to the ones shown.

    Rounding alone must not make a call late that was planned for the last minute of its window.
    """
    if not is_in_order([entry.call for entry in entries]):
        return tuple(entries)
    drive = drive_of(instance, route)
    worked_out = drive.itinerary().timetable[0].begins if drive else None
    pin = None if route.starts_empty else route.loads_at
    start = _exact(entries[0].call.begins, pin, worked_out)
    calls = [*_driven_from(instance, route, entries, start)]
    if slip := max(_slip(instance, route, call) for call in calls):
        calls = [*_driven_from(instance, route, entries, max(0.0, start - slip))]
    return tuple(entry._replace(call=call) for entry, call in zip(entries, calls, strict=True))


def _driven_from(
    instance: Instance, route: Route, entries: Sequence[Entry], start: float
) -> Iterator[Call]:
    pins = iter([trip.loads_at for trip in route.trips])
    left, sets_out, here = start, start, entries[0].call.place
    for number, (call, *_) in enumerate(entries):
        due = sets_out + instance.leg(here, call.place)[1]
        arrives = max(left, _exact(call.arrives, due, sets_out + call.leg)) if number else start
        pin = next(pins, None) if call.action == "load" else None
        begins = max(arrives, _exact(call.begins, pin, arrives)) if number else start
        left = max(begins, _exact(call.leaves, begins + _takes(instance, route, call), begins))
        yield call._replace(arrives=arrives, begins=begins, leaves=left)
        if call.action == "break":
            sets_out += left - arrives
        else:
            sets_out, here = left, call.place


def _exact(shown: float, *candidates: float | None) -> float:
    fitting = (c for c in candidates if c is not None and abs(c - shown) <= _ROUNDING)
    return next(fitting, shown)


def _takes(instance: Instance, route: Route, call: Call) -> float:
    vehicle, point = (
        vehicle_of(instance, route.vehicle),
        instance.station_point.get(call.place or ""),
    )
    if call.action == "unload" and point is not None:
        return instance.stations[point].service_time
    if call.action == "break" and vehicle.driver_break:
        return vehicle.driver_break.minutes
    return vehicle.load_time if call.action == "load" else 0.0


def _slip(instance: Instance, route: Route, call: Call) -> float:
    """By how much the call misses its hours, if rounding explains that."""
    point = instance.station_point.get(call.place or "")
    closings = [limits(vehicle_of(instance, route.vehicle).shift)[1]]
    if call.action == "unload" and point is not None:
        closings += [closes for _, closes in instance.stations[point].hours]
    if call.action == "load" and (terminal := instance.terminal_at(call.place)):
        closings.append(limits(terminal.window)[1])
    return max([0.0, *(call.begins - c for c in closings if call.begins - c <= _ROUNDING)])
