"""A plan together with the timetable that its drivers are given."""

import math
from dataclasses import replace

from .calls import Entry
from .checker import drive_of
from .instance import Instance
from .itinerary import Itinerary
from .past import Past
from .plan import Plan, Route
from .resumed import cargo_of


def entries_ahead(instance: Instance, day: Itinerary) -> tuple[Entry, ...]:
    """The calls that have not begun, with their fuel."""
    entries = []
    for call in day.timetable[day.calls_made :]:
        if call.action == "unload":
            station = instance.stations[instance.station_point[str(call.place)]]
            entries.append(Entry(call, cargo_of(station)))
        else:
            fills = day.loading[call.trip - 1] if call.action == "load" else None
            entries.append(Entry(call, fills=fills or ()))
    return tuple(entries)


def with_timetables(instance: Instance, plan: Plan) -> Plan:
    """Each route with its `shown`. If the plan has a past, each route has one too."""
    now = plan.now

    def timed(route: Route) -> Route:
        if now is not None and route.past is None:
            route = replace(route, past=Past(now, now))
        drive = drive_of(instance, route)
        entries = entries_ahead(instance, drive.itinerary()) if drive else ()
        can_be_driven = all(math.isfinite(entry.call.leaves) for entry in entries)
        return replace(route, shown=entries if can_be_driven else None)

    return Plan(tuple(map(timed, plan.routes)))
