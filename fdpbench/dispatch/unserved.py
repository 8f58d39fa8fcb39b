"""Why a station was left out, where that can be known."""

from collections.abc import Iterable

import numpy as np

from ..contract.problem import Problem
from ..model.instance import Instance
from ..model.itinerary import Drive
from ..model.litres import in_litres
from ..model.plan import Route
from ..model.rules import compartments


def explain_unserved(
    instance: Instance, unserved: Iterable[str], solved: bool = True
) -> dict[str, str]:
    """A reason for each station in `unserved`. A plan that is not `solved` is a person's."""
    points = {station: instance.station_point[station] for station in unserved}
    if not points:
        return {}
    reasons = _Reasons(Problem.of(instance), list(points.values()))
    return {
        name: reasons.alone(point) or reasons.among_others(point, solved)
        for name, point in points.items()
    }


class _Reasons:
    def __init__(self, problem: Problem, unserved: list[int]) -> None:
        self._problem, self._instance = problem, problem.instance
        self._reaches = {kind[0]: problem.reaches(kind[0]) for kind in problem.vehicle_kinds()}
        self._served = np.setdiff1d(np.arange(problem.stations), unserved)
        self._ordered = int(problem.demand[problem.servable()].sum())
        self._held = sum(
            int(c) * int(t) for c, t in zip(problem.capacity, problem.max_trips, strict=True)
        )

    def alone(self, point: int) -> str | None:
        """Why no vehicle could serve it even if it served no other."""
        problem, demand = self._problem, int(self._problem.demand[point])
        order, largest = f"its order of {in_litres(demand)}", int(problem.capacity.max())
        if demand > largest:
            return f"{order} is larger than any vehicle (the largest holds {in_litres(largest)})"
        if not (fleet := [v for v in self._reaches if problem.allowed[v, point]]):
            return "no tanker may enter it"
        which = "" if len(fleet) == len(self._reaches) else " that may enter it"
        if not (fleet := [v for v in fleet if self._reaches[v][point]]):
            return (
                f"it is unreachable: no vehicle{which} can drive there from its start and on to "
                "its end"
            )
        which = which or " that can reach it" * (len(fleet) < len(self._reaches))
        if not (fleet := [v for v in fleet if demand <= problem.capacity[v]]):
            return f"{order} is larger than any vehicle{which}"
        return self._by_the_rules(point, fleet, which) if problem.rules else None

    def _by_the_rules(self, point: int, fleet: list[int], which: str) -> str | None:
        station, vehicles = self._instance.stations[point], self._instance.vehicles
        days = [
            Drive(self._instance, vehicles[v], Route(vehicles[v].id, (station.id,))).itinerary()
            for v in fleet
        ]
        if not (loadable := [day for day in days if day.loading[0] is not None]):
            largest = max((vehicles[v] for v in fleet), key=lambda vehicle: vehicle.capacity)
            orders = compartments.orders_of(largest, [("", station.wanted)])
            return (
                f"its order fits the compartments of no tanker{which}: "
                f"{compartments.cannot_be_loaded(largest, orders)}"
            )
        if all(day.violations for day in loadable):
            soonest = min(loadable, key=lambda day: (len(day.violations), day.timetable[1].arrives))
            cause = "in its window" if "it closes" in soonest.violations[0] else "within a shift"
            return f"it cannot be reached {cause}: driving straight there, {soonest.violations[0]}"
        return None

    def among_others(self, point: int, solved: bool) -> str:
        legs, served = self._problem.legs, self._served
        if len(served) and np.isinf(np.minimum(legs[point, served], legs[served, point])).all():
            return "it is unreachable from every served station, so it needs a vehicle of its own"
        if self._ordered > self._held and self._problem.demand[point]:
            trips = " on all its trips" * ("reloads" in self._problem.rules)
            return (
                f"the fleet is too small: it holds {in_litres(self._held)}{trips}, "
                f"and the stations that it can serve order {in_litres(self._ordered)}"
            )
        if not solved:
            return "the plan leaves it out, though a tanker could serve it"
        lacking = "room and time" if "times" in self._problem.rules else "room"
        return f"the solver found no route with {lacking} for it and a way to it; another plan may"
