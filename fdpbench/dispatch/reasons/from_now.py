"""Why a station can no longer be served in a day that has begun. Each such reason is proved."""

import math

from ...contract.problem import Problem
from ...messages.wording import listed
from ...model.past import Past
from ...model.plan import Plan
from ...model.resumed import cargo_of
from ...model.rules.times import TOLERANCE, clock
from .reach import Reach


class FromNow(Reach):
    def __init__(self, problem: Problem, plan: Plan, now: float) -> None:
        super().__init__(problem)
        self._instance, self._now = problem.instance, now
        pasts = {route.vehicle: route.past for route in plan.routes}
        self._pasts = [pasts.get(v.id) or Past(now, now) for v in self._instance.vehicles]

    def has_closed(self, station: int) -> str | None:
        if not self._closed(station, self._now):
            return None
        closes = float(self._problem.window[station, 1])
        return f"it closed at {clock(closes, self._now)}, and it is now {clock(self._now, closes)}"

    def is_aboard(self, station: int) -> bool:
        return any(self._carries(vehicle, station) for vehicle in range(len(self._pasts)))

    def obstacle(self, station: int) -> str | None:
        problem, closes = self._problem, float(self._problem.window[station, 1])
        fleet = [v for v in range(problem.vehicles) if self._is_left(v, station)]
        if not fleet:
            return "each tanker that could carry its order is out of service, or may not load again"
        begins = {v: self._unloading(station, self._arrival(v, station)) for v in fleet}
        if (soonest := min(begins.values())) == math.inf:
            return "no tanker can still load its order at an open terminal, and bring it there"
        if self._closed(station, soonest):
            return (
                "it can no longer be reached in time: no tanker can be there with its order "
                f"before {clock(soonest, closes)}, and it closes at {clock(closes, soonest)}"
            )
        in_time = [v for v in fleet if not self._closed(station, begins[v])]
        if all(begins[v] + self._way_back(v, station) > self._last_minute(v) for v in in_time):
            return "no tanker can still serve it and finish within its driver's hours"
        if all(self._has_missed_its_break(v, station, begins[v]) for v in in_time):
            names = listed((self._instance.vehicles[v].id for v in in_time), 3)
            return (
                f"only {names} could still serve it, and the window for the driver's break has "
                "passed; widen that window to let the day go on"
            )
        return None

    def _has_missed_its_break(self, vehicle: int, station: int, begins: float) -> bool:
        """And would need one on any route with the station."""
        problem, past = self._problem, self._pasts[vehicle]
        began = past.entries[0].call.begins if past.entries else None
        until_then = self.way_there(vehicle, station) if began is None else begins - began
        return bool(
            not past.has_rested
            and past.free > problem.break_window[vehicle, 1] + TOLERANCE
            and until_then + self._way_back(vehicle, station)
            > problem.break_needed_above[vehicle] + TOLERANCE
        )

    def _carries(self, vehicle: int, station: int) -> bool:
        order = self._instance.stations[station]
        return self._pasts[vehicle].aboard.get(order.id) == cargo_of(order)

    def _may_load(self, vehicle: int, station: int) -> bool:
        tanker, past = self._instance.vehicles[vehicle], self._pasts[vehicle]
        has_a_trip = tanker.reload_at and len(past.loadings) < (tanker.max_trips or math.inf)
        fits = self._problem.demand[station] <= self._problem.capacity[vehicle]
        return bool(fits and (has_a_trip or not past.entries))

    def _is_left(self, vehicle: int, station: int) -> bool:
        if self._pasts[vehicle].out_of_service or not self._problem.allowed[vehicle, station]:
            return False
        return self._carries(vehicle, station) or self._may_load(vehicle, station)

    def _arrival(self, vehicle: int, station: int) -> float:
        problem, past = self._problem, self._pasts[vehicle]
        if not past.entries:
            return max(self.arrival(vehicle, station), past.free + self.way_there(vehicle, station))
        arrivals = [self._at(vehicle, station)] if self._carries(vehicle, station) else []
        for node in (
            self._instance.vehicles[vehicle].reload_at if self._may_load(vehicle, station) else ()
        ):
            point = self._instance.depot_point[node]
            if problem.supplies[point - problem.stations, station]:
                begins = self._loading(point, max(self._at(vehicle, point), problem.ready[station]))
                arrivals.append(begins + problem.load_time[vehicle] + self._minutes(point)[station])
        return float(min(arrivals, default=math.inf))

    def _at(self, vehicle: int, point: int) -> float:
        """Its next call is at a terminal, or at a station whose fuel is aboard."""
        instance, past = self._instance, self._pasts[vehicle]
        here = next(reversed(past.places), None)
        firsts = [
            (n, instance.station_point[n]) for n in past.aboard if n in instance.station_point
        ]
        firsts += [(n, instance.depot_point[n]) for n in instance.vehicles[vehicle].reload_at]
        drives = (
            instance.leg(here, node)[1] + (0.0 if first == point else self._minutes(first)[point])
            for node, first in firsts
        )
        return float(
            max([past.free, *(w.arrives for w in past.way)]) + min(drives, default=math.inf)
        )

    def _last_minute(self, vehicle: int) -> float:
        problem, past = self._problem, self._pasts[vehicle]
        began = past.entries[0].call.begins if past.entries else math.inf
        return float(
            min(problem.shift[vehicle, 1], began + problem.max_duration[vehicle]) + TOLERANCE
        )
