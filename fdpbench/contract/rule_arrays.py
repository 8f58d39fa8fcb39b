"""The tanker rules as read-only arrays. Each is made when a solver first asks for it."""

from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..model.arrays import Bools, Floats, Ints
from ..model.instance import Instance
from ..model.litres import millilitres
from ..model.rules.priorities import PRIORITIES
from ..model.rules.times import limits

ANY_PRODUCT = -1
Array = TypeVar("Array", bound=NDArray[Any])


def read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array


def _floats(values: list[Any]) -> Floats:
    return read_only(np.array(values, np.float64))


class RuleArrays:
    """Where a rule is not in use, its arrays set no limit."""

    instance: Instance

    @property
    def rules(self) -> tuple[str, ...]:
        """The names of the rules in use."""
        return self.instance.rules

    @cached_property
    def products(self) -> tuple[str, ...]:
        """Their names. That of a plain demand is empty."""
        ordered = {product for station in self.instance.stations for product in station.wanted}
        held = {c.product for v in self.instance.vehicles for c in v.compartments if c.product}
        return tuple(sorted(ordered | held)) or ("",)

    @cached_property
    def orders(self) -> Ints:
        """`[s, p]`: whole millilitres."""
        wanted = (station.wanted for station in self.instance.stations)
        return read_only(np.array([[w.get(p, 0) for p in self.products] for w in wanted], np.int64))

    @cached_property
    def compartments(self) -> Ints:
        """`[v, c]`: whole millilitres, and 0 beyond a vehicle's last compartment."""
        return self._by_compartment(lambda part: millilitres(part.litres), 0)

    @cached_property
    def dedicated(self) -> Ints:
        """`[v, c]`: the only product that the compartment may hold, or -1."""
        number = {product: place for place, product in enumerate(self.products)}
        return self._by_compartment(lambda part: number.get(part.product, ANY_PRODUCT), ANY_PRODUCT)

    def _by_compartment(self, value: Any, padding: int) -> Ints:
        fleet = self.instance.vehicles
        table = np.full((len(fleet), max(len(v.compartments) for v in fleet)), padding, np.int64)
        for row, vehicle in zip(table, fleet, strict=True):
            row[: len(vehicle.compartments)] = [*map(value, vehicle.compartments)]
        return read_only(table)

    @cached_property
    def metered(self) -> Bools:
        return read_only(np.array([vehicle.metered for vehicle in self.instance.vehicles], bool))

    @cached_property
    def reload_at(self) -> tuple[tuple[int, ...], ...]:
        """The points at which each vehicle may reload, and load first if it starts empty."""
        point = self.instance.depot_point
        return tuple(
            tuple(sorted(point[node] for node in v.reload_at if v.can_reload or v.starts_empty))
            for v in self.instance.vehicles
        )

    @cached_property
    def max_trips(self) -> Ints:
        """At most the number of stations, and 1 for a vehicle that cannot reload."""
        n, fleet = len(self.instance.stations), self.instance.vehicles
        trips = [min(v.max_trips or n, n) if v.can_reload else 1 for v in fleet]
        return read_only(np.array(trips, np.int64))

    @cached_property
    def load_time(self) -> Floats:
        return _floats([vehicle.load_time for vehicle in self.instance.vehicles])

    @property
    def times(self) -> Floats:
        """The minutes of each leg, laid out as `legs`."""
        return read_only(self.instance.leg_times)

    @cached_property
    def window(self) -> Floats:
        """`[s]`: the first and the last minute at which unloading may begin, in any window."""
        return _floats([(hours[0][0], hours[-1][1]) for hours in self.windows])

    @cached_property
    def windows(self) -> tuple[tuple[tuple[float, float], ...], ...]:
        """For each station, the first and the last minute of each of its windows, in order."""
        return tuple(station.hours for station in self.instance.stations)

    @cached_property
    def service_time(self) -> Floats:
        return _floats([station.service_time for station in self.instance.stations])

    @cached_property
    def ready(self) -> Floats:
        return _floats([station.ready for station in self.instance.stations])

    @cached_property
    def shift(self) -> Floats:
        """`[v]`: its first and its last minute."""
        return _floats([limits(vehicle.shift) for vehicle in self.instance.vehicles])

    @cached_property
    def max_duration(self) -> Floats:
        return _floats([limits((0, v.max_duration))[1] for v in self.instance.vehicles])

    @cached_property
    def allowed(self) -> Bools:
        """`[v, s]`: may the vehicle serve the station?"""
        stations, fleet = self.instance.stations, self.instance.vehicles
        if "access" not in self.rules:
            return np.broadcast_to(True, (len(fleet), len(stations)))
        row = {vehicle.id: place for place, vehicle in enumerate(fleet)}
        allowed = np.tile([station.vehicles is None for station in stations], (len(fleet), 1))
        for column, station in enumerate(stations):
            allowed[[row[vehicle] for vehicle in station.vehicles or ()], column] = True
        return read_only(allowed)

    @cached_property
    def fixed_cost(self) -> Floats:
        return _floats([vehicle.fixed_cost for vehicle in self.instance.vehicles])

    @cached_property
    def cost_factor(self) -> Floats:
        return _floats([vehicle.cost_factor for vehicle in self.instance.vehicles])

    @cached_property
    def priority(self) -> Ints:
        """`[s]`: 2 for high, 1 for normal and 0 for low."""
        ranks = [PRIORITIES[::-1].index(station.priority) for station in self.instance.stations]
        return read_only(np.array(ranks, np.int64))

    @cached_property
    def worth(self) -> Ints:
        """`[s]`: the plan whose stations are worth more is the better, whatever it costs.

        A station is worth more than all those of lower priority together.
        """
        low, normal, _ = np.bincount(self.priority, minlength=len(PRIORITIES)).tolist()
        by_priority = np.array([1, low + 1, (low + 1) * (normal + 1)], np.int64)
        return read_only(by_priority[self.priority])

    @cached_property
    def starts_empty(self) -> Bools:
        return read_only(np.array([v.starts_empty for v in self.instance.vehicles], bool))

    @cached_property
    def supplies(self) -> Bools:
        """`[point - stations, s]`: may the station's order be loaded at that depot?"""
        instance = self.instance
        if "terminals" not in self.rules:
            return np.broadcast_to(True, (len(instance.depot_point), len(instance.stations)))
        orders = [(station, station.wanted) for station in instance.stations]
        rows = []
        for node in instance.depot_point:
            terminal = instance.terminal_at(node)
            rows.append(
                [s.may_load_at(node) and not (terminal and terminal.lacks(w)) for s, w in orders]
            )
        return read_only(np.array(rows, bool))

    @cached_property
    def terminal_window(self) -> Floats:
        """`[point - stations]`: the first and the last minute at which loading may begin there."""
        terminals = map(self.instance.terminal_at, self.instance.depot_point)
        return _floats([limits(terminal.window if terminal else None) for terminal in terminals])

    @cached_property
    def break_minutes(self) -> Floats:
        """`[v]`: 0 for a vehicle without a break."""
        breaks = (vehicle.driver_break for vehicle in self.instance.vehicles)
        return _floats([rest.minutes if rest else 0 for rest in breaks])

    @cached_property
    def break_window(self) -> Floats:
        """`[v]`: the first and the last minute at which its break may begin."""
        breaks = (vehicle.driver_break for vehicle in self.instance.vehicles)
        return _floats([limits(rest.window if rest else None) for rest in breaks])

    @cached_property
    def break_needed_above(self) -> Floats:
        """`[v]`: the most minutes that its route may last without a break, or inf."""
        breaks = (vehicle.driver_break for vehicle in self.instance.vehicles)
        return _floats([rest.needed_above if rest else np.inf for rest in breaks])
