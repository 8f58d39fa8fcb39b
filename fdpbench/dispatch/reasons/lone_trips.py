"""Why no tanker could serve a station, even if it served no other."""

import math
from collections.abc import Iterable

from ...contract.problem import Problem
from ...messages.wording import listed
from ...model.itinerary import Drive, Itinerary
from ...model.litres import in_litres
from ...model.plan import Reload, Route
from ...model.rules import compartments
from ...model.rules.times import TOLERANCE, clock
from .reach import Reach

HOPES = ("may be in time", "another plan may serve it")
"""The endings of the obstacles that are not proved."""


class LoneTrips:
    def __init__(self, problem: Problem, kinds: Iterable[int], reach: Reach) -> None:
        """`kinds` has one vehicle of each kind."""
        self._problem, self._instance, self._reach = problem, problem.instance, reach
        self._unit = problem.instance.units.amounts
        self._reaches = {vehicle: problem.reaches(vehicle) for vehicle in kinds}
        self._node = {point: node for node, point in self._instance.depot_point.items()}

    def obstacle(self, point: int) -> str | None:
        """None if some tanker could serve the station alone."""
        problem, demand = self._problem, int(self._problem.demand[point])
        order, largest = (
            f"its order of {in_litres(demand, self._unit)}",
            int(problem.capacity.max()),
        )
        if demand > largest:
            most = in_litres(largest, self._unit)
            return f"{order} is larger than any vehicle (the largest holds {most})"
        if not (admitted := [v for v in self._reaches if problem.allowed[v, point]]):
            return "no tanker may enter it"
        limits = ["may enter it"] if len(admitted) < len(self._reaches) else []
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

    def _by_the_rules(self, point: int, fleet: list[int], limits: list[str]) -> str | None:
        if not (fitting := [vehicle for vehicle in fleet if self._fits(vehicle, point)]):
            largest = self._instance.vehicles[max(fleet, key=self._problem.capacity.__getitem__)]
            orders = compartments.orders_of(largest, [("", self._instance.stations[point].wanted)])
            return (
                f"its order fits the compartments of no tanker{_that(limits)}: "
                f"{compartments.cannot_be_loaded(largest, orders, self._unit)}"
            )
        limits += ["has compartments for it"] if len(fitting) < len(fleet) else []
        if not (supplied := [v for v in fitting if self._reach.sources(v, point)]):
            return self._no_terminal(point, fitting, limits)
        if not any(map(self._has_a_first_load, supplied)):
            tanker = self._instance.vehicles[supplied[0]]
            return (
                f"only a later trip could load its order, and no tanker with such a trip can load "
                f"a first one at its start; if {tanker.id} leaves its start empty, give it "
                "starts_empty"
            )
        days = {vehicle: self._straight_there(vehicle, point) for vehicle in supplied}
        if any(not day.violations for own in days.values() for day in own):
            return None
        if not (joined := [v for v in supplied if self._reach.way_there(v, point) < math.inf]):
            return (
                f"it is unreachable: no tanker{_that(limits)} can get there by way of a terminal "
                "that may load its order"
            )
        if not (loaded := [v for v in joined if self._reach.arrival(v, point) < math.inf]):
            return self._terminals_closed(point, joined, limits)
        return self._too_late(point, {vehicle: days[vehicle] for vehicle in loaded})

    def _has_a_first_load(self, vehicle: int) -> bool:
        problem = self._problem
        at_start = problem.supplies[problem.start[vehicle] - problem.stations]
        return bool(problem.starts_empty[vehicle] or (at_start & problem.suits(vehicle)).any())

    def _fits(self, vehicle: int, point: int) -> bool:
        tanker, station = self._instance.vehicles[vehicle], self._instance.stations[point]
        orders = compartments.orders_of(tanker, [(station.id, station.wanted)])
        return not tanker.compartments or compartments.loading(tanker, orders) is not None

    def _straight_there(self, vehicle: int, point: int) -> list[Itinerary]:
        """A day with this one stop, for each terminal at which a first trip may load its order."""
        tanker, name = self._instance.vehicles[vehicle], self._instance.stations[point].id
        sources = self._reach.sources(vehicle, point)
        if tanker.starts_empty:
            routes = [Route.of(tanker.id, [Reload(str(self._node[t])), name]) for t in sources]
        else:
            routes = [Route(tanker.id, (name,))] if self._problem.start[vehicle] in sources else []
        days = (Drive(self._instance, tanker, route).itinerary() for route in routes)
        return [day for day in days if math.isfinite(_arrival(day))]

    def _no_terminal(self, point: int, fleet: list[int], limits: list[str]) -> str:
        station = self._instance.stations[point]
        nodes = (self._node[t] for v in fleet for t in self._problem.loading_points(v))
        terminals = [
            self._instance.terminal_at(node) for node in nodes if station.may_load_at(node)
        ]
        if not terminals:
            return (
                f"its load_at allows only {listed(station.load_at or ())}, and no "
                f"tanker{_that(limits)} loads there"
            )
        lacks = [terminal.lacks(station.wanted) for terminal in terminals if terminal]
        nowhere = [product for product in station.wanted if all(product in own for own in lacks)]
        what = " or ".join(nowhere) or f"{' and '.join(station.wanted)} together"
        among = " in its load_at" if station.load_at else ""
        return f"no tanker{_that(limits)} loads at a terminal{among} that has {what}"

    def _terminals_closed(self, point: int, fleet: list[int], limits: list[str]) -> str:
        problem, ready = self._problem, float(self._problem.ready[point])
        closes = dict(enumerate(problem.terminal_window[:, 1].tolist(), problem.stations))
        sources = [t for vehicle in fleet for t in self._reach.sources(vehicle, point)]
        last = max(sources, key=closes.__getitem__)
        if closes[last] + TOLERANCE < ready:
            which = ", the last that could load it," if len({*sources}) > 1 else ""
            return (
                f"the terminal {self._node[last]}{which} closes at {clock(closes[last], ready)}, "
                f"before its order is ready at {clock(ready, closes[last])}"
            )
        used = dict.fromkeys(t for vehicle in fleet for t in problem.loading_points(vehicle))
        hours = (
            f"{self._node[t]} closes at {clock(closes[t])}" for t in used if closes[t] < math.inf
        )
        return (
            f"no tanker{_that(limits)} can load its order within the terminals' hours: "
            f"{listed(hours)}"
        )

    def _too_late(self, point: int, days: dict[int, list[Itinerary]]) -> str:
        """Each vehicle that can load its order is late if it drives straight there."""
        reach = self._reach
        if not (in_window := [v for v in days if not reach.misses_window(v, point)]):
            return self._window_missed(point, min(reach.soonest(v, point) for v in days))
        in_shift = [v for v in in_window if not reach.overruns_shift(v, point)]
        hopeful = [v for v in in_shift if not reach.leaves_no_break(v, point)]
        nearest = min(
            (day for vehicle in hopeful or in_shift or in_window for day in days[vehicle]),
            key=lambda day: (len(day.violations), _arrival(day)),
            default=None,
        )
        straight = f"driving straight there, {nearest.violations[-1]}" if nearest else ""
        if hopeful and straight:
            return f"{straight}; a way through other stops may be in time"
        if hopeful:
            return "only a tanker's later trip could load its order; another plan may serve it"
        if in_shift:
            verdict = "it leaves no room for the driver's break"
        else:
            verdict = "it cannot be reached within a shift"
        return f"{verdict}: {straight}" if straight else verdict

    def _window_missed(self, point: int, soonest: float) -> str:
        closes, several = float(self._problem.window[point, 1]), self._problem.windows[point][1:]
        return (
            f"it cannot be reached in {'any of its windows' if several else 'its window'}: no "
            f"tanker that can carry its order is there before {clock(soonest, closes)}, and "
            f"{'the last' if several else 'it'} closes at {clock(closes, soonest)}"
        )


def _arrival(day: Itinerary) -> float:
    return next(call.arrives for call in day.timetable if call.action == "unload")


def _that(limits: list[str]) -> str:
    return f" that {' and '.join(limits)}" if limits else ""
