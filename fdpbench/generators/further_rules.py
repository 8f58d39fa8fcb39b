"""Adding several windows, priorities, terminals' limits and garages to an invented day."""

from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import dijkstra

from ..model.instance import Instance
from ..model.network import Network
from ..model.parties import Station
from ..model.rules.terminals import Terminal

_MORNING, _AFTERNOON = (6, 11), (13, 17)
"""The soonest hours at which each of a station's two windows opens and closes."""
_TERMINAL_HOURS = (330, 960)
_TIED_TO_A_TERMINAL = 0.1
"""The share of the stations near a terminal with limits that must be served from there."""
_GARAGE_DRIVE = 12
"""About this many minutes lie between a garage and its terminal."""


def with_split_windows(day: Instance, percent: float, rng: np.random.RandomState) -> Instance:
    """That share of the stations opens in the morning and again after lunch."""

    def split(station: Station) -> Station:
        hours = np.array([_MORNING, _AFTERNOON])
        minutes = 60 * hours + 30 * rng.randint(0, 3, hours.shape)
        return replace(station, window=None, windows=tuple(map(tuple, minutes.tolist())))

    stations = list(day.stations)
    for place in _drawn(len(stations), percent, rng):
        stations[place] = split(stations[place])
    return replace(day, stations=tuple(stations))


def with_priorities(day: Instance, percent: float, rng: np.random.RandomState) -> Instance:
    """That share of the stations has a priority: half of them high, and half low."""
    stations = list(day.stations)
    for turn, place in enumerate(_drawn(len(stations), percent, rng)):
        stations[place] = replace(stations[place], priority="low" if turn % 2 else "high")
    return replace(day, stations=tuple(stations))


def with_terminal_limits(
    day: Instance,
    terminals: list[str],
    fuels: tuple[str, ...],
    percent: float,
    rng: np.random.RandomState,
) -> Instance:
    """That share of the terminals keeps shorter hours, and but for the first lacks a fuel."""
    limited = {}
    for name in terminals[::-1][: int(np.ceil(len(terminals) * percent / 100))]:
        products = fuels[:-1] if len(fuels) > 1 and name != terminals[0] else None
        limited[name] = Terminal(name, products=products, window=_TERMINAL_HOURS)
    assert isinstance(day.network, Network)
    index = day.network.index
    drives = dijkstra(day.network.graph, indices=[index[name] for name in terminals])
    stations = []
    for station in day.stations:
        nearest = limited.get(terminals[drives[:, index[station.id]].argmin()])
        tied = rng.random_sample() < _TIED_TO_A_TERMINAL
        if tied and nearest and not nearest.lacks(station.wanted):
            stations.append(replace(station, load_at=(nearest.id,)))
        else:
            stations.append(station)
    return replace(day, stations=tuple(stations), terminals=tuple(limited.values()))


def with_garages(
    day: Instance, terminals: list[str], percent: float, rng: np.random.RandomState
) -> Instance:
    """That share of the fleet starts empty, and ends, at a garage near its terminal."""
    network, garages = day.network, {}
    assert isinstance(network, Network)
    for name in terminals:
        out = dijkstra(network.graph, indices=network.index[name])
        back = dijkstra(network.graph.T, indices=network.index[name])
        misfit = np.abs(out + back - 2 * _GARAGE_DRIVE)
        misfit[network.index[name]] = np.finfo(float).max
        garages[name] = network.nodes[int(misfit.argmin())]
    fleet = list(day.vehicles)
    for place in _drawn(len(fleet), percent, rng):
        garage = garages[str(fleet[place].start)]
        fleet[place] = replace(
            fleet[place],
            start=garage,
            end=garage,
            starts_empty=True,
            reload_at=tuple(terminals),
            max_trips=fleet[place].max_trips or 1,
        )
    return replace(day, vehicles=tuple(fleet))


def _drawn(count: int, percent: float, rng: np.random.RandomState) -> list[int]:
    """That share of the numbers below `count`, rounded up, in random order."""
    return list(rng.permutation(count)[: int(np.ceil(count * percent / 100))].tolist())
