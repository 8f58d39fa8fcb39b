"""What each call of a route breaks, in a few words. The checker's sentences stand beside these."""

import math
from collections.abc import Iterator

from ..model.calls import Call
from ..model.instance import Instance
from ..model.itinerary import Itinerary
from ..model.parties import Station
from ..model.plan import Route
from ..model.resumed import cargo_of, vehicle_of
from ..model.rules.times import TOLERANCE, limits, too_long
from .call_windows import window_of


class Faults:
    def __init__(self, instance: Instance, route: Route, day: Itinerary) -> None:
        self._instance, self._route, self._day = instance, route, day
        self._vehicle = vehicle_of(instance, day.vehicle)

    def at(self, call: Call) -> Iterator[str]:
        if not self._day.violations or self._day.is_past(call):
            return
        if call.leg == math.inf:
            yield "no way here"
        if call.action == "load":
            yield from self._at_loading(call)
        elif call.action == "unload":
            yield from self._at_unloading(call)
        if self._is_late(call):
            yield "too late"
        elif call.action == "break" and any(map(self._is_late, self._day.timetable)):
            yield "no time for it"
        if call.action == "end" and self._overruns_with_break():
            yield "out too long"

    def _at_loading(self, call: Call) -> Iterator[str]:
        trip = self._day.trips[call.trip - 1]
        if self._day.loading[call.trip - 1] is None:
            yield "cannot be loaded"
        if self._leaves_empty(call):
            yield "starts empty: nothing loads here"
            return
        if call.trip == 1 and self._route.loads_at not in (None, trip.loads_at):
            yield "pinned twice"
        if terminal := self._instance.terminal_at(call.place):
            stations = [self._station(s) for s in trip.stops if s in self._instance.station_point]
            lacking = dict.fromkeys(p for s in stations for p in terminal.lacks(s.wanted))
            if lacking:
                yield f"has no {' or '.join(lacking)}"

    def _at_unloading(self, call: Call) -> Iterator[str]:
        station, reload = self._station(str(call.place)), self._day.trips[call.trip - 1].reload
        if not station.admits(self._vehicle.id):
            yield "may not enter"
        if (past := self._day.past) and past.entries and call.trip <= max(1, len(past.loadings)):
            if past.aboard.get(station.id) != cargo_of(station):
                yield "not aboard"
            return
        node = self._vehicle.start if reload is None else reload
        terminal = self._instance.terminal_at(node)
        lacking = terminal and terminal.lacks(station.wanted)
        if (lacking or not station.may_load_at(node)) and not self._leaves_empty(call):
            yield "loaded at the wrong terminal"

    def _leaves_empty(self, call: Call) -> bool:
        """Whether the call's trip lacks the first drive to a terminal."""
        return self._vehicle.starts_empty and self._day.trips[call.trip - 1].reload is None

    def _is_late(self, call: Call) -> bool:
        if call.action == "start":
            return False
        window = window_of(self._instance, self._day, call)
        latest = limits(self._vehicle.shift if call.action == "end" else window)[1]
        if call.action == "load" and (pin := self._day.trips[call.trip - 1].loads_at) is not None:
            latest = min(latest, pin)
        return latest + TOLERANCE < call.begins < math.inf

    def _overruns_with_break(self) -> bool:
        calls = self._day.timetable
        rests = any(call.action == "break" for call in calls)
        return rests and bool(too_long(self._vehicle, calls[-1].leaves - calls[0].begins, True))

    def _station(self, name: str) -> Station:
        return self._instance.stations[self._instance.station_point[name]]
