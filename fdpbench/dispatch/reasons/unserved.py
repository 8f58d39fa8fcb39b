"""Why a station was left out. A reason is proved, or else it says "may"."""

from collections.abc import Iterable, Iterator
from functools import cache, cached_property

import numpy as np

from ...contract.problem import Problem
from ...model.instance import Instance
from ...model.litres import in_litres
from ...model.plan import Plan
from ..replanning.recut_orders import recut_stations
from .from_now import FromNow
from .lone_trips import HOPES, LoneTrips
from .reach import Reach


def explain_unserved(
    instance: Instance, unserved: Iterable[str], solved: bool = True, plan: Plan | None = None
) -> dict[str, str]:
    """A reason for each station in `unserved`. A plan that is not `solved` is a person's.

    With a `plan` that has a past, the reasons hold for the rest of its day.
    """
    points = {station: instance.station_point[station] for station in unserved}
    if not points:
        return {}
    reasons = _Reasons(problem := Problem.of(instance), list(points.values()), solved)
    if plan is not None and (now := plan.now) is not None:
        from_now = FromNow(problem, plan, now)
        recut = recut_stations(instance, (route.past for route in plan.routes if route.past))
        return {
            name: recut.get(name) or reasons.by_now(point, from_now)
            for name, point in points.items()
        }
    return {
        name: reasons.alone(point) or reasons.among_others(point) for name, point in points.items()
    }


class _Reasons:
    def __init__(self, problem: Problem, unserved: list[int], solved: bool) -> None:
        self._problem, self._instance, self._solved = problem, problem.instance, solved
        self._kinds = {kind[0]: len(kind) for kind in problem.vehicle_kinds()}
        """One vehicle of each kind, with the number of its like."""
        self._suits = cache(problem.suits)
        self._served = np.setdiff1d(np.arange(problem.stations), unserved)
        self._reach = Reach(problem)
        self.alone = cache(LoneTrips(problem, self._kinds, self._reach).obstacle)
        self._candidates = cache(self._may_serve)
        self._claimed = cache(self._claimed_before)

    def among_others(self, point: int) -> str:
        """For a station that a tanker could serve alone."""
        legs, served = self._problem.legs, self._served
        if len(served) and np.isinf(np.minimum(legs[point, served], legs[served, point])).all():
            return "it is unreachable from every served station, so it needs a vehicle of its own"
        if outranked := self._outranked(point):
            return outranked
        if self._problem.demand[point] and self._fleet_too_small:
            return self._fleet_too_small
        if (other := next(self._clashes(point), None)) is not None:
            name = self._instance.stations[other].id
            return f"its window clashes with that of {name}: {self._not_both(point)}"
        return self._unproved()

    def by_now(self, point: int, from_now: FromNow) -> str:
        """What limits the whole day does not hold for an order that is aboard already."""
        all_day = None if from_now.is_aboard(point) else self.alone(point)
        return (
            from_now.has_closed(point)
            or (all_day if all_day and not all_day.endswith(HOPES) else None)
            or from_now.obstacle(point)
            or self._unproved()
        )

    def _unproved(self) -> str:
        if not self._solved:
            return "the plan leaves it out, though a tanker could serve it"
        lacking = "room and time" if "times" in self._problem.rules else "room"
        return f"the solver found no route with {lacking} for it and a way to it; another plan may"

    def _outranked(self, point: int) -> str | None:
        """Where no plan can serve it together with the served stations of higher priority."""
        problem, rank = self._problem, int(self._problem.priority[point])
        if "priorities" not in problem.rules:
            return None
        for other in (o for o in self._clashes(point) if problem.priority[o] > rank):
            name = self._instance.stations[other].id
            return f"it gave way to {name}, which has a higher priority: {self._not_both(point)}"
        for fleet in (frozenset(self._kinds), frozenset(self._candidates(point))):
            held, claimed = self._held(fleet), self._claimed(fleet, rank)
            if problem.demand[point] and claimed + int(problem.demand[point]) > held:
                whole = len(fleet) == len(self._kinds)
                holder = "the fleet" if whole else "the part of the fleet that can serve it"
                trips = " on all its trips" if "reloads" in problem.rules else ""
                return (
                    f"it gave way to stations of higher priority: they take "
                    f"{self._amount(claimed)} of the {self._amount(held)} that {holder} "
                    f"holds{trips}, and it orders {self._amount(int(problem.demand[point]))}"
                )
        return None

    def _amount(self, millilitres: int) -> str:
        return in_litres(millilitres, self._instance.units.amounts)

    def _held(self, kinds: Iterable[int]) -> int:
        """The millilitres that all vehicles of these kinds hold, on all their trips."""
        problem = self._problem
        return sum(
            self._kinds[v] * int(problem.capacity[v]) * int(problem.max_trips[v]) for v in kinds
        )

    def _claimed_before(self, kinds: frozenset[int], rank: int) -> int:
        """The orders of the served stations above that priority which no other kind can serve."""
        bound = self._problem.priority > rank
        for other in self._kinds.keys() - kinds:
            bound &= ~self._suits(other)
        return int(self._problem.demand[self._served[bound[self._served]]].sum())

    @cached_property
    def _fleet_too_small(self) -> str | None:
        problem, held = self._problem, self._held(self._kinds)
        if problem.demand.sum() <= held:
            return None
        # A person's plan may hold a station that no tanker can really serve.
        servable = set(self._served.tolist() if self._solved else ())
        servable |= {s for s in range(problem.stations) if s not in servable and not self.alone(s)}
        if (ordered := int(problem.demand[[*servable]].sum())) <= held:
            return None
        trips = " on all its trips" if "reloads" in problem.rules else ""
        could_reload = "times" in problem.rules and not trips
        advice = ". No tanker has a reload_at, so each makes one trip" * could_reload
        return (
            f"the fleet is too small: it holds {self._amount(held)}{trips}, "
            f"and the stations that it can serve order {self._amount(ordered)}{advice}"
        )

    def _clashes(self, point: int) -> Iterator[int]:
        """With served stations, where the two have only one and the same vehicle."""
        if np.isinf(self._problem.window[point, 1]) or len(only := self._candidates(point)) != 1:
            return
        for other in self._served.tolist():
            if self._reach.clash(only[0], point, other) and self._candidates(other) == only:
                yield other

    def _not_both(self, point: int) -> str:
        tanker = self._instance.vehicles[self._candidates(point)[0]]
        return f"only {tanker.id} can serve them, and it cannot be at both in time"

    def _may_serve(self, point: int) -> list[int]:
        """The vehicles that are not ruled out for the station, each as the first of its kind."""
        return [
            vehicle
            for vehicle, count in self._kinds.items()
            if self._suits(vehicle)[point]
            for _ in range(min(count, 2))
        ]
