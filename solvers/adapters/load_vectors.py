"""Compartments as the fixed capacity vectors that routing libraries know.

Whatever fits the vectors can be loaded, though not all that can be loaded fits them. Each kind of
tanker gets the better of two ways, by the litres that it takes on random trips:

- *Fixed products*, with a meter: each compartment holds the same product all day.
- *Whole compartments*: each station's orders are cut beforehand into pieces that need a compartment
  of some size or larger. For each size, a dimension counts the pieces that need at least it.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Bools, Ints

FIXED = "compartments are approximated by a fixed product for each"
WHOLE = "compartments are approximated by orders rounded up to whole ones"
_TRIALS, _LONGEST_TRIAL = 200, 100
Hold = tuple[tuple[int, int], ...]
"""Each compartment's size, and its product or -1."""


class LoadVectors(NamedTuple):
    demand: Ints
    """`[station, dimension]`. The first is the total, and all are of a like magnitude."""
    capacity: Ints
    allowed: Bools
    """`[vehicle, station]`: it suits the vehicle, and fits its vectors alone."""
    remarks: list[str]


class _Way(NamedTuple):
    name: object
    """Ways with the same name share their dimensions."""
    demand: Ints
    capacity: Ints
    remark: str

    @property
    def fits(self) -> Bools:
        return np.asarray((self.demand <= self.capacity).all(axis=1))


def load_vectors(problem: Problem) -> LoadVectors:
    allowed, ways = np.zeros((problem.vehicles, problem.stations), bool), dict[int, _Way]()
    kinds = problem.vehicle_kinds()
    for kind in kinds:
        allowed[kind] = problem.suits(kind[0])
        if problem.compartments[kind[0]].any():
            ways |= dict.fromkeys(kind, _best_way(problem, kind[0]))
    for vehicle, way in ways.items():
        allowed[vehicle] &= way.fits
    for kind in (kind for kind in kinds if kind[0] in ways and not allowed.any(axis=0).all()):
        # Whole compartments take every order that can be loaded, so one tanker may switch to them.
        way = _whole(problem, _hold(problem, kind[-1]))
        own = problem.suits(kind[-1]) & way.fits
        if (own & ~allowed.any(axis=0)).any():
            ways[kind[-1]], allowed[kind[-1]] = way, own
    return _combined(problem, ways, allowed)


def _combined(problem: Problem, ways: dict[int, _Way], allowed: Bools) -> LoadVectors:
    demands, capacities = [problem.demand[:, None]], [problem.capacity[:, None]]
    for name, way in {way.name: way for way in ways.values()}.items():
        limits = np.tile(way.demand.sum(axis=0), (problem.vehicles, 1))
        for vehicle in (vehicle for vehicle, own in ways.items() if own.name == name):
            limits[vehicle] = ways[vehicle].capacity
        demands.append(way.demand)
        capacities.append(limits)
    remarks = sorted({way.remark for way in ways.values()} - {""})
    return LoadVectors(np.hstack(demands), np.hstack(capacities), allowed, remarks)


def _hold(problem: Problem, vehicle: int) -> Hold:
    parts = zip(
        problem.compartments[vehicle].tolist(), problem.dedicated[vehicle].tolist(), strict=True
    )
    return tuple(sorted(part for part in parts if part[0]))


def _best_way(problem: Problem, vehicle: int) -> _Way:
    hold, stations = _hold(problem, vehicle), np.flatnonzero(problem.suits(vehicle))
    if not (problem.metered[vehicle] and len(stations)):
        return _whole(problem, hold)
    length = 2 + 2 * problem.capacity[vehicle] / (1 + problem.demand[stations].mean())
    trips = np.random.default_rng(0).choice(stations, (_TRIALS, int(min(length, _LONGEST_TRIAL))))
    litres = problem.demand[trips] * (
        problem.demand[trips].cumsum(axis=1) <= problem.capacity[vehicle]
    )

    def taken(way: _Way) -> float:
        return float(
            litres[(way.demand[trips].cumsum(axis=1) <= way.capacity).all(axis=2)].sum(dtype=float)
        )

    choice = _in_proportion(hold, problem.orders[stations].sum(axis=0))
    while True:
        choices = [choice, *_changes(hold, choice, len(problem.products))]
        best = max(choices, key=lambda products: taken(_fixed(problem, hold, products)))
        if best == choice:
            fixed = _fixed(problem, hold, choice)
            return max(fixed, _whole(problem, hold), key=taken) if fixed.remark else fixed
        choice = best


def _in_proportion(hold: Hold, ordered: Ints) -> tuple[int, ...]:
    lacking = ordered / max(1, ordered.sum()) * sum(size for size, _ in hold)
    choice = {}
    for place in sorted(range(len(hold)), key=lambda place: (hold[place][1] < 0, -hold[place][0])):
        choice[place] = int(lacking.argmax()) if hold[place][1] < 0 else hold[place][1]
        lacking[choice[place]] -= hold[place][0]
    return tuple(choice[place] for place in range(len(hold)))


def _changes(hold: Hold, choice: tuple[int, ...], products: int) -> Iterator[tuple[int, ...]]:
    free = [place for place, (_, only) in enumerate(hold) if only < 0]
    edits = [{place: other} for place, other in product(free, range(products))]
    edits += [{a: choice[b], b: choice[a]} for a, b in combinations(free, 2)]
    return (tuple(edit.get(place, own) for place, own in enumerate(choice)) for edit in edits)


def _fixed(problem: Problem, hold: Hold, products: tuple[int, ...]) -> _Way:
    room = np.zeros(len(problem.products), np.int64)
    np.add.at(room, list(products), [size for size, _ in hold])
    exact = len(room) == 1 or all(only >= 0 for _, only in hold)
    return _Way("products", problem.orders, room, "" if exact else FIXED)


def _whole(problem: Problem, hold: Hold) -> _Way:
    levels = sorted(set(hold))
    counts = np.array([[only == o and size >= s for s, o in levels] for size, only in hold], int)
    pieces, room = _piece_finder(hold), counts.sum(axis=0)
    demand = np.array(
        [
            room + 1 if (own := pieces(tuple(row))) is None else counts[own].sum(axis=0)
            for row in problem.orders.tolist()
        ]
    )
    unit = hold[len(hold) // 2][0]
    return _Way(hold, demand * unit, room * unit, WHOLE)


def _piece_finder(hold: Hold) -> Callable[[tuple[int, ...]], list[int] | None]:
    """For a station's orders: the fewest, and then the smallest, compartments that take them."""
    sets = [
        own for count in range(1, len(hold) + 1) for own in combinations(range(len(hold)), count)
    ]
    sizes = np.array([sum(hold[place][0] for place in own) for own in sets])
    order = np.lexsort((sizes, np.array([*map(len, sets)])))
    masks, sizes = np.array([sum(1 << place for place in own) for own in sets])[order], sizes[order]

    @cache
    def pieces(orders: tuple[int, ...], used: int = 0) -> list[int] | None:
        if not any(orders):
            return [place for place in range(len(hold)) if used >> place & 1]
        largest = int(np.argmax(orders))
        barred = used | sum(1 << i for i, (_, only) in enumerate(hold) if only not in (-1, largest))
        rest = (*orders[:largest], 0, *orders[largest + 1 :])
        for mask in masks[(sizes >= orders[largest]) & (masks & barred == 0)].tolist():
            if (found := pieces(rest, used | mask)) is not None:
                return found
        return None

    return pieces
