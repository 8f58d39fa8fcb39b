"""Why a station was left out. A reason is proved, or else it says "may"."""

from collections.abc import Iterable, Iterator
from functools import cache, cached_property

import numpy as np

from ..contract.problem import Problem
from ..model.instance import Instance
from ..model.itinerary import Drive, Itinerary
from ..model.litres import in_litres
from ..model.plan import Route
from ..model.rules import compartments
from ..model.rules.times import clock
from .reach import Reach


def explain_unserved(
    instance: Instance, unserved: Iterable[str], solved: bool = True
) -> dict[str, str]:
    """A reason for each station in `unserved`. A plan that is not `solved` is a person's."""
    points = {station: instance.station_point[station] for station in unserved}
    if not points:
        return {}
    reasons = _Reasons(Problem.of(instance), list(points.values()), solved)
    return {
        name: reasons.alone(point) or reasons.among_others(point) for name, point in points.items()
    }


class _Reasons:
    def __init__(self, problem: Problem, unserved: list[int], solved: bool) -> None:
        self._problem, self._instance, self._solved = problem, problem.instance, solved
        self._kinds = {kind[0]: len(kind) for kind in problem.vehicle_kinds()}
        """One vehicle of each kind, with the number of its like."""
        self._reaches = {vehicle: problem.reaches(vehicle) for vehicle in self._kinds}
        self._served = np.setdiff1d(np.arange(problem.stations), unserved)
        self._reach = Reach(problem)
        self.alone = cache(self._alone)
        self._candidates = cache(self._may_serve)

    def _alone(self, point: int) -> str | None:
        """Why no vehicle could serve it if it served no other; None if one could."""
        problem, demand = self._problem, int(self._problem.demand[point])
        order, largest = f"its order of {in_litres(demand)}", int(problem.capacity.max())
        if demand > largest:
            return f"{order} is larger than any vehicle (the largest holds {in_litres(largest)})"
        if not (admitted := [v for v in self._kinds if problem.allowed[v, point]]):
            return "no tanker may enter it"
        limits = ["may enter it"] if len(admitted) < len(self._kinds) else []
        if not (near := [v for v in admitted if self._reaches[v][point]]):
            return (
                f"it is unreachable: no vehicle{_that(limits)} can drive there from its start and "
                "on to its end"
            )
        limits += ["can reach it"] if len(near) < len(admitted) else []
        if not (large := [v for v in near if demand <= problem.capacity[v]]):
            return f"{order} is larger than any vehicle{_that(limits)}"
        limits += ["is large enough"] if len(large) < len(near) else []
        return self._by_the_rules(point, large, limits) if problem.rules else None

    def _lone_trip(self, vehicle: int, point: int) -> Itinerary:
        tanker, station = self._instance.vehicles[vehicle], self._instance.stations[point]
        return Drive(self._instance, tanker, Route(tanker.id, (station.id,))).itinerary()

    def _by_the_rules(self, point: int, fleet: list[int], limits: list[str]) -> str | None:
        days = {vehicle: self._lone_trip(vehicle, point) for vehicle in fleet}
        loadable = {v: day for v, day in days.items() if day.loading[0] is not None}
        if not loadable:
            largest = self._instance.vehicles[max(fleet, key=self._problem.capacity.__getitem__)]
            orders = compartments.orders_of(largest, [("", self._instance.stations[point].wanted)])
            return (
                f"its order fits the compartments of no tanker{_that(limits)}: "
                f"{compartments.cannot_be_loaded(largest, orders)}"
            )
        if all(day.violations for day in loadable.values()):
            return self._too_late(point, loadable)
        return None

    def _too_late(self, point: int, days: dict[int, Itinerary]) -> str:
        """Each vehicle that can load its order is late if it drives straight there."""
        in_window = [v for v in days if not self._reach.misses_window(v, point)]
        if not in_window:
            soonest = min(self._reach.soonest(vehicle, point) for vehicle in days)
            closes = float(self._problem.window[point, 1])
            return (
                "it cannot be reached in its window: no tanker that can carry its order is there "
                f"before {clock(soonest, closes)}, and it closes at {clock(closes, soonest)}"
            )
        hopeful = [v for v in in_window if not self._reach.overruns_shift(v, point)]
        nearest = min(
            (days[vehicle] for vehicle in hopeful or in_window),
            key=lambda day: (len(day.violations), day.timetable[1].arrives),
        )
        straight = f"driving straight there, {nearest.violations[-1]}"
        if hopeful:
            return f"{straight}; a way through other stops may be in time"
        return f"it cannot be reached within a shift: {straight}"

    def among_others(self, point: int) -> str:
        """For a station that a tanker could serve alone."""
        legs, served = self._problem.legs, self._served
        if len(served) and np.isinf(np.minimum(legs[point, served], legs[served, point])).all():
            return "it is unreachable from every served station, so it needs a vehicle of its own"
        if self._problem.demand[point] and self._fleet_too_small:
            return self._fleet_too_small
        if clash := next(self._clashes(point), None):
            return clash
        if not self._solved:
            return "the plan leaves it out, though a tanker could serve it"
        lacking = "room and time" if "times" in self._problem.rules else "room"
        return f"the solver found no route with {lacking} for it and a way to it; another plan may"

    @cached_property
    def _fleet_too_small(self) -> str | None:
        problem = self._problem
        held = sum(
            int(c) * int(t) for c, t in zip(problem.capacity, problem.max_trips, strict=True)
        )
        if problem.demand.sum() <= held:
            return None
        # A person's plan may hold a station that no tanker can really serve.
        servable = set(self._served.tolist() if self._solved else ())
        servable |= {s for s in range(problem.stations) if s not in servable and not self.alone(s)}
        if (ordered := int(problem.demand[[*servable]].sum())) <= held:
            return None
        trips = " on all its trips" if "reloads" in problem.rules else ""
        return (
            f"the fleet is too small: it holds {in_litres(held)}{trips}, "
            f"and the stations that it can serve order {in_litres(ordered)}"
        )

    def _clashes(self, point: int) -> Iterator[str]:
        """With a served station, where the two have only one and the same vehicle."""
        if np.isinf(self._problem.window[point, 1]) or len(only := self._candidates(point)) != 1:
            return
        for other in self._served.tolist():
            if self._reach.clash(only[0], point, other) and self._candidates(other) == only:
                yield (
                    f"its window clashes with that of {self._instance.stations[other].id}: only "
                    f"{self._instance.vehicles[only[0]].id} can serve them, and it cannot be at "
                    "both in time"
                )

    def _may_serve(self, point: int) -> list[int]:
        """The vehicles that are not ruled out for the station, each as the first of its kind."""
        problem = self._problem
        return [
            vehicle
            for vehicle, count in self._kinds.items()
            if problem.allowed[vehicle, point]
            and self._reaches[vehicle][point]
            and problem.demand[point] <= problem.capacity[vehicle]
            for _ in range(min(count, 2))
        ]


def _that(limits: list[str]) -> str:
    return f" that {' and '.join(limits)}" if limits else ""
