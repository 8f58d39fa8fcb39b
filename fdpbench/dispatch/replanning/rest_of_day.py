"""What some tankers have yet to load, as an instance of its own that any solver can take.

A tanker that is out first delivers what it has in hand, and then starts anew at one terminal. That
may flatter it a little, so the checker judges each whole day again before a plan is taken.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

from ...contract.problem import Problem
from ...errors import InputError
from ...model.calls import Call
from ...model.instance import Instance
from ...model.parties import Station, Vehicle
from ...model.plan import Plan, Reload
from ...model.rules.times import TOLERANCE, limits
from .repair import repaired
from .steadiness import matched
from .tanker import Days, Steps, Tanker, stops_in


class RestOfDay:
    """A solver gets `problem`, which is None if nothing is left to plan, and `start` for it."""

    def __init__(
        self,
        instance: Instance,
        tankers: Mapping[str, Tanker],
        days: Days,
        orders: Iterable[Station],
        with_costs: bool,
    ) -> None:
        """`orders` are open. `with_costs`: the solver handles vehicle costs."""
        self._tankers, self._days = tankers, days
        left = (_rest_of_shift(t, days[name], with_costs) for name, t in tankers.items())
        self._fleet = {vehicle.id: vehicle for vehicle in left if vehicle}
        later = {name: self._later(name) for name in self._fleet}
        wanted = {station.id for station in orders}.union(*map(stops_in, later.values()))
        stations = [_among(s, self._fleet) for s in instance.stations if s.id in wanted]
        self.problem, self.start = None, Plan(())
        if not (stations and self._fleet):
            return
        if (tuple(stations), tuple(self._fleet.values())) != (instance.stations, instance.vehicles):
            instance = instance.part(stations, [*self._fleet.values()])
        self.problem, self.start = Problem.of(instance), repaired(instance, Plan.of(later))

    def _later(self, name: str) -> Steps:
        tanker, steps = self._tankers[name], self._days[name]
        return steps[len(tanker.in_hand(steps)) + 1 :] if tanker.has_begun else steps

    def days_of(self, plan: Plan) -> Days:
        """Those of all tankers, with the solver's plan in place of what it was given."""
        assert self.problem is not None
        days, routes = dict(self._days), matched(self.problem, self._days, plan)
        for name, vehicle in self._fleet.items():
            tanker, steps = self._tankers[name], routes.get(name, ())
            loading = (Reload(str(vehicle.start)),) if steps and tanker.has_begun else ()
            days[name] = tanker.in_hand(days[name]) + loading + steps
        return days


def _among(station: Station, fleet: Mapping[str, Vehicle]) -> Station:
    if station.vehicles is None or all(name in fleet for name in station.vehicles):
        return station
    return replace(station, vehicles=tuple(name for name in station.vehicles if name in fleet))


def _rest_of_shift(tanker: Tanker, steps: Steps, with_costs: bool) -> Vehicle | None:
    vehicle, past = tanker.vehicle, tanker.past
    if not tanker.in_service:
        return None
    if past is None:
        return vehicle
    if not past.entries:
        starts, ends = limits(vehicle.shift)
        return _with_shift(vehicle, max(starts, past.free), ends)
    if not vehicle.reload_at or len(past.loadings) >= (vehicle.max_trips or math.inf):
        return None
    return _from_a_terminal(tanker, steps, with_costs)


def _from_a_terminal(tanker: Tanker, steps: Steps, with_costs: bool) -> Vehicle | None:
    """Its fixed cost is the detour to that terminal."""
    instance, vehicle, past, drive = (
        tanker.instance,
        tanker.vehicle,
        tanker.past,
        tanker.drive(steps),
    )
    assert past is not None
    assert drive is not None
    calls = drive.itinerary().timetable[len(past.entries) :]
    loading = next((call for call in calls if call.action == "load"), None)
    in_hand = [
        call for call in calls if call.action == "unload" and call.trip <= len(past.loadings)
    ]
    here = in_hand[-1].place if in_hand else next(reversed(past.places), None)
    leaves = in_hand[-1].leaves if in_hand else max([past.free, *(w.arrives for w in past.way)])
    terminal = str(loading.place) if loading else _nearest_open(tanker, here, leaves)
    cost, minutes = instance.leg(here, terminal)
    if cost == math.inf:
        return None
    (starts, ends), began = limits(vehicle.shift), past.entries[0].call.begins
    arrives = max(starts, past.free, loading.arrives if loading else leaves + minutes)
    ends = min(ends, began + limits((0, vehicle.max_duration))[1])
    rest = vehicle.driver_break
    if rest is None or past.has_rested or _rests_by(calls, arrives if loading else leaves):
        rest = None
    elif leaves <= limits(rest.window)[1] + TOLERANCE < arrives + vehicle.load_time:
        arrives, rest = max(arrives, limits(rest.window)[0]) + rest.minutes, None
    else:
        rest = replace(rest, needed_above=max(0.0, rest.needed_above - (arrives - began)))
    detour = max(0.0, cost - (0.0 if past.has_ended else instance.leg(here, vehicle.end)[0]))
    anew = replace(
        vehicle,
        start=terminal,
        starts_empty=False,
        max_trips=vehicle.max_trips and vehicle.max_trips - len(past.loadings),
        shift=None,
        max_duration=None,
        driver_break=rest,
        fixed_cost=vehicle.cost_factor * detour * with_costs,
    )
    return _with_shift(anew, arrives, ends)


def _rests_by(calls: Iterable[Call], minute: float) -> bool:
    return any(call.action == "break" and call.leaves <= minute + TOLERANCE for call in calls)


def _nearest_open(tanker: Tanker, here: str | None, leaves: float) -> str:
    def remoteness(node: str) -> tuple[bool, float]:
        (cost, minutes), terminal = (
            tanker.instance.leg(here, node),
            tanker.instance.terminal_at(node),
        )
        return leaves + minutes > limits(terminal.window if terminal else None)[1], cost

    return min(tanker.vehicle.reload_at, key=remoteness)


def _with_shift(vehicle: Vehicle, starts: float, ends: float) -> Vehicle | None:
    """If its break no longer fits, it can make only a route so short that it needs none."""
    if starts > ends:
        return None
    shift = starts, None if ends == math.inf else ends
    try:
        return replace(vehicle, shift=shift)
    except InputError:
        if vehicle.driver_break is None:
            return None
        longest = min(vehicle.driver_break.needed_above, limits((0, vehicle.max_duration))[1])
        return replace(vehicle, shift=shift, driver_break=None, max_duration=longest)
