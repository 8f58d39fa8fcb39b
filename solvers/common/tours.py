"""Routes as doubly linked rings, for searches that insert and remove one station at a time.

Nodes 0..n-1 are the stations. Node n + v is vehicle v's anchor: its route leaves the anchor from
the vehicle's start, and comes back to it at the vehicle's end.
"""

from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.contract.solver import Routes
from fdpbench.model.arrays import Floats, Ints

from .compiled import inline, kernel

NONE = -1


class Tours(NamedTuple):
    legs: Floats
    """`[tail, head]`: the cost from point to point."""
    demand: Ints
    """Each station's millilitres."""
    leaves: Ints
    """The point in `legs` from which a vehicle leaves each node."""
    arrives: Ints
    """The point in `legs` at which a vehicle arrives at each node."""
    after: Ints
    """Each node's successor."""
    before: Ints
    """Each node's predecessor."""
    owner: Ints
    """The vehicle of each node, or NONE."""
    room: Ints
    """Millilitres left in each vehicle; negative if it is overloaded."""


def empty_tours(problem: Problem) -> Tours:
    stations, nodes = np.arange(problem.stations), problem.stations + problem.vehicles
    return Tours(
        problem.legs,
        problem.demand,
        np.concatenate([stations, problem.start]).astype(np.uint32),
        np.concatenate([stations, problem.end]).astype(np.uint32),
        np.arange(nodes, dtype=np.uint32),
        np.arange(nodes, dtype=np.uint32),
        np.concatenate([np.full(problem.stations, NONE), np.arange(problem.vehicles)]),
        problem.capacity.copy(),
    )


def tours_of(problem: Problem, routes: Routes) -> Tours:
    tours = empty_tours(problem)
    for vehicle, route in enumerate(routes):
        if stops := [*route]:
            ring = np.array([problem.stations + vehicle, *stops])
            tours.after[ring], tours.before[ring] = np.roll(ring, -1), np.roll(ring, 1)
            tours.owner[stops] = vehicle
            tours.room[vehicle] -= problem.demand[stops].sum()
    return tours


def routes_in(after: Ints, stations: int) -> list[list[int]]:
    following, routes = after.tolist(), []
    for anchor in range(stations, len(following)):
        route, node = [], following[anchor]
        while node != anchor:
            route.append(node)
            node = following[node]
        routes.append(route)
    return routes


@inline
def leg(tours: Tours, tail: int, head: int) -> float:
    return float(tours.legs[tours.leaves[tail], tours.arrives[head]])


@inline
def detour(tours: Tours, station: int, behind: int) -> float:
    """The extra travel if `station` comes straight after the node `behind`."""
    ahead = tours.after[behind]
    return leg(tours, behind, station) + leg(tours, station, ahead) - leg(tours, behind, ahead)


@inline
def link(tours: Tours, tail: int, head: int) -> None:
    tours.after[tail], tours.before[head] = head, tail


@inline
def insert(tours: Tours, station: int, behind: int) -> None:
    link(tours, station, tours.after[behind])
    link(tours, behind, station)
    tours.owner[station] = tours.owner[behind]
    tours.room[tours.owner[behind]] -= tours.demand[station]


@inline
def remove(tours: Tours, station: int) -> None:
    """Whoever could drive through a station can drive past it, so the route stays drivable."""
    link(tours, tours.before[station], tours.after[station])
    tours.room[tours.owner[station]] += tours.demand[station]
    tours.owner[station] = NONE


@kernel
def cheapest_place(tours: Tours, station: int, vehicle: int) -> tuple[int, float]:
    """The node of the route after which `station` costs least, and that cost; NONE if no way."""
    anchor = node = len(tours.demand) + vehicle
    best, least = NONE, np.inf
    while True:
        extra = detour(tours, station, node)
        if extra < least:
            best, least = node, extra
        node = tours.after[node]
        if node == anchor:
            return best, least
