"""A plan as lines for the terminal."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ..model.calls import Call
from ..model.checker import itineraries
from ..model.instance import Instance
from ..model.itinerary import Itinerary
from ..model.litres import in_litres, millilitres
from ..model.parties import Station, Vehicle
from ..model.plan import Plan
from ..model.resumed import vehicle_of
from ..model.rules.compartments import Fill
from ..model.rules.priorities import PRIORITIES
from ..model.rules.times import clock
from ..model.units import AmountUnit
from .call_windows import span_in_words
from .outdated_deliveries import outdated_deliveries


def plan_lines(instance: Instance, plan: Plan) -> Iterator[str]:
    unit = instance.units.amounts
    for day in itineraries(instance, plan):
        vehicle = vehicle_of(instance, day.vehicle)
        starts_empty = day.timetable[0].action == "start"
        first = vehicle.start or ("its first terminal" if starts_empty else "its first stop")
        if day.past and day.past.entries:
            first = day.timetable[0].place or first
        way = f"from {first} to {vehicle.end or 'its last stop'}"
        if {"compartments", "reloads", "times"}.isdisjoint(instance.rules) and not starts_empty:
            load = _load(day.timetable[0], vehicle, unit)
            yield f"vehicle {day.vehicle} ({load}), {way}: {_stops(instance, day, 1)}"
            continue
        timed = "times" in instance.rules
        hours = f", {clock(day.timetable[0].begins)} to {clock(day.timetable[-1].leaves)}"
        way = f", {way}" * (day.vehicle in instance.vehicle_named)
        yield f"vehicle {day.vehicle}{way}{hours * timed}"
        yield from _trip_lines(instance, day, vehicle)
        yield from (f"  {note}" for note in state_in_words(instance, day))
    yield from _priority_lines(instance, plan)


def _trip_lines(instance: Instance, day: Itinerary, vehicle: Vehicle) -> Iterator[str]:
    unit = instance.units.amounts
    for number, call in enumerate(day.timetable, 1):
        onward = next((c for c in day.timetable[number:] if c.action != "break"), None)
        goal = onward.place if onward and onward.place else "the end"
        if call.action == "start" and call.place is not None:
            yield f"  empty from {_named(instance, call)} to {goal}"
        elif call.action == "failed":
            yield f"    not delivered at {_named(instance, call)}"
        elif call.action == "pass":
            yield f"    by way of {_named(instance, call)}, where it has nothing to do"
        elif call.action == "break":
            place = f"at {call.place}" if call.place else f"on the way to {goal}"
            yield f"    break {place}, {clock(call.begins)} to {clock(call.leaves)}"
        elif call.action == "load":
            load = (
                in_litres(millilitres(call.litres), unit)
                if day.is_past(call)
                else _load(call, vehicle, unit)
            )
            trip = f"trip {call.trip} ({load}) from {_named(instance, call)}"
            yield f"  {trip}: {_stops(instance, day, call.trip) or 'no delivery'}"
            if fills := day.loading[call.trip - 1]:
                yield f"    compartments: {fills_in_words(fills, unit)}"


def state_in_words(instance: Instance, day: Itinerary) -> Iterator[str]:
    """Of a tanker in a replanned day."""
    if day.past and day.past.out_of_service:
        yield "out of service"
    for station, cargo in day.left_over.items():
        yield f"stays aboard: {cargo.in_words(instance.units.amounts)}, loaded for {station}"
    for warning in outdated_deliveries(instance, day.vehicle, day.past).values():
        yield f"warning: {warning}"


def _named(instance: Instance, call: Call) -> str:
    name = call.place or "the start"
    return f"{name} {clock(call.begins)}" if "times" in instance.rules else name


def _stops(instance: Instance, day: Itinerary, trip: int) -> str:
    stops = []
    for call in (c for c in day.timetable if (c.trip, c.action) == (trip, "unload")):
        if day.is_past(call):
            stops.append(f"{_named(instance, call)} (done)")
            continue
        station = instance.stations[instance.station_point[str(call.place)]]
        window = f"window {span_in_words(day.windows[station.id])}" if station.windows else ""
        notes = ", ".join(filter(None, (window, priority_in_words(station))))
        stops.append(_named(instance, call) + f" ({notes})" * bool(notes))
    return ", ".join(stops)


def _priority_lines(instance: Instance, plan: Plan) -> Iterator[str]:
    if "priorities" not in instance.rules:
        return
    served = {stop for route in plan.routes for stop in route.stops}
    for priority in PRIORITIES:
        if left := [
            s.id for s in instance.stations if s.priority == priority and s.id not in served
        ]:
            yield f"unserved, of {priority} priority: {', '.join(left)}"


def served_by_priority(instance: Instance, unserved: Iterable[str]) -> dict[str, str]:
    """Such as `high priority`: `3 of 4`; nothing if all stations are of normal priority."""
    if "priorities" not in instance.rules:
        return {}
    total = Counter(station.priority for station in instance.stations)
    left = Counter(instance.stations[instance.station_point[name]].priority for name in unserved)
    return {
        f"{p} priority": f"{total[p] - left[p]:,} of {total[p]:,}" for p in PRIORITIES if total[p]
    }


def priority_in_words(station: Station) -> str:
    return "" if station.priority == "normal" else f"{station.priority} priority"


def _load(call: Call, vehicle: Vehicle, unit: AmountUnit) -> str:
    load, capacity = millilitres(call.litres), millilitres(vehicle.capacity)
    return f"{in_litres(load, unit)} of {in_litres(capacity, unit)}"


def fills_in_words(fills: Sequence[Fill], unit: AmountUnit) -> str:
    return "; ".join(
        f"{number}: {f'{product} ' * bool(product)}{in_litres(millilitres(litres), unit)}"
        f"{f' for {station}' if station else ''}"
        for number, product, litres, station in fills
    )
