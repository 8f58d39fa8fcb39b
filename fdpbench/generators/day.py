"""An invented working day under the tanker rules, on any network."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse.csgraph import dijkstra

from ..errors import InputError
from ..model.arrays import Floats, Ints
from ..model.instance import Instance
from ..model.network import Network
from ..model.parties import Station, Vehicle
from ..model.rules import compartments
from ..model.rules.breaks import DriverBreak
from ..model.rules.compartments import MAX_COMPARTMENTS, Compartment
from . import further_rules
from .recipe import Recipe

FUELS = ("diesel", "petrol", "premium", "kerosene", "heating oil", "biodiesel")
_SIZES = (7500, 7000, 6000, 6000, 5000, 3500, 3000, 3000, 2500, 2500, 2000, 2000)
_SHIFTS, _LONGEST_SHIFT = ((300, 1080), (480, 1260)), 660
_LOAD_MINUTES = 30
_BREAK_WINDOW, _BREAK_NEEDED_ABOVE = (240, 420), 360
"""The window is in minutes from the start of the shift."""
_MEAN_DRIVE, _LONGEST_DRIVE = 35, 150
"""Minutes from the nearest terminal to a station."""


@dataclass(frozen=True)
class Day:
    products: int = 3
    compartments: int = 6
    metered: float = 50.0
    terminals: int = 2
    trips: int = 4
    windows: float = 50.0
    site_limits: float = 8.0
    split_windows: float = 0.0
    priorities: float = 0.0
    terminal_limits: float = 0.0
    starts_empty: float = 0.0
    break_minutes: float = 0.0

    def __post_init__(self) -> None:
        ranges = {"products": (1, len(FUELS)), "compartments": (0, MAX_COMPARTMENTS)}
        ranges |= {"terminals": (1, 50), "trips": (1, 20), "break_minutes": (0, 120)}
        for name, value in vars(self).items():
            least, most = ranges.get(name, (0, 100))
            if not least <= value <= most:
                flag = name.replace("_", "-")
                raise InputError(f"--{flag} is {value}; it must be from {least} to {most}")

    def on(
        self, network: Network, sites: Ints, recipe: Recipe, name: str, in_minutes: bool
    ) -> Instance:
        """`sites` are the nodes of the stations. Other costs are scaled to a region's minutes."""
        rng = np.random.RandomState([recipe.weights_seed, 4])
        terminals = _spread_out(network, self.terminals, rng)
        drives = dijkstra(network.graph, indices=terminals)[:, sites]
        if not in_minutes:
            network, drives = _in_minutes(network, drives)
        names = [network.nodes[node] for node in terminals]
        nearest = np.nan_to_num(drives.min(axis=0), posinf=_MEAN_DRIVE)
        small = rng.random_sample(len(sites)) < self.site_limits / 100
        stations = [
            self._station(network.nodes[node], drive, limited, rng)
            for node, drive, limited in zip(sites, nearest.tolist(), small, strict=True)
        ]
        count = recipe.vehicles or self._fleet_size(stations, nearest, recipe.slack)
        homes = np.sort(drives.argmin(axis=0))[np.arange(count) * len(sites) // count]
        fleet = tuple(self._vehicle(v, names[home], names) for v, home in enumerate(homes))
        rigids = tuple(vehicle.id for vehicle in fleet if vehicle.id.startswith("Rigid"))
        stations = [
            replace(s, vehicles=rigids) if only else s
            for s, only in zip(stations, small, strict=True)
        ]
        day = Instance(name, tuple(stations), fleet, network, recipe.service_rate, recipe.legs)
        return self._with_further_rules(day, names, recipe.weights_seed)

    def _with_further_rules(self, day: Instance, terminals: list[str], seed: int) -> Instance:
        """Each has random numbers of its own, so that it leaves the rest of the day as it is."""
        rngs = [np.random.RandomState([seed, stream]) for stream in range(5, 9)]
        if self.split_windows:
            day = further_rules.with_split_windows(day, self.split_windows, rngs[0])
        if self.priorities:
            day = further_rules.with_priorities(day, self.priorities, rngs[1])
        if self.terminal_limits:
            fuels, share = FUELS[: self.products], self.terminal_limits
            day = further_rules.with_terminal_limits(day, terminals, fuels, share, rngs[2])
        if self.starts_empty:
            day = further_rules.with_garages(day, terminals, self.starts_empty, rngs[3])
        return day

    def _station(self, name: str, drive: float, small: bool, rng: np.random.RandomState) -> Station:
        """Its order fits a small tanker, and its window leaves time to get there."""
        weights = 0.55 ** np.arange(self.products)
        count = min(self.products, self.compartments or 3, 1 + rng.binomial(2, 0.35))
        fuels = np.sort(rng.choice(self.products, count, replace=False, p=weights / weights.sum()))
        orders = {FUELS[f]: 100 * int(rng.randint(15, 35 + 45 * weights[f])) for f in fuels}
        rigid = replace(self._hold(rigid=True), metered=False)
        while not _fits(rigid, Station(name, orders=orders)):
            orders = {
                fuel: 100 * math.ceil(0.008 * litres - 0.5) for fuel, litres in orders.items()
            }
        service, window = round(10 + sum(orders.values()) / 700), None
        opens, hours = 60 * int(rng.randint(6, 15)), int(rng.randint(2, 6)) + 2 * small
        if rng.random_sample() < self.windows / 100:
            soonest = _SHIFTS[0][0] + _LOAD_MINUTES + drive
            window = opens, max(opens + 60 * hours, 60 * math.ceil(soonest / 60 + 2))
        return Station(name, orders=orders, window=window, service_time=service)

    def _hold(self, rigid: bool) -> Vehicle:
        count = math.ceil(self.compartments * 2 / 3) if rigid else self.compartments
        total = 19_000 if rigid else 35_000
        sizes = np.array(_SIZES[:count]) * total / max(1, sum(_SIZES[:count]))
        parts = tuple(Compartment(100 * round(size / 100)) for size in sizes)
        return Vehicle("", math.inf if parts else total, compartments=parts)

    def _vehicle(self, number: int, home: str, terminals: list[str]) -> Vehicle:
        """Every third is a rigid, which is smaller and cheaper. Every fourth has the late shift."""
        rigid, share = number % 3 == 0, self.metered / 100
        shift = _SHIFTS[number % 4 == 3]
        return replace(
            self._hold(rigid),
            id=f"{'Rigid' if rigid else 'Artic'}-{number + 1}",
            start=home,
            end=home,
            metered=not self.compartments
            or math.ceil((number + 1) * share) > math.ceil(number * share),
            reload_at=tuple(terminals) if self.trips > 1 else (),
            max_trips=self.trips if self.trips > 1 else None,
            load_time=_LOAD_MINUTES,
            shift=shift,
            max_duration=_LONGEST_SHIFT,
            fixed_cost=90 if rigid else 140,
            cost_factor=1 if rigid else 1.25,
            driver_break=self._break(shift[0]) if self.break_minutes else None,
        )

    def _break(self, starts: int) -> DriverBreak:
        opens, closes = (starts + minutes for minutes in _BREAK_WINDOW)
        return DriverBreak(
            window=(opens, closes), minutes=self.break_minutes, needed_above=_BREAK_NEEDED_ABOVE
        )

    def _fleet_size(self, stations: list[Station], drives: Floats, slack: float) -> int:
        """From a rough count of the trips and the minutes that the orders take."""
        unmetered = bool(self.compartments) * (1 - self.metered / 100)
        trips = sum(s.demand for s in stations) / (29_000 * (0.85 - 0.25 * unmetered))
        trips = max(
            trips, unmetered * sum(len(s.wanted) for s in stations) / (0.7 * self.compartments or 1)
        )
        between = 2.2 * drives.mean() * math.sqrt(self.terminals * len(stations))
        minutes = trips * (_LOAD_MINUTES + 2 * drives.mean()) + between
        minutes += sum(station.service_time for station in stations)
        needed = max(minutes / (0.85 * (_LONGEST_SHIFT - self.break_minutes)), trips / self.trips)
        return max(2, math.ceil(needed * (1 + slack / 100)))


def _fits(vehicle: Vehicle, station: Station) -> bool:
    orders = compartments.orders_of(vehicle, [(station.id, station.wanted)])
    loadable = not vehicle.compartments or compartments.loading(vehicle, orders) is not None
    return loadable and station.demand <= vehicle.capacity


def _spread_out(network: Network, count: int, rng: np.random.RandomState) -> list[int]:
    """Nodes of the largest part that all reach one another: each the furthest of three drawn."""
    parts = network.components("strong")
    nodes = np.flatnonzero(parts == np.bincount(parts).argmax())
    chosen = [int(rng.choice(nodes))]
    while len(chosen) < min(count, len(nodes)):
        drawn = rng.choice(np.setdiff1d(nodes, chosen), 3)
        chosen.append(
            int(drawn[dijkstra(network.graph, indices=chosen, min_only=True)[drawn].argmax()])
        )
    return chosen


def _in_minutes(network: Network, drives: Floats) -> tuple[Network, Floats]:
    nearest = drives.min(axis=0)
    known = nearest[np.isfinite(nearest) & (nearest > 0)]
    scale = min(_MEAN_DRIVE / known.mean(), _LONGEST_DRIVE / known.max()) if len(known) else 1.0
    return replace(
        network, costs=np.maximum(0.1, np.round(scale * network.costs, 1))
    ), scale * drives
