"""Finding the sets of stations whose cuts a solution of the relaxation breaks."""

from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from fdpbench.contract.problem import Problem
from fdpbench.model.arrays import Bools, Floats, Ints

from ...common.compiled import inline, kernel

_VIOLATION = 0.01
_MOST_CUTS = 60
_LARGEST_SET = 1_000
_EFFORT = 40_000


class Loads(NamedTuple):
    demand: Ints
    fleet: Ints
    """What the k largest vehicles hold together, for k from 1."""

    @classmethod
    def of(cls, problem: Problem) -> Self:
        return cls(problem.demand, np.cumsum(np.sort(problem.capacity)[::-1]))

    def vehicles_for(self, sets: Bools) -> Ints:
        return np.array([1 + np.searchsorted(self.fleet, self.demand[s].sum()) for s in sets], int)


class Support(NamedTuple):
    """The links between stations that a solution uses, listed at both their ends."""

    first: Ints
    """Where each station's links begin in the next two."""
    other: Ints
    """The station at a link's other end."""
    value: Floats
    """How much of the link the solution uses."""

    @classmethod
    def of(cls, stations: int, pairs: Ints, values: Floats) -> Self:
        used = (values > 1e-6) & (pairs < stations).all(axis=1)
        graph = coo_array((values[used], pairs[used].T), shape=(stations, stations))
        both = (graph + graph.T).tocsr()
        return cls(both.indptr.astype(np.int64), both.indices.astype(np.int64), both.data)

    def components(self) -> Ints:
        n = len(self.first) - 1
        tails = np.repeat(np.arange(n), np.diff(self.first))
        graph = coo_array((self.value, (tails, self.other)), shape=(n, n))
        return np.asarray(connected_components(graph, directed=False)[1])


def broken_cuts(loads: Loads, support: Support, rng: np.random.Generator) -> Bools:
    """Whole components of the support, and the best of the sets grown from single stations."""
    n, part = len(loads.demand), support.components()
    inside = np.bincount(np.repeat(part, np.diff(support.first)), support.value, part.max() + 1) / 2
    load = np.zeros(len(inside), np.int64)
    np.add.at(load, part, loads.demand)
    excess = inside - np.bincount(part) + 1 + np.searchsorted(loads.fleet, load)
    sets = {(part == p).tobytes(): np.inf for p in np.flatnonzero(excess > _VIOLATION)}
    components, size = len(sets), min(n, _LARGEST_SET)
    order, gain, scratch = np.empty(size, np.int64), np.empty(size), np.empty((2, n))
    for seed in rng.permutation(n)[: _EFFORT // size]:
        pull = rng.choice([0, 0.1, 1.0]) * loads.demand / loads.fleet[0] + rng.random(n) * 1e-3
        count = grow(support, seed, pull, order, gain, scratch)
        needed = 1 + np.searchsorted(loads.fleet, np.cumsum(loads.demand[order[:count]]))
        excess = np.cumsum(gain[:count] - 1) + needed
        for vehicles in np.unique(needed[excess > _VIOLATION]):
            last = int(np.argmax(np.where(needed == vehicles, excess, 0)))
            members = np.zeros(n, bool)
            members[order[: last + 1]] = True
            sets.setdefault(members.tobytes(), excess[last] / (last + 1) ** 0.25)
    chosen = sorted(sets, key=sets.__getitem__, reverse=True)[: components + _MOST_CUTS]
    return np.frombuffer(b"".join(chosen), bool).reshape(-1, n)


@kernel
def grow(
    support: Support, seed: int, pull: Floats, order: Ints, gain: Floats, scratch: Floats
) -> int:
    """From `seed`, keep adding the station most tied to the set, with `pull` as a bonus.

    Fills `order`, and `gain` with the links that each station brought inside. Returns the count.
    """
    tie, frontier, waiting = scratch[0], scratch[1], 1
    tie[:] = 0.0
    frontier[0] = seed
    for count in range(len(order)):
        if waiting == 0:
            return count
        place = _most_tied(frontier[:waiting], tie, pull)
        station, waiting = int(frontier[place]), waiting - 1
        frontier[place] = frontier[waiting]
        order[count], gain[count], tie[station] = station, tie[station], -np.inf
        for link in range(support.first[station], support.first[station + 1]):
            if tie[support.other[link]] == 0:
                frontier[waiting], waiting = support.other[link], waiting + 1
            tie[support.other[link]] += support.value[link]
    return len(order)


@inline
def _most_tied(frontier: Floats, tie: Floats, pull: Floats) -> int:
    best, most = 0, -np.inf
    for place in range(len(frontier)):
        station = int(frontier[place])
        if tie[station] + pull[station] > most:
            best, most = place, tie[station] + pull[station]
    return best
