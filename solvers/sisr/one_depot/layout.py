"""The stations numbered anew, so that near ones lie together in memory.

With thousands of stations that more than doubles the steps a second. The legs are copied in single
precision, which halves their memory. A leg is then off by at most 6e-8 of its cost.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Floats, Ints

from ...common.compiled import kernel, unsigned

_SMALLEST_GROUP = 12

Legs = NDArray[np.float32]


class Layout(NamedTuple):
    order: Ints
    """The problem's number of each station."""
    legs: Legs
    """The depot has the last row."""
    near: Ints
    """For each station, the nearest others."""
    demand: Ints
    capacity: int

    def own_routes(self, routes: list[list[int]]) -> list[Ints]:
        number = np.argsort(self.order).astype(np.uint32)
        return [number[route] for route in routes]

    def problem_routes(self, routes: list[list[int]]) -> list[list[int]]:
        number = self.order.tolist()
        return [[number[station] for station in route] for route in routes]


def new_layout(problem: Problem, near: Ints) -> Layout:
    order = _by_halving(problem.legs, np.arange(problem.stations))
    points = np.append(order, problem.start[0])
    legs = np.empty((len(points), len(points)), np.float32)
    _copy_legs(problem.legs, points, legs)
    near = np.argsort(order).astype(np.uint32)[near[order]]
    return Layout(order, legs, near, problem.demand[order], int(problem.capacity[0]))


def _by_halving(legs: Floats, stations: Ints) -> Ints:
    """Split them across the way between two that are far apart, and then each half."""
    if len(stations) <= _SMALLEST_GROUP:
        return stations
    one = stations[legs[stations[0], stations].argmax()]
    other = stations[legs[one, stations].argmax()]
    stations = stations[np.argsort(legs[one, stations] - legs[other, stations], kind="stable")]
    half = len(stations) // 2
    return np.concatenate([_by_halving(legs, stations[:half]), _by_halving(legs, stations[half:])])


@kernel
def _copy_legs(source: Floats, points: Ints, target: Legs) -> None:
    for row in range(len(points)):
        legs = source[points[row]]
        for column in range(len(points)):
            target[unsigned(row), unsigned(column)] = legs[unsigned(points[unsigned(column)])]
