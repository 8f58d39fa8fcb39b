"""A plan as lines for the terminal."""

from collections.abc import Iterator, Sequence

from ..model.checker import itineraries
from ..model.instance import Instance
from ..model.itinerary import Call, Itinerary
from ..model.litres import in_litres, millilitres
from ..model.parties import Vehicle
from ..model.plan import Plan
from ..model.rules.compartments import Fill
from ..model.rules.times import clock


def plan_lines(instance: Instance, plan: Plan) -> Iterator[str]:
    for day in itineraries(instance, plan):
        vehicle = instance.vehicle_named[day.vehicle]
        way = f"from {vehicle.start or 'its first stop'} to {vehicle.end or 'its last stop'}"
        if {"compartments", "reloads", "times"}.isdisjoint(instance.rules):
            load = _load(day.timetable[0], vehicle)
            yield f"vehicle {day.vehicle} ({load}), {way}: {', '.join(day.trips[0].stops)}"
            continue
        timed = "times" in instance.rules
        hours = f", {clock(day.timetable[0].begins)} to {clock(day.timetable[-1].leaves)}"
        yield f"vehicle {day.vehicle}, {way}{hours * timed}"
        yield from _trip_lines(day, vehicle, timed)


def _trip_lines(day: Itinerary, vehicle: Vehicle, timed: bool) -> Iterator[str]:
    def named(call: Call) -> str:
        return f"{call.place or 'the start'}{f' {clock(call.begins)}' * timed}"

    for load in (call for call in day.timetable if call.action == "load"):
        stops = [named(c) for c in day.timetable if (c.trip, c.action) == (load.trip, "unload")]
        yield f"  trip {load.trip} ({_load(load, vehicle)}) from {named(load)}: {', '.join(stops)}"
        if fills := day.loading[load.trip - 1]:
            yield f"    compartments: {fills_in_words(fills)}"


def _load(call: Call, vehicle: Vehicle) -> str:
    return f"{in_litres(millilitres(call.litres))} of {in_litres(millilitres(vehicle.capacity))}"


def fills_in_words(fills: Sequence[Fill]) -> str:
    return "; ".join(
        f"{number}: {f'{product} ' * bool(product)}{in_litres(millilitres(litres))}"
        f"{f' for {station}' if station else ''}"
        for number, product, litres, station in fills
    )
